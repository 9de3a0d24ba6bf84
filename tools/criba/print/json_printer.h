// Printing results as JSON Lines in ripgrep's schema. Text that is not UTF-8 goes in base64, so
// the output is valid whatever the bytes.
#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "io/output.h"
#include "print/line_details.h"
#include "select/tally.h"
#include "settings/settings.h"

namespace criba::command {

class JsonPrinter {
 public:
  // It refers to `name`.
  JsonPrinter(const Settings& settings, std::string_view name) : settings_(settings), name_(name) {}

  void PrintBegin(Output& out) const;
  // Gives the number of matches in the line.
  size_t PrintLine(const ShownLine& line, LineDetails& details, Output& out) const;
  // `binary_offset` is that of a NUL in the first line that was withheld.
  void PrintEnd(const Tally& tally, std::optional<uint64_t> binary_offset,
                std::chrono::nanoseconds time, Output& out) const;

 private:
  void PrintOpening(std::string_view type, Output& out) const;
  void PrintMatch(const ShownLine& line, const Match& match, LineDetails& details,
                  Output& out) const;

  const Settings& settings_;
  std::string_view name_;
};

void PrintJsonSummary(const Tally& tally, std::chrono::nanoseconds time, Output& out);

}  // namespace criba::command
