// Prints the library's SIMD target and, on a processor with SVE, the bits of a vector.
#include <criba/regex.h>
#include <sys/prctl.h>

#include <iostream>

int main() {
  std::cout << criba::SimdTarget();
  const int length = prctl(PR_SVE_GET_VL);
  if (length > 0) std::cout << ' ' << (length & PR_SVE_VL_LEN_MASK) * 8;
  std::cout << '\n';
}
