// Readers and writers of the file formats, which docs/automata-formats.md defines.
#pragma once

#include <optional>
#include <string_view>

#include "engine/automata/formats/output.h"
#include "engine/automata/formats/source.h"
#include "engine/automata/machine.h"

namespace criba::detail::automata {

std::optional<fa::Format> FormatNamed(std::string_view name_or_path);
Machine Read(const Source& source, fa::Format format, Context& context);
void Write(const Machine& machine, fa::Format format, const Output& out, Context& context);

Machine ReadFa(std::string_view bytes, Context& context);
void WriteFa(const Machine& machine, const Output& out, Context& context);
// Holds only a few pieces of the text at a time.
Machine ReadAtt(const Source& source, Context& context);
void WriteAtt(const Machine& machine, const Output& out, Context& context);
Machine ReadJflap(std::string_view bytes, Context& context);
void WriteJflap(const Machine& machine, const Output& out);
void WriteDot(const Machine& machine, const Output& out);
void WriteSvg(const Machine& machine, const Output& out);

}  // namespace criba::detail::automata
