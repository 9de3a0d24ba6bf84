// Groups equal hashes, in parallel.
#pragma once

#include <cstdint>
#include <span>

#include "engine/automata/context.h"
#include "engine/automata/machine.h"

namespace criba::detail::automata {

// For each hash, the index of the first that equals it. `room` is as long, and is overwritten.
Array<State> FirstEquals(std::span<const uint64_t> hashes, std::span<uint64_t> room,
                         Context& context);

}  // namespace criba::detail::automata
