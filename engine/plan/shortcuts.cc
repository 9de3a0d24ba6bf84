#include "engine/plan/shortcuts.h"

#include "engine/plan/explain.h"

namespace criba::detail {
namespace {

// Setting up each takes about as long as a cold DFA does over this much text.
constexpr size_t kBytesToPayForScout = 256;
constexpr size_t kBytesToPayForStreams = 1024;

}  // namespace

void Shortcuts::ChooseScout(std::string_view text) {
  bytes_before_scout_ += text.size() + 16;
  if (bytes_before_scout_ < kBytesToPayForScout) return;
  if (program_.engine() == Engine::kAuto && !program_.trails().empty()) {
    scout_ = std::make_unique<Scout>(program_.trails(), text);
  }
  scout_chosen_ = true;
}

void Shortcuts::ChooseStreams(size_t remaining) {
  bytes_before_streams_ += remaining;
  if (bytes_before_streams_ < kBytesToPayForStreams) return;
  if (program_.engine() == Engine::kAuto && StreamProgram::Suits(program_.tree(), lines_)) {
    const bool utf8 = program_.tree().units.encoding == Encoding::kUtf8;
    auto streams =
        StreamProgram::Compile(program_.tree(), utf8 ? &program_.alphabet() : nullptr, lines_);
    if (streams) streams_ = std::make_unique<StreamMatcher>(std::move(*streams));
  }
  streams_chosen_ = true;
}

std::string Shortcuts::Explain(std::string_view sample) {
  bytes_before_scout_ = kBytesToPayForScout;
  ChooseScout(sample);
  ChooseStreams(kBytesToPayForStreams);
  return DescribeScout(scout_.get()) + DescribeStreams(streams_ ? &streams_->program() : nullptr) +
         DescribeMatchers(program_);
}

}  // namespace criba::detail
