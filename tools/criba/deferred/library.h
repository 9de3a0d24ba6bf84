// Shared libraries that are loaded at their first use, not when the program starts.
//
// Most runs need no threads, no decompressor and no unwinder, and loading those takes longer than
// such a run's whole search. library.cmake gives each of a library's functions a stand-in, which
// finds the real one when it is first called.
#pragma once

#include <cstdint>

namespace criba::command {

// If the library or the function cannot be loaded, the process ends with a message and status 2.
void* LoadSymbol(const char* library, const char* name) noexcept;

template <class Function>
Function* LoadFunction(const char* library, const char* name) noexcept {
  return reinterpret_cast<Function*>(LoadSymbol(library, name));
}

}  // namespace criba::command

// The calling conventions of x86-64 and AArch64 pass the first six integers or pointers in the
// same registers whatever their types, so one signature forwards every function that we call.
#define CRIBA_STAND_IN(library, name)                                                       \
  extern "C" __attribute__((visibility("hidden"))) uintptr_t name(                          \
      uintptr_t a, uintptr_t b, uintptr_t c, uintptr_t d, uintptr_t e, uintptr_t f) {       \
    static auto* const real = criba::command::LoadFunction<decltype(name)>(library, #name); \
    return real(a, b, c, d, e, f);                                                          \
  }
