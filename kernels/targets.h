// The kernels that this build has for each Highway target.
#pragma once

#include <cstdint>

#include "kernels/kernels.h"

namespace criba::kernels {

// Null if `target`, such as HWY_AVX2, was not compiled.
const Kernels* KernelsFor(int64_t target);

}  // namespace criba::kernels
