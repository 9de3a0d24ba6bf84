#include "print/json_printer.h"

#include "text/utf8.h"

namespace criba::command {
namespace {

// `text` is valid UTF-8.
void AppendString(std::string_view text, Output& out) {
  constexpr std::string_view kSpecial = "\"\\\n\r\t";
  constexpr std::string_view kEscaped = "\"\\nrt";
  constexpr std::string_view kHex = "0123456789abcdef";
  out.Append('"');
  size_t copied = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<uint8_t>(text[i]);
    if (byte >= ' ' && byte != '"' && byte != '\\') continue;
    out.Append(text.substr(copied, i - copied));
    copied = i + 1;
    out.Append('\\');
    if (const size_t special = kSpecial.find(text[i]); special != std::string_view::npos) {
      out.Append(kEscaped[special]);
    } else {
      out.Append("u00");
      out.Append(kHex[byte / 16]);
      out.Append(kHex[byte % 16]);
    }
  }
  out.Append(text.substr(copied));
  out.Append('"');
}

void AppendBase64(std::string_view bytes, Output& out) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  for (size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    uint32_t bits = 0;
    for (size_t i = 0; i < 3; ++i) {
      bits = bits << 8 | (i < group.size() ? static_cast<uint8_t>(group[i]) : 0);
    }
    for (size_t i = 0; i < 4; ++i) {
      out.Append(i <= group.size() ? kDigits[bits >> (18 - 6 * i) & 63] : '=');
    }
  }
}

// Each of these two takes the JSON that comes before its value.
void AppendData(std::string_view before, std::string_view bytes, Output& out) {
  out.Append(before);
  if (IsValidUtf8(bytes)) {
    out.Append(R"({"text":)");
    AppendString(bytes, out);
  } else {
    out.Append(R"({"bytes":")");
    AppendBase64(bytes, out);
    out.Append('"');
  }
  out.Append('}');
}

void AppendNumber(std::string_view before, uint64_t number, Output& out) {
  out.Append(before);
  out.AppendNumber(number);
}

void AppendSpan(std::string_view text, Span span, Output& out) {
  AppendData(R"("match":)", text.substr(span.start, span.size()), out);
  AppendNumber(R"(,"start":)", span.start, out);
  AppendNumber(R"(,"end":)", span.end, out);
}

void AppendDuration(std::chrono::nanoseconds time, Output& out) {
  constexpr uint64_t kBillion = 1'000'000'000;
  const uint64_t nanos = time.count();
  AppendNumber(R"({"secs":)", nanos / kBillion, out);
  AppendNumber(R"(,"nanos":)", nanos % kBillion, out);
  out.Append(R"(,"human":")" + std::to_string(static_cast<double>(nanos) / kBillion) + R"(s"})");
}

void AppendStats(const Tally& tally, std::chrono::nanoseconds time, Output& out) {
  out.Append(R"(,"stats":{"elapsed":)");
  AppendDuration(time, out);
  AppendNumber(R"(,"searches":)", tally.files, out);
  AppendNumber(R"(,"searches_with_match":)", tally.files_with_lines, out);
  AppendNumber(R"(,"bytes_searched":)", tally.bytes, out);
  AppendNumber(R"(,"bytes_printed":)", tally.bytes_printed, out);
  AppendNumber(R"(,"matched_lines":)", tally.lines, out);
  AppendNumber(R"(,"matches":)", tally.matches, out);
  out.Append("}}}\n");
}

}  // namespace

void JsonPrinter::PrintOpening(std::string_view type, Output& out) const {
  out.Append(R"({"type":")");
  out.Append(type);
  AppendData(R"(","data":{"path":)", name_, out);
}

void JsonPrinter::PrintBegin(Output& out) const {
  PrintOpening("begin", out);
  out.Append("}}\n");
}

size_t JsonPrinter::PrintLine(const ShownLine& line, LineDetails& details, Output& out) const {
  PrintOpening(line.selected ? "match" : "context", out);
  AppendData(R"(,"lines":)", line.whole, out);
  AppendNumber(R"(,"line_number":)", line.number, out);
  AppendNumber(R"(,"absolute_offset":)", line.offset, out);
  if (settings_.print.which && line.selected) {
    out.Append(R"(,"patterns":[)");
    details.AppendPatterns(line, out);
    out.Append(']');
  }
  out.Append(R"(,"submatches":[)");
  size_t matches = 0;
  if (line.selected != settings_.match.invert) {
    details.ForEachMatch(line, [&](const Match& match) {
      if (matches++ > 0) out.Append(',');
      PrintMatch(line, match, details, out);
    });
  }
  out.Append("]}}\n");
  return line.selected ? matches : 0;
}

void JsonPrinter::PrintMatch(const ShownLine& line, const Match& match, LineDetails& details,
                             Output& out) const {
  out.Append('{');
  AppendSpan(line.text, {match.start, match.end}, out);
  if (const std::optional<std::string>& form = settings_.print.replacement) {
    AppendData(R"(,"replacement":)", details.Replacement(line, match, *form), out);
  }
  AppendNumber(R"(,"pattern":)", match.pattern + 1, out);
  out.Append(R"(,"groups":[)");
  const Regex& regex = details.regex();
  const std::span<const Span> groups = regex.group_count(match.pattern) > 1
                                           ? details.GroupsOf(line, match).spans()
                                           : std::span<const Span>();
  for (size_t group = 1; group < groups.size(); ++group) {
    if (group > 1) out.Append(',');
    if (!groups[group].set()) {
      out.Append("null");
      continue;
    }
    out.Append('{');
    if (const std::string_view name = regex.GroupName(group, match.pattern); !name.empty()) {
      out.Append(R"("name":)");
      AppendString(name, out);
      out.Append(',');
    }
    AppendSpan(line.text, groups[group], out);
    out.Append('}');
  }
  out.Append("]}");
}

void JsonPrinter::PrintEnd(const Tally& tally, std::optional<uint64_t> binary_offset,
                           std::chrono::nanoseconds time, Output& out) const {
  PrintOpening("end", out);
  out.Append(R"(,"binary_offset":)");
  out.Append(binary_offset ? std::to_string(*binary_offset) : "null");
  AppendStats(tally, time, out);
}

void PrintJsonSummary(const Tally& tally, std::chrono::nanoseconds time, Output& out) {
  out.Append(R"({"type":"summary","data":{"elapsed_total":)");
  AppendDuration(time, out);
  AppendStats(tally, time, out);
}

}  // namespace criba::command
