// Printing one file's results as grep does.
#pragma once

#include <string>

#include "io/output.h"
#include "print/line_details.h"
#include "settings/settings.h"

namespace criba::command {

// What is printed before each group of lines: nothing, unless there is context.
std::string GroupSeparator(const PrintSettings& print);

class TextPrinter {
 public:
  // `size` is the file's, or UINT64_MAX if that is not known.
  TextPrinter(const Settings& settings, std::string_view name, bool show_name, uint64_t size);

  void PrintLine(const ShownLine& line, LineDetails& details, Output& out) const;
  void PrintCount(uint64_t count, Output& out) const;
  void PrintName(Output& out) const;

 private:
  // What differs between selected lines and lines of context.
  struct Style {
    std::string name;  // With what follows it.
    std::string separator;
    Color match;
    bool has_matches = false;
  };

  void PrintMatches(const ShownLine& line, const Style& style, LineDetails& details,
                    Output& out) const;
  void PrintMarkedLine(const ShownLine& line, const Style& style, LineDetails& details,
                       Output& out) const;
  void PrintPlace(const Style& style, uint64_t number, uint64_t offset, Output& out) const;

  const PrintSettings& print_;
  char terminator_;
  std::string name_;
  Style selected_;
  Style context_;
  size_t number_width_ = 0;
  bool has_place_ = false;
  bool tab_ = false;
};

}  // namespace criba::command
