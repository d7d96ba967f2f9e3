// Which kernels this processor, and its operating system, can run.
#include "kernel.h"

enum { MAX_KERNELS = 2 };

#if defined(__x86_64__)
#include <cpuid.h>

static bool has_all(uint32_t flags, uint32_t wanted) { return (flags & wanted) == wanted; }

// Fills the list, fastest first, and returns its length.
static size_t usable_kernels(const struct kernel *kernels[MAX_KERNELS]) {
  // The registers that the system saves for each thread: XMM and YMM, and then the masks and ZMM as well.
  const uint32_t avx_state = 0x06, avx512_state = 0xe6;
  uint32_t eax, ebx, ecx, edx, basic, extended, saved_state;
  if (!__get_cpuid(1, &eax, &ebx, &basic, &edx) || !has_all(basic, bit_OSXSAVE | bit_AVX | bit_FMA)) return 0;
  if (!__get_cpuid_count(7, 0, &eax, &extended, &ecx, &edx)) return 0;
  __asm__("xgetbv" : "=a"(saved_state), "=d"(edx) : "c"(0));

  size_t count = 0;
  if (has_all(saved_state, avx512_state) && has_all(extended, bit_AVX512F | bit_AVX512IFMA)) {
    kernels[count++] = &ifma_kernel;
  }
  if (has_all(saved_state, avx_state) && has_all(extended, bit_AVX2)) kernels[count++] = &avx2_kernel;
  return count;
}

#else

static size_t usable_kernels(const struct kernel *kernels[MAX_KERNELS]) {
  kernels[0] = &neon_kernel;
  return 1;
}

#endif
