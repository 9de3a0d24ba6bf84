// criba beside its peers: counting the lines that match, and going from patterns to a first answer.
#include "bench/peers.h"
#include "bench/register.h"
#include "bench/texts.h"

namespace criba::bench {
namespace {

void RegisterCase(const std::string& group, const std::string& name,
                  const std::vector<std::string>& patterns,
                  const std::function<std::string_view()>& text) {
  for (const Contender& engine : Contenders()) {
    const auto prepare = [=] {
      return Work{[count = engine.compile(patterns), all = text()] { return count(all); },
                  text().size()};
    };
    Register(group + "/" + name + "/" + engine.name, prepare, true);
  }
  // criba puts off most of its work until a search needs it, so compiling alone would flatter it.
  for (const Contender& engine : Contenders()) {
    const auto prepare = [=] {
      const std::string_view first = text().substr(0, text().find('\n'));
      return Work{[=] { return engine.compile(patterns)(first); }};
    };
    Register(group + "/" + name + "-first-line/" + engine.name, prepare, true);
  }
}

}  // namespace

void RegisterEngines() {
  const std::vector<std::pair<std::string, std::vector<std::string>>> cases = {
      {"rare-word", {"OutOfMemoryError"}},
      {"levels", {R"((?i)\b(?:error|fatal|fail(?:ed|ure)?|warn(?:ing)?)\b)"}},
      {"two-in-order", {"Failed.*port [0-9]+"}},
      {"address", {R"([0-9]{1,3}(?:\.[0-9]{1,3}){3})"}},
      {"uuid", {"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"}},
      {"no-literal", {"(?:[A-Z][a-z]+){4}"}},
      {"unlike-patterns",
       {"Failed.*root", R"(\b[0-9a-f]{32}\b)", "[a-q][^u-z\\n]{23}x", R"((?:/[\w.-]+){6})",
        "session closed for user", R"(\b[0-9]{3}-[0-9]{4}\b)"}},
      {"300-rules", MakeRules(300)},
  };
  for (const auto& [name, patterns] : cases) RegisterCase("engines", name, patterns, Logs);
}

void RegisterEngines(const std::vector<std::string>& patterns, std::string_view text) {
  RegisterCase("yours", "lines", patterns, [text] { return text; });
}

}  // namespace criba::bench
