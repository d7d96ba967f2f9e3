// A segmented sieve of Eratosthenes. The order of the primes does not matter here, so each of the 48 classes modulo 210
// is sieved apart: a prime then strikes a class at one even stride, and the multiples of 2, 3, 5 and 7 cost nothing.
#include "eratosthenes.h"

enum { WHEEL = 2 * 3 * 5 * 7, FIRST_BASE_PRIME = 11 };

static bool is_off_wheel(uint64_t n) { return n % 2 != 0 && n % 3 != 0 && n % 5 != 0 && n % 7 != 0; }

// Lists the primes from 11 whose squares are below `to`, with a bit of the segment for each odd number.
static void list_base_primes(struct sieve *sieve, uint64_t to) {
  _Static_assert(2 * 8 * SEGMENT >= 1 << (DEPTH_BITS / 2), "The segment must have a bit for each odd number.");
  uint8_t *composite = sieve->open;
  for (size_t i = 0; i < SEGMENT; i++) composite[i] = 0;
  uint64_t end = 1;
  while (end * end < to) end += 2;

  sieve->base_count = 0;
  for (uint64_t n = 3; n < end; n += 2) {
    if (composite[n / 16] & (1 << (n / 2 % 8))) continue;
    for (uint64_t m = n * n; m < end; m += 2 * n) composite[m / 16] |= (uint8_t)(1 << (m / 2 % 8));
    if (n >= FIRST_BASE_PRIME) sieve->base[sieve->base_count++] = (uint32_t)n;
  }
}

// Finds each base prime's first multiple among first, first + 210, …, and not below its square.
static void aim_at_class(struct sieve *sieve, uint64_t first, const uint8_t inverses[WHEEL]) {
  for (size_t i = 0; i < sieve->base_count; i++) {
    uint64_t prime = sieve->base[i];
    uint64_t cofactor = prime * prime > first ? prime : (first + prime - 1) / prime;
    uint64_t wanted = first % WHEEL * inverses[prime % WHEEL];
    cofactor += (wanted + WHEEL - cofactor % WHEEL) % WHEEL;
    // Both numbers are below 2^39, so the index fits.
    sieve->next[i] = (uint32_t)((cofactor * prime - first) / WHEEL);
  }
}

// Lists the primes among the next `size` numbers of a class, which start at `first`.
static void list_segment(struct sieve *sieve, uint64_t first, size_t size) {
  uint8_t *open = sieve->open;
  for (size_t i = 0; i < SEGMENT; i++) open[i] = 1;
  for (size_t b = 0, count = sieve->base_count; b < count; b++) {
    size_t prime = sieve->base[b], i = sieve->next[b];
    for (; i + prime < size; i += 2 * prime) open[i] = open[i + prime] = 0;
    if (i < size) {
      open[i] = 0;
      i += prime;
    }
    sieve->next[b] = (uint32_t)(i - size);
  }

  // Every number is written, and a composite is then overwritten: a branch would be guessed wrong too often.
  double *listed = sieve->listed + sieve->listed_count;
  for (size_t i = 0; i < size; i++) {
    *listed = (double)(int64_t)(first + WHEEL * i);
    listed += open[i];
  }
  sieve->listed_count = (size_t)(listed - sieve->listed);
}

// Strikes with the whole groups of listed primes, and keeps the rest for later.
static void strike_groups(const struct kernel *kernel, struct sieve *sieve) {
  size_t rest = sieve->listed_count % PRIME_GROUP, whole = sieve->listed_count - rest;
  kernel->strike(&sieve->window, sieve->listed, whole);
  for (size_t i = 0; i < rest; i++) sieve->listed[i] = sieve->listed[whole + i];
  sieve->listed_count = rest;
}

void sieve_window(const struct kernel *kernel, struct sieve *sieve, uint64_t from, uint64_t to) {
  sieve->listed_count = 0;
  for (uint32_t prime = 3; prime < FIRST_BASE_PRIME - 2; prime += 2) {
    if (from <= prime && prime < to && sieve->window.step % prime != 0) sieve->listed[sieve->listed_count++] = prime;
  }
  if (from < FIRST_BASE_PRIME) from = FIRST_BASE_PRIME;

  // Modulo 210, the twelfth power of every class is 1.
  uint8_t inverses[WHEEL];
  for (uint32_t n = 0; n < WHEEL; n++) {
    uint32_t power = 1;
    for (int i = 0; i < 11; i++) power = power * n % WHEEL;
    inverses[n] = (uint8_t)power;
  }

  list_base_primes(sieve, to);
  for (uint64_t first = from; first < from + WHEEL && first < to; first++) {
    if (!is_off_wheel(first)) continue;
    aim_at_class(sieve, first, inverses);
    for (uint64_t low = first; low < to; low += WHEEL * SEGMENT) {
      uint64_t left = (to - low + WHEEL - 1) / WHEEL;
      list_segment(sieve, low, left < SEGMENT ? left : SEGMENT);
      strike_groups(kernel, sieve);
    }
  }

  // A prime that strikes twice does no harm, so the last fills up its group.
  for (; sieve->listed_count % PRIME_GROUP != 0; sieve->listed_count++) {
    sieve->listed[sieve->listed_count] = sieve->listed[sieve->listed_count - 1];
  }
  strike_groups(kernel, sieve);
}
