// What the functions of <criba/automaton.h> share: the way in to an Automaton, and one way to fail.
#pragma once

#include <criba/automaton.h>

#include <new>
#include <stdexcept>
#include <type_traits>

#include "engine/automata/machine.h"

namespace criba::detail::automata {

struct Access {
  static const Ref& Of(const fa::Automaton& automaton) { return automaton.machine_; }
  static fa::Automaton Wrap(Ref machine) { return fa::Automaton(std::move(machine)); }
};

// The result of `work(context)`, or the error that it threw.
template <class Work>
fa::Result<std::invoke_result_t<Work, Context&>> Guarded(const fa::Settings& settings, Work work) {
  try {
    Context context(settings);
    return work(context);
  } catch (fa::Error& error) {
    return std::move(error);
  } catch (const std::bad_alloc&) {
    // So short a string needs no memory.
    return fa::Error{fa::Error::Kind::kMemory, 0, "out of memory"};
  } catch (const std::runtime_error& error) {
    // From TBB, which cannot start a thread, or from a function of the caller's.
    return fa::Error{fa::Error::Kind::kSystem, 0, error.what()};
  }
}

}  // namespace criba::detail::automata
