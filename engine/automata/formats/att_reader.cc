// Reads OpenFst's text for acceptors. Pieces of the file are parsed in parallel and added in order.
#include <algorithm>
#include <array>
#include <map>

#include "engine/automata/formats/decimal.h"
#include "engine/automata/formats/formats.h"
#include "engine/automata/formats/text.h"
#include "engine/automata/reach.h"
#include "engine/automata/spelling.h"

namespace criba::detail::automata {
namespace {

// A piece's text and arcs together stay in the second-level cache.
constexpr size_t kPieceBytes = size_t{1} << 17;
constexpr size_t kLongestLine = size_t{1} << 24;

// Labels from 1 to kMaxScalar are themselves, and 0 is ε.
constexpr uint32_t kFirstWord = kMaxScalar + 1;  // Then come the labels that are no such number.
constexpr uint32_t kAccepts = UINT32_MAX;        // Not an arc: the state accepts.
constexpr uint32_t kRejects = UINT32_MAX - 1;    // Not an arc: the state only exists.

bool IsNumber(std::string_view field) {
  return field.find_first_not_of("0123456789") == std::string_view::npos;
}

// Saturates.
uint32_t ValueOf(std::string_view number) {
  uint32_t value = UINT32_MAX;
  std::from_chars(number.data(), number.data() + number.size(), value);
  return value;
}

[[noreturn]] void RefuseStateNumber(const std::string& number, size_t limit, size_t line) {
  throw fa::Error{
      fa::Error::Kind::kLimit, line,
      "the state number " + number + " is past the limit of " + std::to_string(limit) + " states"};
}

struct alignas(64) Piece {
  // Whole lines, then 8 bytes for ReadDecimal to look at.
  Array<char> text;
  Array<fa::Definition::Transition> entries;
  std::vector<std::string> words;  // Labels from kFirstWord.
  size_t lines = 0;
  State highest = 0;
  size_t highest_line = 0;
  std::optional<fa::Error> error;  // With a line within the piece.

  void Parse(size_t limit) {
    entries.clear();
    words.clear();
    lines = highest = highest_line = 0;
    const char* const end = text.data() + text.size() - 8;
    try {
      for (const char* at = text.data(); at < end;) {
        ++lines;
        if (ParsePlainLine(at)) continue;
        const char* const line_end = std::find(at, end, '\n');
        ParseAnyLine({at, line_end}, limit);
        at = line_end + 1;
      }
    } catch (fa::Error& thrown) {
      thrown.line = lines;
      error = std::move(thrown);
    }
  }

 private:
  void Add(State from, uint32_t label, State to) {
    entries.push_back({from, label, to});
    if (std::max(from, to) <= highest) return;
    highest = std::max(from, to);
    highest_line = lines;
  }

  // Takes a line of one number or of three, as programs write it.
  bool ParsePlainLine(const char*& line) {
    const char* at = line;
    const auto blank = [&at] {
      if (*at != '\t' && *at != ' ') return false;
      ++at;
      return true;
    };
    State from = 0;
    if (!ReadDecimal(at, from)) return false;
    State to = from;
    uint32_t label = kAccepts;
    if (blank() &&
        !(ReadDecimal(at, to) && blank() && ReadDecimal(at, label) && label < kFirstWord)) {
      return false;
    }
    if (*at == '\r') ++at;
    if (*at != '\n') return false;
    Add(from, label, to);
    line = at + 1;
    return true;
  }

  void ParseAnyLine(std::string_view line, size_t limit) {
    if (FindNonText(line) != std::string_view::npos) {
      Refuse("this is not text; for a binary FST, use fstprint --acceptor");
    }
    if (line.ends_with('\r')) line.remove_suffix(1);
    std::vector<std::string_view> fields;
    for (std::string_view field; fields.size() < 5 && !(field = TakeField(line)).empty();) {
      fields.push_back(field);
    }
    if (fields.empty()) return;
    if (fields.size() > 4) Refuse("a line is FROM TO LABEL, or an accepting state");
    const auto state = [&](std::string_view field) {
      if (!IsNumber(field)) Refuse(Quote(field) + " is not a state number");
      if (ValueOf(field) >= Context::kMostStates) RefuseStateNumber(std::string(field), limit, 0);
      return ValueOf(field);
    };
    const State from = state(fields[0]);
    // The only weights are the two that mean yes and no.
    const std::string_view weight = fields.size() % 2 == 0 ? fields.back() : "0";
    if (fields.size() == 2 && weight == "Infinity") return Add(from, kRejects, from);
    if (weight.find_first_not_of("0.") != std::string_view::npos) {
      Refuse(std::string(fields.size() == 2 ? "the arc has no label, or the state a weight"
                                            : "the arc has a weight or an output label") +
             "; a line is FROM TO LABEL, or an accepting state");
    }
    if (fields.size() <= 2) return Add(from, kAccepts, from);
    Add(from, LabelOf(fields[2]), state(fields[1]));
  }

  uint32_t LabelOf(std::string_view field) {
    if (field == "<eps>" || field == "<epsilon>" || field == "ε") return 0;
    if (field[0] == '-' && field.size() > 1 && IsNumber(field.substr(1))) {
      Refuse("a label cannot be negative");
    }
    if (IsNumber(field)) {
      if (ValueOf(field) < kFirstWord) return ValueOf(field);
      field.remove_prefix(field.find_first_not_of('0'));
    } else if (const Word word = ParseWord({}, field); word.size() == 1) {
      return word[0];
    }
    CheckBareName(field);
    words.emplace_back(field);
    return kFirstWord + static_cast<uint32_t>(words.size() - 1);
  }
};

class Reader {
 public:
  Reader(const Source& source, Context& context)
      : source_(source), context_(context), builder_(context) {}

