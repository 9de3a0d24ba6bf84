// Pictures: DOT text, and SVG by running Graphviz's `dot` on it.
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <memory>

#include "engine/automata/formats/formats.h"
#include "engine/automata/spelling.h"

namespace criba::detail::automata {
namespace {

// Graphviz is very slow on a tangle of more edges, and nobody could read the picture.
constexpr size_t kMostDrawn = 2000;

// Graphviz gives a meaning to backslashes and to entities in a label.
std::string DotString(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
    if (c == '&') quoted += "amp;";
  }
  return quoted + '"';
}

// A few symbols are listed; many characters are joined into a class.
std::string EdgeLabel(const Alphabet& alphabet, std::span<const Symbol> symbols) {
  std::string listed;
  std::string rest;
  size_t characters = 0;
  for (const Symbol symbol : symbols) {
    const std::string text = ", " + SpellSymbol(alphabet, symbol);
    listed += text;
    if (symbol == kEpsilon || alphabet.named(symbol)) {
      rest += text;
    } else {
      ++characters;
    }
  }
  constexpr size_t kLongestList = 12;
  const CharSet chars = alphabet.Join(symbols.first(characters));
  const std::string joined = SpellClass(chars) + rest;
  const bool shorter = listed.size() > kLongestList && joined.size() < listed.size();
  // A comma would be lost among the commas of a list.
  return characters > 1 && (shorter || chars.Contains(',')) ? joined : listed.substr(2);
}

struct FileCloser {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

// Files, unlike pipes, can neither block nor raise a signal.
std::unique_ptr<std::FILE, FileCloser> TemporaryFile() {
  std::unique_ptr<std::FILE, FileCloser> file(std::tmpfile());
  if (!file) FailSystem("cannot make a temporary file for Graphviz", errno);
  return file;
}

void RunDot(int input, int output) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  char program[] = "dot";
  char format[] = "-Tsvg";
  char* const arguments[] = {program, format, nullptr};
  pid_t child = 0;
  const int error = posix_spawnp(&child, program, &actions, nullptr, arguments, environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) FailSystem("SVG needs `dot`, from the package graphviz", error);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  if (status != 0) throw fa::Error{fa::Error::Kind::kSystem, 0, "Graphviz's `dot` failed"};
}

}  // namespace

void WriteDot(const Machine& machine, const Output& out) {
  std::string text =
      "digraph automaton {\n  rankdir=LR;\n  node [shape=circle, fontname=Helvetica];\n"
      "  edge [fontname=Helvetica];\n  start [shape=none, label=\"\", width=0, height=0];\n";
  for (State state = 0; state < machine.size(); ++state) {
    const std::string name = machine.Name(state);
    const bool visible = Quote(name).find("\\x{") == std::string::npos &&
                         name.find_first_of("\t\r\n") == std::string::npos;
    const std::string label = visible ? name : Quote(name);
    text += "  " + std::to_string(state) + " [label=" + DotString(label);
    const bool round = label.size() <= 3;  // A circle around a long name is huge.
    if (!round) text += ", shape=ellipse";
    if (machine.accepting[state] != 0) text += round ? ", shape=doublecircle" : ", peripheries=2";
    text += "];\n";
  }
  text += "  start -> " + std::to_string(machine.start) + ";\n";
  for (State state = 0; state < machine.size(); ++state) {
    ForEachTarget(machine.rows[state], [&](State to, std::span<const Symbol> symbols) {
      text += "  " + std::to_string(state) + " -> " + std::to_string(to) +
              " [label=" + DotString(EdgeLabel(machine.alphabet, symbols)) + "];\n";
    });
    if (text.size() > (1 << 16)) out(std::exchange(text, {}));
  }
  out(text + "}\n");
}

void WriteSvg(const Machine& machine, const Output& out) {
  size_t drawn = machine.size();
  for (State state = 0; state < machine.size() && drawn <= kMostDrawn; ++state) {
    ForEachTarget(machine.rows[state], [&](State, std::span<const Symbol>) { ++drawn; });
  }
  if (drawn > kMostDrawn) {
    Refuse("an SVG picture is limited to " + std::to_string(kMostDrawn) +
           " states and edges; write dot instead, and lay it out with Graphviz's sfdp");
  }
  const auto dot = TemporaryFile();
  const auto svg = TemporaryFile();
  WriteDot(machine, [&](std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), dot.get()) < text.size() ||
        std::fflush(dot.get()) != 0) {
      FailSystem("cannot write a temporary file for Graphviz", errno);
    }
  });
  lseek(fileno(dot.get()), 0, SEEK_SET);
  RunDot(fileno(dot.get()), fileno(svg.get()));
  lseek(fileno(svg.get()), 0, SEEK_SET);
  out(FileSource(fileno(svg.get())).ReadAll());
}

}  // namespace criba::detail::automata
