// The Myhill–Nerode relation: two words are alike if no suffix is accepted after just one of them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/automata/machine.h"

namespace criba::detail::automata {

std::vector<std::string> Classes(const Ref& a, Context& context);
std::optional<fa::Separation> Distinguish(const Machine& a, std::string_view u, std::string_view v,
                                          Context& context);
std::optional<fa::Pumping> Pump(const Ref& a, std::string_view word, Context& context);

}  // namespace criba::detail::automata
