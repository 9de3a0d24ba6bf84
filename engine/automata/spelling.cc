#include "engine/automata/spelling.h"

#include <algorithm>
#include <charconv>

#include "engine/syntax/parse.h"
#include "engine/syntax/unicode.h"
#include "engine/syntax/utf8.h"

namespace criba::detail::automata {
namespace {

constexpr std::string_view kBlanks = " \t";
constexpr std::string_view kSpecialInPattern = R"(\.+*?()|[]{}^$)";
constexpr std::string_view kSpecialInClass = R"(\[]^-&~)";
constexpr std::string_view kSpecialInSymbol = R"(\["#)";

bool IsVisible(Char c) {
  if (c < 0x80) return c > ' ' && c < 0x7F;
  static const CharSet kVisible = *FindProperty("L") | *FindProperty("M") | *FindProperty("N") |
                                  *FindProperty("P") | *FindProperty("S");
  return kVisible.Contains(c);
}

bool IsOneOf(Char c, std::string_view ascii) {
  return c < 0x80 && ascii.find(static_cast<char>(c)) != std::string_view::npos;
}

bool IsOneChar(std::string_view text) {
  return !text.empty() && DecodeAt(text, 0).size == text.size();
}

bool IsEpsilon(std::string_view text) { return text == "ε" || text == "λ" || text == "eps"; }

void AppendHex(Char c, std::string& out) {
  char digits[8];
  out.append("\\x{").append(digits, std::to_chars(digits, digits + 8, c, 16).ptr) += '}';
}

void AppendChar(Char c, std::string_view special, std::string& out) {
  if (c == '\n' || c == '\t' || c == '\r') {
    out += c == '\n' ? "\\n" : c == '\t' ? "\\t" : "\\r";
  } else if (IsVisible(c)) {
    if (IsOneOf(c, special)) out += '\\';
    AppendUtf8(c, out);
  } else {
    AppendHex(c, out);
  }
}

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

// Reads the escape whose backslash is just before `at`, and moves past it.
void AppendUnescaped(std::string_view text, size_t& at, std::string& out) {
  const char c = text[at++];
  if (c == 'n' || c == 't' || c == 'r') {
    out += c == 'n' ? '\n' : c == 't' ? '\t' : '\r';
  } else if (c == '"' || c == '\\') {
    out += c;
  } else {
    const size_t end = text.find('}', at);
    Char code = kMaxScalar + 1;
    if (c != 'x' || end == std::string_view::npos || text[at] != '{' ||
        std::from_chars(&text[at + 1], &text[end], code, 16).ptr != &text[end] ||
        !Scalars().Contains(code)) {
      Refuse("bad escape in " + std::string(text) + R"(; there are \" \\ \n \r \t and \x{HEX})");
    }
    AppendUtf8(code, out);
    at = end + 1;
  }
}

Label LabelOfText(std::string text) {
  if (!IsOneChar(text)) return {.name = std::move(text)};
  const Char c = DecodeAt(text, 0).value;
  if (c > kMaxScalar) Refuse("a symbol is not valid UTF-8");
  return {.chars = {{c, c}}};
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

size_t Columns(std::string_view text) {
  size_t columns = 0;
  for (size_t at = 0; at < text.size(); at += DecodeAt(text, at).size) {
    columns += ByteAt(text, at) < 0x80 ? 1 : ColumnsOf(DecodeAt(text, at).value);
  }
  return columns;
}

}  // namespace

std::string Quote(std::string_view text) {
  std::string quoted = "\"";
  for (size_t at = 0; at < text.size(); at += DecodeAt(text, at).size) {
    if (text[at] == ' ') {
      quoted += ' ';
    } else {
      AppendChar(DecodeAt(text, at).value, R"(\")", quoted);
    }
  }
  return quoted + '"';
}

bool IsPlain(std::string_view text, std::string_view special) {
  for (size_t at = 0; at < text.size(); at += DecodeAt(text, at).size) {
    const Char c = DecodeAt(text, at).value;
    if (!IsVisible(c) || IsOneOf(c, special)) return false;
  }
  return !text.empty();
}

size_t QuotedSize(std::string_view text) {
  if (!text.starts_with('"')) return 0;
  for (size_t at = 1; at < text.size(); at += text[at] == '\\' ? 2 : 1) {
    if (text[at] == '"') return at + 1;
  }
  return 0;
}

std::string Unquote(std::string_view field) {
  if (field.size() < 2 || !field.starts_with('"')) return std::string(field);
  if (QuotedSize(field) != field.size()) {
    Refuse("the quotes of " + std::string(field) + " do not close at its end");
  }
  std::string text;
  for (size_t at = 1; at + 1 < field.size();) {
    if (const char c = field[at++]; c == '\\') {
      AppendUnescaped(field, at, text);
    } else {
      text += c;
    }
  }
  return text;
}

std::string_view TakeField(std::string_view& line) {
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  while (!line.empty() && is_blank(line[0])) line.remove_prefix(1);
  size_t size = QuotedSize(line);
  if (size < line.size() && !is_blank(line[size])) size = 0;
  while (size < line.size() && !is_blank(line[size])) ++size;
  const std::string_view field = line.substr(0, size);
  line.remove_prefix(size);
  return field;
}

std::string_view TrimBlanks(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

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
  if (field.size() == 2 && field[0] == '\\' && IsOneOf(field[1], R"(!"#%',/:;<=>@_`)")) {
    return LabelOfText({field[1]});
  }
  if (field[0] == '\\' || field[0] == '[') return ParseClass(field);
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

Word ParseWord(const Alphabet& alphabet, std::string_view text) {
  Word word;
  if (!alphabet.has_names()) {
    for (size_t at = 0; at < text.size(); at += DecodeAt(text, at).size) {
      word.push_back(DecodeAt(text, at).value);
    }
    return word;
  }
  for (std::string_view field; !(field = TakeField(text)).empty();) {
    const std::string name = Unquote(field);
    word.push_back(IsOneChar(name) ? DecodeAt(name, 0).value
                                   : alphabet.FindName(name).value_or(kFirstName - 1));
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

std::string SpellGrid(const Grid& grid) {
  std::vector<size_t> widths;
  for (const auto& row : grid) {
    widths.resize(std::max(widths.size(), row.size()));
    for (size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], Columns(row[i]));
  }
  std::string text;
  for (const auto& row : grid) {
    for (size_t i = 0; i < row.size(); ++i) {
      text.append(row[i]).append(widths[i] + 2 - Columns(row[i]), ' ');
    }
    while (text.ends_with(' ')) text.pop_back();
    text += '\n';
  }
  return text;
}

}  // namespace criba::detail::automata
