#include "engine/automata/formats/formats.h"

#include <algorithm>

#include "engine/automata/formats/table.h"

namespace criba::detail::automata {

using fa::Format;

std::optional<Format> FormatNamed(std::string_view name_or_path) {
  constexpr std::pair<std::string_view, Format> kNames[] = {
      {"fa", Format::kFa},   {"csv", Format::kCsv},   {"tsv", Format::kTsv},
      {"att", Format::kAtt}, {"jff", Format::kJflap}, {"table", Format::kTable},
      {"dot", Format::kDot}, {"svg", Format::kSvg}};
  const std::string_view name = name_or_path.substr(name_or_path.rfind('.') + 1);
  for (const auto& [known, format] : kNames) {
    if (std::ranges::equal(name, known, [](char a, char b) { return (a | 0x20) == b; })) {
      return format;
    }
  }
  return std::nullopt;
}

Machine Read(const Source& source, Format format, Context& context) {
  switch (format) {
    case Format::kFa:
      return ReadFa(source.ReadAll(), context);
    case Format::kCsv:
    case Format::kTsv:
      return ReadTable(source.ReadAll(), context);
    case Format::kAtt:
      return ReadAtt(source, context);
    case Format::kJflap:
      return ReadJflap(source.ReadAll(), context);
    default:
      Refuse("table, dot and svg can only be written; fa, csv, tsv, att and jff can be read");
  }
}

void Write(const Machine& machine, Format format, const Output& out, Context& context) {
  switch (format) {
    case Format::kFa:
      return WriteFa(machine, out, context);
    case Format::kCsv:
      return WriteTable(machine, ',', out, context);
    case Format::kTsv:
      return WriteTable(machine, '\t', out, context);
    case Format::kAtt:
      return WriteAtt(machine, out, context);
    case Format::kJflap:
      return WriteJflap(machine, out);
    case Format::kTable:
      context.CheckBytes(machine.size() * (machine.alphabet.size() + 2) * 2 * sizeof(std::string));
      return out(SpellGrid(TableOf(machine)));
    case Format::kDot:
      return WriteDot(machine, out);
    case Format::kSvg:
      return WriteSvg(machine, out);
  }
}

}  // namespace criba::detail::automata
