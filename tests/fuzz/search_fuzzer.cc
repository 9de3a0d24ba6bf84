// The planned search against the Pike VM, on texts long enough for sieves, bit streams and
// sampling.
//
// search_case.h describes the input. Its TEXT is only one ingredient of the text that is searched;
// the others are noise and strings made from the patterns. There are more flags:
//   P  a random pattern follows the first, as part of it
//   R  random rules join the set
#include <algorithm>
#include <array>

#include "tests/engine/support/oracle.h"
#include "tests/fuzz/examples.h"
#include "tests/fuzz/fuzzer.h"
#include "tests/fuzz/search_case.h"

namespace criba::fuzz {
namespace {

// The Pike VM's time grows as the size of the patterns times that of the text.
constexpr size_t kMostWork = 1'500'000;
constexpr size_t kLargestPatterns = 4000;

// Just past each size at which the plan changes.
constexpr auto kTextSizes = std::to_array<size_t>({300, 300, 1100, 1100, 1100, 4200, 8300, 17'000});

// The library has a way out of iteration in quadratic time; the plain loops of the oracle have
// none.
bool IsQuadratic(const SearchCase& input, std::string_view text) {
  const Regex regex = *input.Compile(Engine::kLazyDfa);
  (void)regex.Split(text);
  return testing::PathsOf(regex).Took(detail::Path::kDoomedThreads);
}

void Try(SearchCase input) {
  testing::Generator& random = input.random;
  if (input.Has('P')) input.patterns[0] += random.Pattern().pattern;
  for (size_t rules = input.Has('R') ? 10 + random.Below(40) : 0; rules > 0; --rules) {
    input.patterns.push_back(random.Rule().pattern);
  }
  const Result<Regex> regex = input.Compile();
  if (!regex) return;
  const size_t size = SizeOf(*regex);
  if (size > kLargestPatterns) return;

  std::vector<testing::Specimen> ingredients = ExamplesOf(*regex, random);
  ingredients.push_back({"", {std::string(input.text)}});
  const size_t length = std::min(kTextSizes[random.Below(kTextSizes.size())], kMostWork / size);
  std::string text = random.Text(ingredients, length);
  if (IsQuadratic(input, text)) text.resize(std::min<size_t>(text.size(), 400));
  input.CheckSearches({*regex}, text);

  // The same Regex again, with what it has learned from the long text.
  const std::string_view excerpt = std::string_view(text).substr(random.Below(text.size()));
  input.CheckSearches({*regex}, excerpt.substr(0, random.Below(100)));
  input.CheckStream(*regex, excerpt.substr(0, size < 100 && random.OneIn(8) ? 400 : 40));
}

}  // namespace
}  // namespace criba::fuzz

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  criba::fuzz::Try(criba::fuzz::SearchCase(criba::fuzz::AsText(data, size)));
  return 0;
}
