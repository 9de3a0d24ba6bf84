// Compiles the kernels once for each Highway target.
#include "kernels/targets.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

// The fixed-width variants of SVE would run the same code as the scalable ones.
#define HWY_DISABLED_TARGETS (HWY_SVE_256 | HWY_SVE2_128)
#define HWY_WANT_AVX3_DL
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/targets.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace criba::kernels::HWY_NAMESPACE {
namespace {

#include "kernels/vectors-inl.h"

#include "kernels/recode-inl.h"
#include "kernels/runs-inl.h"
#include "kernels/sieve_tests-inl.h"
#include "kernels/streams-inl.h"

#include "kernels/characters-inl.h"
#include "kernels/circuit-inl.h"
#include "kernels/sieves-inl.h"
#include "kernels/witness-inl.h"

#include "kernels/fields-inl.h"
#include "kernels/pairs-inl.h"

constexpr Kernels kKernels = {
    .relative_time = RelativeTime,
    .has_fine_probes = HWY_TARGET == HWY_AVX3_DL,
    .count_byte = CountByte,
    .find_byte = FindByte,
    .find_byte_back = FindByteBack,
    .skip = Skip,
    .skip_back = SkipBack,
    .seek = Seek,
    .seek_back = SeekBack,
    .skip_characters = SkipCharacters,
    .split = Split,
    .scan_ranges = ScanRanges,
    .scan_nibbles = ScanNibbles,
    .scan_grams = ScanGrams,
    .scan_pairs = kScanPairs,
    .any_ranges = AnyRanges,
    .any_nibbles = AnyNibbles,
    .keep_witnessed = KeepWitnessed,
    .mirror = Mirror,
    .recode = Recode,
    .class_stream = ClassStream,
    .shift_and_or = ShiftAndOr,
    .shift_xor = ShiftXor,
    .fill = Fill,
    .count_bits = CountBits,
    .run_circuit = RunCircuit,
    .step_positions = StepPositions,
};

}  // namespace
}  // namespace criba::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace criba::kernels {

const Kernels* KernelsFor(int64_t target) {
  switch (target) {
    case HWY_AVX3_DL:
      return HWY_CHOOSE_AVX3_DL(kKernels);
    case HWY_AVX3:
      return HWY_CHOOSE_AVX3(kKernels);
    case HWY_AVX2:
      return HWY_CHOOSE_AVX2(kKernels);
    case HWY_SSE4:
      return HWY_CHOOSE_SSE4(kKernels);
    case HWY_SSSE3:
      return HWY_CHOOSE_SSSE3(kKernels);
    case HWY_SVE2:
      return HWY_CHOOSE_SVE2(kKernels);
    case HWY_SVE:
      return HWY_CHOOSE_SVE(kKernels);
    case HWY_NEON:
      return HWY_CHOOSE_NEON(kKernels);
    case HWY_SCALAR:
      return HWY_CHOOSE_FALLBACK(kKernels);
    default:
      return nullptr;
  }
}

}  // namespace criba::kernels
#endif
