#include <criba/regex.h>

#include <cstdio>

int main() {
  const criba::Regex regex = *criba::Regex::Compile("[0-9]+");
  for (const criba::Match& match : regex.FindAll("port 22")) {
    std::printf("%zu-%zu\n", match.start, match.end);
  }
}
