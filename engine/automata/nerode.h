// The Myhill–Nerode relation: two words are alike if no suffix is accepted after just one of them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/automata/machine.h"

namespace criba::detail::automata {

std::vector<std::string> Classes(const Ref& a, Context& context);
std::optional<std::string> Distinguish(const Machine& a, std::string_view u, std::string_view v,
                                       Context& context);
std::optional<fa::Pumping> Pump(const Ref& a, std::string_view word, Context& context);

// The bound is always true. It is the best that such prefixes give unless the samples are many.
std::vector<std::string> LowerBound(std::string_view samples, Context& context);

}  // namespace criba::detail::automata
