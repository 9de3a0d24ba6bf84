#include "settings/palette.h"

#include "text/split.h"

namespace criba::command {

Palette Palette::FromGrepColors(std::string_view changes) {
  const std::string all = "mt=01;31:fn=35:ln=32:bn=32:se=36:" + std::string(changes) + ":";
  const std::string erase = all.find(":ne:") == std::string::npos ? "\33[K" : "";
  Palette palette;
  for (const std::string_view entry : Split(all, ':')) {
    if (entry.size() < 3 || entry[2] != '=') continue;
    const std::string_view part = entry.substr(0, 2);
    const std::string code(entry.substr(3));
    if (code.find_first_not_of("0123456789;") != std::string::npos) continue;
    const Color color =
        code.empty() ? Color{} : Color{"\33[" + code + "m" + erase, "\33[m" + erase};
    if (part == "mt" || part == "ms") palette.selected_match = color;
    if (part == "mt" || part == "mc") palette.context_match = color;
    if (part == "fn") palette.file_name = color;
    if (part == "ln") palette.line_number = color;
    if (part == "bn") palette.byte_offset = color;
    if (part == "se") palette.separator = color;
  }
  return palette;
}

}  // namespace criba::command
