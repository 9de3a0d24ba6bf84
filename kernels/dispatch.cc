// Chooses the target at run time.
//
// This asks the processor itself instead of calling hwy::SupportedTargets(), because loading
// Highway 1.0.3's shared library calibrates a timer, which adds 7 ms to every process.
#include <hwy/detect_targets.h>
#include <strings.h>

#include <cstdlib>

#if HWY_ARCH_ARM_A64
#include <sys/auxv.h>
#endif

#include "kernels/kernels.h"
#include "kernels/targets.h"

namespace criba::kernels {
namespace {

struct Known {
  const char* name;
  int64_t target;
  bool runs_here;
};

// Highway's targets for this architecture, the best first.
auto KnownTargets() {
#if HWY_ARCH_X86
  __builtin_cpu_init();
  const bool ssse3 = __builtin_cpu_supports("ssse3");
  const bool sse4 = ssse3 && __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("popcnt") &&
                    __builtin_cpu_supports("pclmul") && __builtin_cpu_supports("aes");
  const bool avx2 = sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                    __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");
  const bool avx3 = avx2 && __builtin_cpu_supports("avx512f") &&
                    __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                    __builtin_cpu_supports("avx512bw");
  const bool avx3_dl =
      avx3 && __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("avx512vbmi2") &&
      __builtin_cpu_supports("avx512vnni") && __builtin_cpu_supports("avx512bitalg") &&
      __builtin_cpu_supports("avx512vpopcntdq") && __builtin_cpu_supports("vpclmulqdq");
  return std::to_array<Known>({{"AVX3_DL", HWY_AVX3_DL, avx3_dl},
                               {"AVX3", HWY_AVX3, avx3},
                               {"AVX2", HWY_AVX2, avx2},
                               {"SSE4", HWY_SSE4, sse4},
                               {"SSSE3", HWY_SSSE3, ssse3},
                               {"SCALAR", HWY_SCALAR, true}});
#elif HWY_ARCH_ARM_A64
  const bool sve = (getauxval(AT_HWCAP) & HWCAP_SVE) != 0;
  const bool sve2 = sve && (getauxval(AT_HWCAP2) & HWCAP2_SVE2) != 0;
  return std::to_array<Known>(
      {{"SVE2", HWY_SVE2, sve2}, {"SVE", HWY_SVE, sve}, {"NEON", HWY_NEON, true}});
#else
  return std::to_array<Known>({{"SCALAR", HWY_SCALAR, true}});
#endif
}

// Highway numbers its targets so that a better one is less.
int64_t Ceiling() {
  const char* name = std::getenv("CRIBA_SIMD");
  if (name == nullptr) return 0;
  if (strcasecmp(name, "EMU128") == 0 || strcasecmp(name, "SCALAR") == 0) return HWY_SCALAR;
  if (strcasecmp(name, "SVE_256") == 0) return HWY_SVE;
  for (const Known& known : KnownTargets()) {
    if (strcasecmp(name, known.name) == 0) return known.target;
  }
  return 0;
}

}  // namespace

std::vector<Target> Supported() {
  std::vector<Target> targets;
  for (const Known& known : KnownTargets()) {
    const Kernels* kernels = KernelsFor(known.target);
    if (known.runs_here && kernels != nullptr) targets.push_back({known.name, kernels});
  }
  return targets;
}

Target Preferred() noexcept {
  const int64_t ceiling = Ceiling();
  Target chosen;
  for (const Known& known : KnownTargets()) {
    const Kernels* kernels = KernelsFor(known.target);
    if (!known.runs_here || kernels == nullptr) continue;
    chosen = {known.name, kernels};
    if (known.target >= ceiling) break;
  }
  return chosen;
}

}  // namespace criba::kernels
