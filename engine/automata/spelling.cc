#include "engine/automata/spelling.h"

#include "engine/automata/sorted.h"
#include "engine/syntax/parse.h"
#include "engine/syntax/unicode.h"
#include "engine/syntax/utf8.h"

namespace criba::detail::automata {
namespace {

constexpr std::string_view kSpecialInPattern = R"(\.+*?()|[]{}^$)";
constexpr std::string_view kSpecialInClass = R"(\[]^-&~)";
constexpr std::string_view kSpecialInSymbol = R"(\["#)";
constexpr std::string_view kNeedlesslyEscaped = R"(!"#%',/:;<=>@_`)";

bool IsOneChar(std::string_view text) {
  return !text.empty() && DecodeAt(text, 0).size == text.size();
}

bool IsEpsilon(std::string_view text) { return text == "ε" || text == "λ" || text == "eps"; }

std::string SpellRanges(const CharSet& set) {
  std::string text;
  for (const CharRange range : set.ranges()) {
    AppendChar(range.first, kSpecialInClass, text);
    if (range.last > range.first + 1) text += '-';
    if (range.last > range.first) AppendChar(range.last, kSpecialInClass, text);
  }
  return text;
}

// The inside of a class for `set`, as a named class with its exceptions if that is shorter.
std::string SpellInside(const CharSet& set) {
  std::string best = SpellRanges(set);
  if (set.empty() || set.ranges().back().last < 0x80) return best;
  static const std::pair<const char*, CharSet> kBases[] = {
      {"\\w", WordChars()},
      {"\\d", DigitChars()},
      {"\\s", SpaceChars()},
      {"[\\w--\\d]", WordChars() - DigitChars()},
      {"\\pL", *FindProperty("L")},
      {"\\p{Lu}", *FindProperty("Lu")},
      {"\\p{Ll}", *FindProperty("Ll")},
      {"\\w\\s", WordChars() | SpaceChars()}};
  for (const auto& [name, base] : kBases) {
    const CharSet missing = base - set;
    std::string text = SpellRanges(set - base) + name;
    if (!missing.empty()) text += "--[" + SpellRanges(missing) + "]";
    if (text.size() < best.size()) best = std::move(text);
  }
  return best;
}

Label LabelOfText(std::string text) {
  if (!IsOneChar(text)) return {.name = std::move(text)};
  const Char c = DecodeAt(text, 0).value;
  if (c > kMaxScalar) Refuse("a symbol is not valid UTF-8");
  return {.chars = {{c, c}}};
}

// The characters of a list such as a,b,c; or none, if it is no such list.
CharSet ListedChars(std::string_view field) {
  CharSet chars;
  for (size_t end = 0; end != std::string_view::npos; field.remove_prefix(end + 1)) {
    end = field.find(',');
    const std::string_view item = TrimBlanks(field.substr(0, end));
    if (!IsOneChar(item) || IsEpsilon(item)) return {};
    chars = chars | LabelOfText(std::string(item)).chars;
  }
  return chars;
}

Label ParseClass(std::string_view field) {
  const std::string shown = "the symbol " + std::string(field);
  const Result<Expr> expr = Parse({&field, 1}, {});
  if (!expr) Refuse(shown + " is malformed: " + expr.error().message);
  const NodeId root = expr->patterns[0].root;
  if (expr->op(root) == Op::kLiteral && IsOneChar(expr->text(root))) {
    return LabelOfText(std::string(expr->text(root)));
  }
  if (expr->op(root) != Op::kClass) Refuse(shown + " is not one character or one class");
  Label label{.chars = expr->set(root) & Scalars()};
  if (label.chars.empty()) Refuse(shown + " holds no character");
  return label;
}

}  // namespace

std::string SpellClass(const CharSet& set) {
  if (set.empty()) return R"([^\s\S])";
  if (SizeOf(set) == 1) {
    std::string text;
    AppendChar(set.ranges()[0].first, kSpecialInPattern, text);
    return text;
  }
  std::string inside = SpellInside(set);
  const auto is_perl_class = [](std::string_view s) {
    return s == "\\w" || s == "\\d" || s == "\\s";
  };
  if (is_perl_class(inside)) return inside;
  if (set.ranges().back().last == kMaxScalar) {
    const std::string outside = SpellInside(Scalars() - set);
    if (outside.empty()) return R"([\s\S])";
    if (is_perl_class(outside)) return {'\\', static_cast<char>(outside[1] - 'a' + 'A')};
    if (outside.size() < inside.size()) return "[^" + outside + "]";
  }
  return "[" + inside + "]";
}

std::string SpellSymbol(const Alphabet& alphabet, Symbol symbol) {
  if (symbol == kEpsilon) return "ε";
  const Char first = alphabet.first(symbol);
  if (alphabet.named(symbol)) return Quote(alphabet.name(first));
  if (SizeOf(alphabet.letters(symbol)) > 1) return SpellClass(alphabet.letters(symbol));
  std::string text;
  AppendChar(first, kSpecialInSymbol, text);
  return IsEpsilon(text) ? '"' + text + '"' : text;
}

Label ParseLabel(std::string_view field, bool bare_name) {
  if (IsEpsilon(field)) return {};
  if (IsOneChar(field)) return LabelOfText(std::string(field));
  if (field.empty() || field == R"("")") Refuse("a symbol is empty; write ε for the empty word");
  if (field[0] == '"') return LabelOfText(Unquote(field));
  if (field.size() == 2 && field[0] == '\\' &&
      kNeedlesslyEscaped.find(field[1]) != std::string_view::npos) {
    return LabelOfText({field[1]});
  }
  if (field[0] == '\\' || field[0] == '[') return ParseClass(field);
  if (CharSet chars = ListedChars(field); !chars.empty()) return {.chars = std::move(chars)};
  if (bare_name) return {.name = std::string(field)};
  Refuse(std::string(field) + " is not one character, an escape, a class or ε; write " +
         Quote(field) + " for a named symbol");
}

std::string SpellWord(const Alphabet& alphabet, std::span<const Char> word) {
  std::string text;
  for (const Char letter : word) {
    if (!alphabet.has_names()) {
      AppendUtf8(letter, text);
      continue;
    }
    std::string field;
    if (letter >= kFirstName) {
      field = alphabet.name(letter);
    } else {
      AppendUtf8(letter, field);
    }
    text.append(text.empty() ? "" : " ").append(IsPlain(field, "\"") ? field : Quote(field));
  }
  return text;
}

std::string SpellExample(const Alphabet& alphabet, std::span<const Symbol> symbols) {
  Word word;
  for (const Symbol symbol : symbols) word.push_back(alphabet.Example(symbol));
  return SpellWord(alphabet, word);
}

Char LetterOf(const Alphabet& alphabet, std::string_view text) {
  return IsOneChar(text) ? DecodeAt(text, 0).value : alphabet.FindName(text).value_or(kUnknownName);
}

Word ParseWord(const Alphabet& alphabet, std::string_view text) {
  Word word;
  if (!alphabet.has_names()) {
    for (size_t at = 0; at < text.size(); at += DecodeAt(text, at).size) {
      word.push_back(DecodeAt(text, at).value);
    }
    return word;
  }
  for (std::string_view field; !(field = TakeField(text)).empty();) {
    word.push_back(LetterOf(alphabet, Unquote(field)));
  }
  return word;
}

std::string SpellSet(const Machine& machine, std::span<const State> states) {
  std::string text = "{";
  for (const State state : states) {
    const std::string name = machine.Name(state);
    text.append(text.size() > 1 ? "," : "").append(IsPlain(name) ? name : Quote(name));
  }
  return text + '}';
}

void NameStates(Machine& machine, const std::function<std::string(State)>& name) {
  constexpr size_t kLongestName = 100;
  std::vector<std::string> names;
  for (State state = 0; state < machine.size(); ++state) {
    names.push_back(name(state));
    if (names.back().size() > kLongestName) return;
  }
  std::vector<std::string> distinct = names;
  SortUnique(distinct);
  if (distinct.size() == names.size()) machine.names = std::move(names);
}

}  // namespace criba::detail::automata
