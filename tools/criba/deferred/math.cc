// Stand-ins for the few functions of libm that the file formats of automata call. They take
// floating-point values, which CRIBA_STAND_IN does not forward.
#include "deferred/library.h"

using criba::command::LoadFunction;

constexpr const char* kMathLibrary = "libm.so.6";

#pragma GCC visibility push(hidden)
extern "C" {

double fmod(double x, double y) {
  static auto* const real = LoadFunction<decltype(fmod)>(kMathLibrary, "fmod");
  return real(x, y);
}

double round(double x) {
  static auto* const real = LoadFunction<decltype(round)>(kMathLibrary, "round");
  return real(x);
}

void sincos(double x, double* sine, double* cosine) {
  static auto* const real = LoadFunction<decltype(sincos)>(kMathLibrary, "sincos");
  real(x, sine, cosine);
}

}  // extern "C"
#pragma GCC visibility pop
