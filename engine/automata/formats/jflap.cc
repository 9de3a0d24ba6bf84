// JFLAP's XML for finite automata. Only this file uses pugixml.
#include <cmath>
#include <map>
#include <pugixml.hpp>

#include "engine/automata/formats/draft.h"
#include "engine/automata/formats/formats.h"
#include "engine/automata/formats/text.h"
#include "engine/automata/spelling.h"

namespace criba::detail::automata {
namespace {

// JFLAP is for automata that fit on a screen, and the whole document is built in memory.
constexpr size_t kMostElements = 1'000'000;

class Reader {
 public:
  explicit Reader(std::string_view bytes) : text_(Decode(bytes)) {}

  Machine Read(Context& context) && {
    pugi::xml_document document;
    const bool utf8 = FindNonText(text_) == std::string_view::npos;
    const pugi::xml_parse_result parsed = document.load_buffer(
        text_.data(), text_.size(), pugi::parse_default | pugi::parse_ws_pcdata_single,
        utf8 ? pugi::encoding_utf8 : pugi::encoding_auto);
    if (parsed.status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (!parsed) {
      Refuse(std::string("malformed XML: ") + parsed.description(), LineAt(text_, parsed.offset));
    }
    const pugi::xml_node root = document.child("structure");
    if (root.empty()) RefuseAt(document.document_element(), "a JFLAP file is one <structure>");
    if (const std::string_view type = TrimBlanks(root.child_value("type")); type != "fa") {
      RefuseAt(root,
               "the JFLAP type is " + Quote(type) + ", and only \"fa\" is a finite automaton");
    }
    // Before version 6.1 there was no <automaton>.
    const pugi::xml_node body = root.child("automaton").empty() ? root : root.child("automaton");
    for (const pugi::xml_node state : body.children("state")) ReadState(state);
    if (!draft_.has_start()) RefuseAt(body, "no state is <initial/>");
    for (const pugi::xml_node transition : body.children("transition")) ReadTransition(transition);
    return std::move(draft_).Finish(Draft::Order::kNatural, context);
  }

 private:
  [[noreturn]] void RefuseAt(pugi::xml_node node, std::string message) const {
    Refuse(std::move(message), LineAt(text_, std::max<ptrdiff_t>(node.offset_debug(), 0)));
  }

  std::string Checked(pugi::xml_node node, std::string text) const {
    if (FindNonText(text) != std::string_view::npos) RefuseAt(node, "the text is not valid UTF-8");
    return text;
  }

  // JFLAP lets states share a name.
  State NewState(const std::string& name) {
    const size_t known = draft_.state_count();
    State state = draft_.StateNamed(name);
    while (state < known) state = draft_.StateNamed(name + '.' + std::to_string(++copies_[name]));
    return state;
  }

  void ReadState(pugi::xml_node node) {
    const std::string id = Checked(node, node.attribute("id").value());
    if (id.empty() || states_.contains(id)) RefuseAt(node, "a state needs an id of its own");
    const pugi::xml_attribute name = node.attribute("name");
    const State state = states_[id] =
        NewState(name.empty() ? 'q' + id : Checked(node, name.value()));
    if (!node.child("final").empty()) draft_.Accept(state);
    if (node.child("initial").empty()) return;
    if (draft_.has_start()) RefuseAt(node, "a second state is <initial/>");
    draft_.Start(state);
  }

  State StateAt(pugi::xml_node transition, const char* end) const {
    const std::string id(TrimBlanks(transition.child_value(end)));
    const auto known = states_.find(id);
    if (known == states_.end()) {
      RefuseAt(transition,
               "the transition's <" + std::string(end) + "> " + Quote(id) + " is no state's id");
    }
    return known->second;
  }

  uint32_t LabelOf(Char first, Char last) {
    const auto [known, is_new] = labels_.try_emplace({first, last});
    if (is_new) known->second = draft_.AddLabel({.chars = CharSet{{first, last}} & Scalars()});
    return known->second;
  }

  // As in JFLAP, [a-z] is a range, and any other text is read a character at a time.
  void ReadTransition(pugi::xml_node node) {
    State from = StateAt(node, "from");
    const State to = StateAt(node, "to");
    const Word read = ParseWord({}, Checked(node, node.child_value("read")));
    if (read.empty()) return draft_.AddArc(from, epsilon_, to);
    if (read.size() == 5 && read[0] == '[' && read[2] == '-' && read[4] == ']') {
      if (read[1] > read[3]) RefuseAt(node, "the range runs backwards");
      return draft_.AddArc(from, LabelOf(read[1], read[3]), to);
    }
    for (size_t i = 0; i < read.size(); ++i) {
      const State next = i + 1 == read.size() ? to : NewState("step");
      draft_.AddArc(std::exchange(from, next), LabelOf(read[i], read[i]), next);
    }
  }

  std::string text_;
  Draft draft_;
  uint32_t epsilon_ = draft_.AddLabel({});
  std::map<std::string, State> states_;  // By id.
  std::map<std::string, size_t> copies_;
  std::map<std::pair<Char, Char>, uint32_t> labels_;
};

void CheckXmlChars(const CharSet& chars, const std::string& what) {
  const CharSet allowed = {{'\t', '\n'}, {' ', 0xD7FF}, {0xE000, 0xFFFD}, {0x10000, kMaxScalar}};
  if (!(chars - allowed).empty()) Refuse("XML cannot hold the control characters of " + what);
}

// What JFLAP's transitions read for a symbol: characters and ranges.
std::vector<std::string> Readings(const Alphabet& alphabet, Symbol symbol) {
  if (symbol == kEpsilon) return {""};
  const std::string what = "the symbol " + SpellSymbol(alphabet, symbol);
  if (alphabet.named(symbol)) Refuse("JFLAP has no named symbols, such as " + what);
  CheckXmlChars(alphabet.letters(symbol), what + "; narrow the alphabet");
  // Only JFLAP 7 reads ranges, so a short one is spelled out.
  constexpr Char kLongestSpelled = 4;
  std::vector<std::string> readings;
  for (const auto [first, last] : alphabet.letters(symbol).ranges()) {
    if (last - first >= kLongestSpelled) {
      readings.push_back(SpellWord({}, Word{'[', first, '-', last, ']'}));
      continue;
    }
    for (Char c = first; c <= last; ++c) readings.push_back(SpellWord({}, {&c, 1}));
  }
  return readings;
}

struct OutputWriter : pugi::xml_writer {
  explicit OutputWriter(const Output& output) : out(output) {}
  void write(const void* data, size_t size) override {
    out({static_cast<const char*>(data), size});
  }

