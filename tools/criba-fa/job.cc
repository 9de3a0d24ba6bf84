#include "job.h"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "verbs.h"

namespace criba::fa_tool {

using namespace std::chrono_literals;

namespace {

// As a,b or {0, 1}.
bool IsCommaList(std::string_view text) {
  static const Regex kList = *Regex::Compile(R"(^\{?[^,](, ?[^,])+\}?$)");
  return kList.Test(text);
}

}  // namespace

void Fail(const fa::Error& error, const std::string& place) {
  std::string message = place;
  if (error.line != 0) message += ':' + std::to_string(error.line);
  message += (place.empty() ? "" : ": ") + error.message;
  if (error.kind == fa::Error::Kind::kLimit) message += "; --max-states raises it";
  if (error.kind == fa::Error::Kind::kMemory) message += "; a lower --max-states stops sooner";
  throw Failure{message};
}

Job::Job(Arguments arguments)
    : arguments_(std::move(arguments)),
      settings_(SilentSettings()),
      output_(arguments_.output),
      next_progress_(std::chrono::steady_clock::now() + 500ms) {
  if (arguments_.trace) settings_.trace = [this](std::string_view line) { Warn(line); };
  if (arguments_.alphabet && IsCommaList(*arguments_.alphabet)) {
    Warn(
        "criba-fa: warning: each character of --alphabet is a symbol, the comma too; write ab for "
        "a and b");
  }
  if (isatty(STDERR_FILENO) != 0) {
    settings_.progress = [this](size_t count, std::string_view what) { ShowProgress(count, what); };
  }
}

std::string Job::Name(size_t operand) const {
  const std::string& text = arguments_.operands[operand];
  return text == "-" ? "(standard input)" : text;
}

fa::Automaton Job::LoadPattern(const std::string& pattern) {
  for (const char* sign : {"ε", "λ"}) {
    if (pattern.find(sign) == std::string::npos) continue;
    Warn(std::string("criba-fa: warning: in a pattern, ") + sign +
         " is a letter; write () for the empty word");
  }
  return Must(fa::FromPattern(pattern, arguments_.patterns, settings_));
}

fa::Automaton Job::LoadFile(size_t operand) {
  const std::string& path = arguments_.operands[operand];
  if (path == "-" && std::exchange(read_standard_input_, true)) {
    throw Failure{"only one operand can be standard input"};
  }
  const fa::Result<fa::Automaton> a = fa::ReadFile(path, arguments_.from, settings_);
  if (a) return *a;
  fa::Error error = a.error();
  if (error.kind == fa::Error::Kind::kInput && !arguments_.from && !fa::FormatOf(path)) {
    error.message += "\nIt was read as fa; --from names another format.";
  }
  Fail(error, Name(operand));
}

fa::Automaton Job::Load(size_t operand) {
  const std::string& text = arguments_.operands[operand];
  fa::Automaton a = text.starts_with("re:") ? LoadPattern(text.substr(3)) : LoadFile(operand);
  if (arguments_.alphabet) {
    a = Must(fa::WithAlphabet(a, *arguments_.alphabet, settings_), "--alphabet");
  }
  // A verb that gives no automaton has only its operands to complete.
  const bool complete = arguments_.complete && arguments_.verb->build == nullptr;
  return complete ? Must(fa::Complete(a, settings_)) : a;
}

std::string Job::LoadText(size_t operand) {
  const std::string& path = arguments_.operands[operand];
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
      path == "-" ? stdin : std::fopen(path.c_str(), "rb"), std::fclose);
  std::string text;
  char buffer[1 << 16];
  for (size_t size = 0; file && (size = std::fread(buffer, 1, sizeof buffer, file.get())) > 0;) {
    text.append(buffer, size);
    if (text.size() > (size_t{1} << 28)) throw Failure{Name(operand) + ": the limit is 256 MiB"};
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw Failure{Name(operand) + ": cannot read: " + std::generic_category().message(errno)};
  }
  return text;
}

std::string Job::Word(size_t operand, const fa::Automaton& a) const {
  const std::string& word = arguments_.operands[operand];
  if (word != "ε" && word != "λ") return word;
  const std::optional<fa::Symbol> symbol = a.FindSymbol(word);
  return symbol && a.SymbolName(*symbol) == '"' + word + '"' ? word : "";
}

void Job::Print(std::string_view line) {
  pending_.append(line) += '\n';
  if (pending_.size() > (1 << 16)) Flush();
}

void Job::Print(const fa::Automaton& result) {
  fa::Automaton shown = result;
  if (arguments_.complete) {
    shown = Must(fa::Complete(result, settings_));
  } else if (!arguments_.keep_dead) {
    shown = Must(fa::RemoveDead(result, settings_));
  }
  bool written = true;
  const auto write = [&](std::string_view text) { return written = output_.Write(text); };
  // Progress would garble a result on the same terminal.
  ClearProgress();
  const fa::Result<size_t> size =
      fa::Write(shown, arguments_.to.value_or(fa::Format::kFa), write, SilentSettings());
  if (!size && written) Fail(size.error());
}

void Job::Warn(std::string_view line) {
  ClearProgress();
  const std::string text = std::string(line) + '\n';
  std::fwrite(text.data(), 1, text.size(), stderr);
}

void Job::Flush() {
  ClearProgress();
  output_.Write(std::exchange(pending_, {}));
}

void Job::Finish() {
  Flush();
  output_.Commit();
}

void Job::ShowProgress(size_t count, std::string_view what) {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_progress_) return;
  next_progress_ = now + 100ms;
  progress_shown_ = true;
  std::fprintf(stderr, "\rcriba-fa: %zu %.*s\x1b[K", count, static_cast<int>(what.size()),
               what.data());
}

void Job::ClearProgress() {
  if (std::exchange(progress_shown_, false)) std::fputs("\r\x1b[K", stderr);
}

}  // namespace criba::fa_tool
