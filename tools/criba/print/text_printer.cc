#include "print/text_printer.h"

namespace criba::command {
namespace {

std::string Paint(const Color& color, std::string_view text) {
  return color.on + std::string(text) + color.off;
}

}  // namespace

std::string GroupSeparator(const PrintSettings& print) {
  return print.group_separator ? Paint(print.palette.separator, *print.group_separator) + '\n' : "";
}

TextPrinter::TextPrinter(const Settings& settings, std::string_view name, bool show_name,
                         uint64_t size)
    : print_(settings.print),
      terminator_(settings.match.format.terminator),
      name_(Paint(print_.palette.file_name, name)),
      has_place_(show_name || print_.line_numbers || print_.byte_offsets),
      tab_(print_.initial_tab && (has_place_ || print_.which)) {
  const auto style = [&](std::string_view mark, const Color& match, bool matches) {
    const std::string separator = Paint(print_.palette.separator, mark);
    const std::string after_name = print_.null_after_name ? std::string(1, '\0') : separator;
    return Style{show_name ? name_ + after_name : "", separator, match,
                 matches && ShowsMatches(print_)};
  };
  selected_ = style(":", print_.palette.selected_match, !settings.match.invert);
  context_ = style("-", print_.palette.context_match, settings.match.invert);
  if (print_.initial_tab) {
    const uint64_t largest =
        std::min<uint64_t>(size, INT64_MAX - 1) + (print_.line_numbers ? 1 : 0);
    number_width_ = std::to_string(largest).size();
  }
}

void TextPrinter::PrintLine(const ShownLine& line, LineDetails& details, Output& out) const {
  const Style& style = line.selected ? selected_ : context_;
  if (print_.only_matching) {
    if (style.has_matches) PrintMatches(line, style, details, out);
    return;
  }
  if (has_place_) PrintPlace(style, line.number, line.offset, out);
  if (print_.which) {
    if (line.selected) details.AppendPatterns(line, out);
    out.Append(style.separator);
  }
  if (tab_ && !line.text.empty()) out.Append('\t');
  if (style.has_matches) {
    PrintMarkedLine(line, style, details, out);
  } else {
    out.Append(line.text);
  }
  out.Append(terminator_);
}

void TextPrinter::PrintMatches(const ShownLine& line, const Style& style, LineDetails& details,
                               Output& out) const {
  details.ForEachMatch(line, [&](const Match& match) {
    if (match.size() == 0) return;
    if (has_place_) PrintPlace(style, line.number, line.offset + match.start, out);
    if (print_.which) {
      out.AppendNumber(match.pattern + 1);
      out.Append(style.separator);
    }
    if (tab_) out.Append('\t');
    out.Append(style.match, print_.replacement
                                ? details.Replacement(line, match, *print_.replacement)
                                : match.In(line.text));
    out.Append(terminator_);
  });
}

void TextPrinter::PrintMarkedLine(const ShownLine& line, const Style& style, LineDetails& details,
                                  Output& out) const {
  size_t printed = 0;
  details.ForEachMatch(line, [&](const Match& match) {
    out.Append(line.text.substr(printed, match.start - printed));
    printed = match.end;
    const std::string_view shown = print_.replacement
                                       ? details.Replacement(line, match, *print_.replacement)
                                       : match.In(line.text);
    if (!shown.empty()) out.Append(style.match, shown);
  });
  out.Append(line.text.substr(printed));
}

void TextPrinter::PrintPlace(const Style& style, uint64_t number, uint64_t offset,
                             Output& out) const {
  const auto field = [&](const Color& color, uint64_t value) {
    out.Append(color.on);
    out.AppendNumber(value, number_width_);
    out.Append(color.off);
    out.Append(style.separator);
  };
  out.Append(style.name);
  if (print_.line_numbers) field(print_.palette.line_number, number);
  if (print_.byte_offsets) field(print_.palette.byte_offset, offset);
}

void TextPrinter::PrintCount(uint64_t count, Output& out) const {
  out.Append(selected_.name);
  out.AppendNumber(count);
  out.Append('\n');
}

void TextPrinter::PrintName(Output& out) const {
  out.Append(name_);
  out.Append(print_.null_after_name ? '\0' : '\n');
}

}  // namespace criba::command
