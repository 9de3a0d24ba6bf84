// A Reader that converts what another gives, by a codec that it picks from the first bytes.
#pragma once

#include <criba/chunks.h>

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace criba::command {

class Codec {
 public:
  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  virtual ~Codec() = default;

  // Converts some of `in` into `out`, and moves both past what was used; using neither asks for
  // more input. `last` says that there is none after `in`. Gives the cause of a failure, or "".
  virtual std::string Convert(std::string_view& in, std::span<char>& out, bool last) = 0;
  // Why the input may not end here, or "".
  [[nodiscard]] virtual std::string WhyUnfinished() const { return ""; }
};

// Gives the codec for an input that starts with `head`, or null to leave the input as it is.
using CodecChooser = std::function<std::unique_ptr<Codec>(std::string_view head)>;

// A chooser needs no more than this.
inline constexpr size_t kHeadSize = 512;

// Choosing never delays a line: a head with a `terminator` in it is taken to be enough.
Reader Convert(Reader source, CodecChooser choose, char terminator);

}  // namespace criba::command
