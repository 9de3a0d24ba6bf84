// The kinds of work that a job can ask for. Each does a whole search and gives a count to check.
#pragma once

#include <criba/regex.h>

#include <cstddef>
#include <functional>
#include <string_view>

namespace criba::rebar {

using Model = std::function<size_t(const Regex& regex, std::string_view haystack)>;

// The search of the model `name`, or an empty function. That of "compile" is not to be timed.
Model FindModel(std::string_view name);

}  // namespace criba::rebar
