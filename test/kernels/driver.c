// Runs one call of the NEON kernel, for an emulator that has no Node. Input and output are 64-bit words.
// It reads an operation and its sizes, then the operands as the addon would lay them out.
#include <stdio.h>
#include <stdlib.h>

#include "eratosthenes.h"

enum { SQUARE_AND_DOUBLE, POWER, LADDER, SIEVE };

static struct calculation job;
static struct sieve sieve;

static uint64_t next_word(void) {
  uint64_t word;
  if (fread(&word, sizeof word, 1, stdin) != 1) exit(1);
  return word;
}

static void run_sieve(const struct kernel *kernel) {
  struct window *window = &sieve.window;
  window->step = next_word();
  window->length = next_word();
  window->safe = next_word();
  uint64_t from = next_word(), to = next_word();
  window->digit_count = next_word();
  for (size_t i = 0; i < window->digit_count; i++) window->digits[i] = next_word();
  size_t words = (window->length + 31) / 32;
  window->struck = calloc(words, sizeof(uint32_t));
  sieve_window(kernel, &sieve, from, to);
  fwrite(window->struck, sizeof(uint32_t), words, stdout);
}

int main(void) {
  const struct kernel *kernel = &neon_kernel;
  uint64_t operation = next_word();
  if (operation == SIEVE) {
    run_sieve(kernel);
    return 0;
  }
  job.limbs = next_word();
  job.steps = next_word();
  struct numbers *places[] = {&job.modulus, &job.exponent, &job.value, &job.addends[0], &job.addends[1]};
  for (size_t place = 0; place < (operation == LADDER ? 5 : 3); place++) {
    for (size_t i = 0; i < job.limbs * kernel->lanes; i++) places[place]->words[i] = next_word();
  }
  if (operation == SQUARE_AND_DOUBLE) kernel->square_and_double(&job);
  if (operation == POWER) kernel->power(&job);
  if (operation == LADDER) kernel->ladder(&job);
  fwrite(job.value.words, sizeof(uint64_t), job.limbs * kernel->lanes, stdout);
  return 0;
}