  // `start` is the text that was taken from the source already.
  Machine Read(std::string start) && {
    rest_ = std::move(start);
    // Only the pages that come to be used cost memory.
    builder_.Reserve(source_.size / 12);
    context_.Pipeline([this](size_t slot) { return Fill(pieces_[slot].text); },
                      [this](size_t slot) { pieces_[slot].Parse(context_.max_input_states()); },
                      [this](size_t slot) { Take(pieces_[slot]); });
    // A file may be as large as it likes, but may not claim far more states than it has lines.
    if (highest_ >= std::max(context_.max_input_states(), 2 * lines_)) {
      RefuseStateNumber(std::to_string(highest_), context_.max_input_states(), highest_line_);
    }
    Partition partition = Alphabet::Of(labels_);
    std::vector<Symbol> symbol_of;
    for (const std::vector<Symbol>& symbols : partition.symbols_of) symbol_of.push_back(symbols[0]);
    return WithoutGaps(std::move(builder_).Finish(std::move(partition.alphabet), highest_ + 1,
                                                  start_ == kNoState ? 0 : start_, symbol_of));
  }

 private:
  bool Fill(Array<char>& text) {
    text.assign(rest_.begin(), rest_.end());
    rest_.clear();
    while (!ended_) {
      const size_t had = text.size();
      text.resize(had + kPieceBytes);
      text.resize(had + source_.read(&text[had], kPieceBytes));
      ended_ = text.size() < had + kPieceBytes || had > kLongestLine;
      const size_t last = std::string_view(text.data(), text.size()).substr(had).rfind('\n');
      if (ended_ || last == std::string_view::npos) continue;
      rest_.assign(text.begin() + had + last + 1, text.end());
      text.resize(had + last + 1);
      break;
    }
    if (text.empty()) return false;
    if (text.back() != '\n') text.push_back('\n');
    text.resize(text.size() + 8, '\0');
    return true;
  }

  // Numbers labels densely, in the order of their first coming.
  Symbol IndexOf(uint32_t label, const Piece& piece) {
    if (label >= kFirstWord) return IndexOfWord(piece.words[label - kFirstWord]);
    if (label >= index_of_.size()) index_of_.resize(label + 1, kNoState);
    if (index_of_[label] != kNoState) return index_of_[label];
    if (label >> 11 == 0xD800 >> 11) return index_of_[label] = IndexOfWord(std::to_string(label));
    labels_.push_back(label == 0 ? Label{} : Label{.chars = {{label, label}}});
    return index_of_[label] = static_cast<Symbol>(labels_.size() - 1);
  }
  Symbol IndexOfWord(const std::string& word) {
    const auto [known, is_new] = index_of_word_.try_emplace(word, labels_.size());
    if (is_new) labels_.push_back({.name = word});
    return known->second;
  }

  void Take(Piece& piece) {
    if (!piece.error && piece.text.size() > kLongestLine) {
      piece.error = {fa::Error::Kind::kInput, piece.lines, "a line is limited to 16 MiB"};
    }
    if (piece.error) {
      piece.error->line += lines_;
      throw fa::Error(*piece.error);
    }
    if (start_ == kNoState && !piece.entries.empty()) start_ = piece.entries[0].from;
    if (piece.highest > highest_) {
      highest_ = piece.highest;
      highest_line_ = lines_ + piece.highest_line;
    }
    builder_.Reserve(piece.entries.size());
    for (const auto& [from, label, to] : piece.entries) {
      if (label < index_of_.size() && index_of_[label] != kNoState) {
        builder_.Add(from, index_of_[label], to);
      } else if (label == kAccepts) {
        builder_.Accept(from);
      } else if (label == kRejects) {
        bare_.push_back(from);
      } else {
        builder_.Add(from, IndexOf(label, piece), to);
      }
    }
    context_.Progress(lines_ += piece.lines, "lines read");
  }

  // Drops the numbers that no line mentions. The other states keep theirs as names.
  Machine WithoutGaps(Machine machine) {
    const auto is_bare = [&](State s) {
      return machine.accepting[s] == 0 && machine.rows[s].empty();
    };
    State state = 0;
    while (state < machine.size() && !is_bare(state)) ++state;
    if (state == machine.size()) return machine;
    Marks mentioned(machine.size());
    for (state = 0; state < machine.size(); ++state) mentioned[state] = is_bare(state) ? 0 : 1;
    for (const Arc arc : machine.rows.arcs) mentioned[arc.to] = 1;
    for (const State listed : bare_) mentioned[listed] = 1;
    if (std::ranges::count(mentioned, 0) == 0) return machine;
    return Restrict(machine, mentioned, true, context_);
  }

  const Source& source_;
  Context& context_;
  std::array<Piece, Context::kSlots> pieces_;
  std::string rest_;  // The start of a line that the last piece could not hold.
  bool ended_ = false;

  Builder builder_;
  std::vector<Label> labels_;
  std::vector<Symbol> index_of_;
  std::map<std::string, Symbol> index_of_word_;
  std::vector<State> bare_;
  size_t lines_ = 0;
  State start_ = kNoState;
  State highest_ = 0;
  size_t highest_line_ = 0;
};

}  // namespace

Machine ReadAtt(const Source& source, Context& context) {
  std::string start(4096, '\0');
  start.resize(source.read(start.data(), start.size()));
  const bool only_returns = start.find('\r') < start.size() && start.find('\n') > start.size();
  if (IsUtf16(start) || only_returns || start.starts_with("\xEF\xBB\xBF")) {
    const std::string text = Decode(source.ReadAll(std::move(start)));
    const Source decoded = TextSource(text);
    return Reader(decoded, context).Read({});
  }
  return Reader(source, context).Read(std::move(start));
}

}  // namespace criba::detail::automata