  const Output& out;
};

}  // namespace

Machine ReadJflap(std::string_view bytes, Context& context) { return Reader(bytes).Read(context); }

void WriteJflap(const Machine& machine, const Output& out) {
  pugi::xml_document document;
  pugi::xml_node declaration = document.append_child(pugi::node_declaration);
  declaration.append_attribute("version") = "1.0";
  declaration.append_attribute("encoding") = "UTF-8";
  pugi::xml_node root = document.append_child("structure");
  root.append_child("type").text() = "fa";
  pugi::xml_node body = root.append_child("automaton");
  // pugixml reports a lack of memory only by its return values.
  const auto check = [](bool stored) {
    if (!stored) throw std::bad_alloc();
  };
  size_t elements = 0;
  const auto append = [&](const char* name) {
    if (++elements > kMostElements) {
      Refuse("a JFLAP file is limited to " + std::to_string(kMostElements) + " states and arcs");
    }
    return body.append_child(name);
  };

  // The states stand on a circle, with the first on the left.
  const double radius = 60 + 20.0 * static_cast<double>(machine.size());
  for (State state = 0; state < machine.size(); ++state) {
    const std::string name = machine.Name(state);
    for (const Char c : ParseWord({}, name)) CheckXmlChars({{c, c}}, "the name " + Quote(name));
    const double angle = 2 * M_PI * state / static_cast<double>(machine.size());
    pugi::xml_node node = append("state");
    check(node.append_attribute("id").set_value(state));
    check(node.append_attribute("name").set_value(name.c_str()));
    check(node.append_child("x").text().set(std::round(80 + radius * (1 - std::cos(angle)))));
    check(node.append_child("y").text().set(std::round(80 + radius * (1 - std::sin(angle)))));
    if (state == machine.start) check(!node.append_child("initial").empty());
    if (machine.accepting[state] != 0) check(!node.append_child("final").empty());
  }
  for (State state = 0; state < machine.size(); ++state) {
    for (const Arc arc : machine.rows[state]) {
      for (const std::string& reading : Readings(machine.alphabet, arc.symbol)) {
        pugi::xml_node node = append("transition");
        check(node.append_child("from").text().set(state));
        check(node.append_child("to").text().set(arc.to));
        pugi::xml_node read = node.append_child("read");
        check(reading.empty() ? !read.empty() : read.text().set(reading.c_str()));
      }
    }
  }
  OutputWriter writer(out);
  document.save(writer, "\t");
}

}  // namespace criba::detail::automata
