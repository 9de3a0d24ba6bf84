// Shared libraries that are loaded at their first use, not when the program starts.
//
// Most runs need neither threads nor a decompressor, and loading TBB and the four decompressors
// takes longer than such a run's whole search. deferred_library.cmake gives each of a library's
// functions a stand-in, which finds the real one when it is first called.
#pragma once

#include <cstdint>

namespace criba::command {

// The calling conventions of x86-64 and AArch64 pass the first six integers or pointers in the
// same registers whatever their types, so one signature forwards every function that we call.
using ForwardedFunction = uintptr_t (*)(uintptr_t, uintptr_t, uintptr_t, uintptr_t, uintptr_t,
                                        uintptr_t);

// If the library or the function is missing, the process ends with a message and status 2.
ForwardedFunction LoadFunction(const char* library, const char* name);

}  // namespace criba::command

#define CRIBA_STAND_IN(library, name)                                                 \
  extern "C" __attribute__((visibility("hidden"))) uintptr_t name(                    \
      uintptr_t a, uintptr_t b, uintptr_t c, uintptr_t d, uintptr_t e, uintptr_t f) { \
    static const auto real = criba::command::LoadFunction(library, #name);            \
    return real(a, b, c, d, e, f);                                                    \
  }
