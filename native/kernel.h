// What the addon asks of a kernel. Each instruction set's file builds one from the same source.
#ifndef GERMAIN_KERNEL_H
#define GERMAIN_KERNEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
  LIMB_BITS = 52,
  // Room for 16,384 bits and the spare bits that Montgomery's R needs, in whole strips of 8 or 10.
  MAX_LIMBS = 320,
  MAX_LANES = 8,
  // A power takes its exponent this many bits at a time, at most.
  WINDOW_BITS = 6,
  // The sieve reads its start in digits of this size.
  DIGIT_BITS = 48,
  MAX_DIGITS = MAX_LIMBS * LIMB_BITS / DIGIT_BITS + 1,
  // A kernel's `strike` takes a multiple of this many primes.
  PRIME_GROUP = 96,
};

static const uint64_t LIMB_MASK = ((uint64_t)1 << LIMB_BITS) - 1;

// One number for each lane, lowest limbs first: limb i of lane l is words[i * lanes + l].
struct numbers {
  _Alignas(64) uint64_t words[MAX_LIMBS * MAX_LANES];
  // Without this, the same limb of every number would fall in the same set of the cache.
  uint64_t stagger[41 * MAX_LANES];
};

// The operands of one call, and room to work. R is 2^(52 × limbs), and "in form" means times R, modulo the modulus.
// For right answers, each modulus is odd and at most R / 16, and each operand is below its modulus. Other values give
// wrong answers and do no harm: only `limbs` and `steps` decide what memory is touched.
struct calculation {
  size_t limbs;
  // The exponent's lowest bits that count, at most 52 × limbs.
  size_t steps;
  struct numbers modulus;
  struct numbers exponent;
  // The first operand, and then the answer, which is below twice the modulus.
  struct numbers value;
  struct numbers addends[2];
  struct numbers quotient;
  struct numbers table[1 << (WINDOW_BITS - 1)];
};

// The numbers start + step × i, for i below `length`, and a bit for each.
struct window {
  // Of the start, highest first.
  double digits[MAX_DIGITS];
  size_t digit_count;
  // A divisor of 24.
  uint32_t step;
  uint32_t length;
  // Whether to strike n ≡ 1 as well as n ≡ 0.
  bool safe;
  uint32_t *struck;
};

struct kernel {
  const char *name;
  size_t lanes;
  // `limbs` must be a multiple of this.
  size_t strip;
  // For each bit of the lane's exponent, squares the value, which is in form, and doubles it if the bit is set.
  void (*square_and_double)(struct calculation *);
  // Raises the values, which are in form, to lane 0's exponent, whose top bit is set. The answers are out of form.
  void (*power)(struct calculation *);
  // A ladder in each pair of lanes, which share an exponent and hold terms j and j + 1 of a sequence, in form. Each bit
  // multiplies both by the one that it names, and adds the addend that it names. The answers are out of form.
  void (*ladder)(struct calculation *);
  // Strikes the window with primes from 3 to 2^38 that do not divide its step.
  void (*strike)(const struct window *, const double *primes, size_t count);
};

extern const struct kernel ifma_kernel, avx2_kernel, neon_kernel;

#endif
