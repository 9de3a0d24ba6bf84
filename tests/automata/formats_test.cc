#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "engine/automata/formats/decimal.h"
#include "tests/automata/brute_force.h"

namespace criba::fa {
namespace {

using testing::HasSubstr;
using testing::Not;

// For comparing automata whose states are in different orders.
std::multiset<std::string> Facts(const Automaton& a) {
  std::multiset<std::string> facts = {"start " + a.StateName(a.start())};
  for (State state = 0; state < a.state_count(); ++state) {
    if (a.accepting(state)) facts.insert("accept " + a.StateName(state));
    for (const Arc arc : a.arcs(state)) {
      facts.insert(a.StateName(state) + ' ' + a.SymbolName(arc.symbol) + ' ' + a.StateName(arc.to));
    }
  }
  return facts;
}

// With the states and the symbols that no arc has.
std::multiset<std::string> AllFacts(const Automaton& a) {
  std::multiset<std::string> facts = Facts(a);
  for (State state = 0; state < a.state_count(); ++state) {
    facts.insert("state " + a.StateName(state));
  }
  for (Symbol symbol = 0; symbol < a.symbol_count(); ++symbol) {
    facts.insert("symbol " + a.SymbolName(symbol));
  }
  return facts;
}

// Spells any text in a way that needs none of the writer's choices.
std::string Escaped(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted + '"';
}

std::string Utf16(std::string_view ascii, bool big_endian) {
  std::string bytes;
  for (const char c : ascii) bytes += big_endian ? std::string{0, c} : std::string{c, 0};
  return bytes;
}

TEST(Formats, VersionOneOfFaStaysReadable) {
  const Automaton a = Must(ReadFile(FIXTURES "version-1.fa"));
  EXPECT_EQ(Facts(a), (std::multiset<std::string>{"start start",
                                                  "accept end",
                                                  "accept two words",
                                                  "accept \x01\t\"\\",
                                                  "start a q1",
                                                  "start a {q0,q2}",
                                                  "start ε q10",
                                                  "q1 b end",
                                                  "q10 ε q2",
                                                  "q2 ε q3",
                                                  "q3 [0-4] q3",
                                                  "q3 [5-9] end",
                                                  "q3 \\# two words",
                                                  "q3 \\\" ",
                                                  " \\x{20} \x01\t\"\\",
                                                  "{q0,q2} \"coin toss\" {q0,q2}",
                                                  "{q0,q2} \"push\" end",
                                                  "{q0,q2} \"ε\" end",
                                                  "{q0,q2} \\n end",
                                                  "end ( q1",
                                                  "end \\[ q1",
                                                  "end \\\\ q1",
                                                  "end é q1"}));
  EXPECT_EQ(a.symbol_count(), 16);
  EXPECT_TRUE(a.FindState("alone"));
  EXPECT_TRUE(Must(Accepts(a, "a \"coin toss\" push")));
}

TEST(Formats, AnyNameSurvivesARoundTrip) {
  std::vector<std::string> pieces = {"a",      "q1",     "0",        "07",        "eps", "epsilon",
                                     "start",  "accept", "alphabet", "->",        "```", "→",
                                     "∅",      "ε",      "λ",        "δ",         "😀",   "\u00A0",
                                     "\u0301", "\u2028", "\uFEFF",   "\U0010FFFF"};
  for (const char c : std::string_view(" \t\n\r\"\\#,;{}[]*-=+@'<&.>\x01")) {
    pieces.emplace_back(1, c);
  }
  pieces.emplace_back(1, '\0');
  std::mt19937 random(1);
  const auto any_text = [&](size_t least) {
    std::string text;
    for (size_t n = least + random() % 3; n > 0; --n) text += pieces[random() % pieces.size()];
    return text;
  };
  for (int i = 0; i < 2000; ++i) {
    const std::string p = any_text(0);
    const std::string q = any_text(0);
    const std::set<std::string> names = {p, q, any_text(0), p + ',' + q, '{' + q + '}'};
    const auto any_state = [&] { return static_cast<State>(random() % names.size()); };
    Definition definition{.symbols = {Escaped(any_text(1)), Escaped(any_text(1)),
                                      i % 4 == 0 ? "ε" : Escaped(any_text(1))},
                          .state_count = names.size(),
                          .start = any_state(),
                          .accepting = {any_state()},
                          .state_names = {names.begin(), names.end()}};
    for (size_t n = random() % 7; n > 0; --n) {
      definition.transitions.push_back(
          {any_state(), static_cast<Symbol>(random() % 3), any_state()});
    }
    const Automaton a = Must(Make(definition));
    for (const Format format : {Format::kFa, Format::kCsv, Format::kTsv}) {
      SCOPED_TRACE(Text(a, format));
      const Result<Automaton> read = Read(Text(a, format), format);
      ASSERT_TRUE(read) << read.error().message;
      ASSERT_EQ(AllFacts(*read), AllFacts(a));
    }
  }
}

TEST(Formats, OneArcMayListSeveralCharacters) {
  EXPECT_EQ(Text(Must(Read("start p\np 0,1 p", Format::kFa))),
            "alphabet [01]\nstart p\naccept\np [01] p\n");
  EXPECT_EQ(Text(Must(Read("x;a, b\n->p;p", Format::kCsv))),
            "alphabet [ab]\nstart p\naccept\np [ab] p\n");
}

TEST(Formats, ADelimiterBetweenQuotesIsNotTakenForTheTables) {
  for (const char* text : {"δ,\";\"\n\"→a;b\",\"a;b\"\n", "δ;\",\"\n\"→a,b\";\"a,b\"\n"}) {
    const Automaton a = Must(Read(text, Format::kCsv));
    EXPECT_EQ(a.state_count(), 1) << text;
    EXPECT_EQ(a.arc_count(), 1) << text;
    EXPECT_EQ(Facts(Must(Read(Text(a, Format::kCsv), Format::kCsv))), Facts(a)) << text;
  }
}

TEST(Formats, ClassesSurviveARoundTrip) {
  for (const char* pattern : {R"(\w+foo\d)", R"([^a]b.)", R"([\]\[\\^&~-]x)", R"(\p{Greek}\s\S)",
                              R"([ ",;{]\pL[^\w\s])", R"((?s:.))"}) {
    const Automaton a = Re(pattern);
    for (const Format format : {Format::kFa, Format::kCsv, Format::kTsv}) {
      EXPECT_EQ(Facts(Must(Read(Text(a, format), format))), Facts(a)) << Text(a, format);
    }
  }
}

TEST(Formats, RandomAutomataSurviveEveryFormat) {
  std::mt19937 random(2);
  for (int i = 0; i < 200; ++i) {
    const Automaton a = RandomNfa(random);
    for (const Format format :
         {Format::kFa, Format::kCsv, Format::kTsv, Format::kAtt, Format::kJflap}) {
      ASSERT_EQ(Facts(Must(Read(Text(a, format), format))), Facts(a)) << Text(a, format);
    }
  }
}

TEST(Formats, ALargeAutomatonCrossesPieces) {
  std::mt19937 random(3);
  const Automaton a = Must(Make(RandomDfa(random, 40'000, 2, 1, 0.5)));
  const std::string text = Text(a, Format::kAtt);
  for (const size_t threads : {1, 2}) {
    const Automaton read = Must(Read(text, Format::kAtt, {.threads = threads}));
    EXPECT_TRUE(Text(Must(Read(Text(read), Format::kFa)), Format::kAtt) == text);
    EXPECT_EQ(Read(text + "1 x 2\n", Format::kAtt, {.threads = threads}).error().line,
              std::ranges::count(text, '\n') + 1);
  }
}

TEST(Formats, DecimalsOfEveryLength) {
  std::mt19937 random(4);
  for (int i = 0; i < 20'000; ++i) {
    const auto value = static_cast<uint32_t>(i < 1100 ? i : random() >> random() % 32);
    char text[24] = {};
    char* const end = detail::automata::WriteDecimal(text, value);
    ASSERT_EQ(std::string(text, end), std::to_string(value));
    *end = "\t/:\xB5"[i % 4];
    const char* at = text;
    uint32_t read = 0;
    ASSERT_TRUE(detail::automata::ReadDecimal(at, read));
    ASSERT_TRUE(end - text > 8 || (at == end && read == value));
  }
}

TEST(Formats, TablesMayComeFromASpreadsheet) {
  const std::string plain = "x,a,b\n->p,\"{p,q}\",-\n*q,q,p\n";
  const auto expected = Facts(Must(Read(plain, Format::kCsv)));
  EXPECT_EQ(expected.size(), 6);
  for (const std::string& variant : std::vector<std::string>{
           "\xEF\xBB\xBF" + plain, "\xFF\xFE" + Utf16(plain, false),
           "\xFE\xFF" + Utf16(plain, true), Utf16(plain, false), "```csv\n" + plain + "```\n",
           "x,a,b\r\n->p,\"{p,q}\",∅\r\n*q,q,p", "x,a,b\r->p,p q,Ø\r*q,q,p\r",
           "δ;a;b\n→p;{p,q};\n*q;q;p\n", "sep=;\n;a;b\n→ p; p, q ;{}\n* q;{q};p\n",
           "Exercise 2, part b\n\n,,\n,a,b,\n->p,{p,q}\n,,\n*q,q,p,\n\n",
           "x\ta\tb\n*q\tq\tp\n->p\tp,q\t\n", ",,a,b\n->,p,\"p,q\",-\n*,q,q,p\n",
           "Name: Ann,Class 3,Exercise 2\n,a,b\n->p,p q,-\n*q,q,p\n",
           ",x,a,b\n,->p,\"p,q\",-\n,*q,q,p\n",
           "\"x\",\"a\",\"b\"\n\"->p\",\"p,q\",\"\"\n*q\u00A0,q,p"}) {
    EXPECT_EQ(Facts(Must(Read(variant, Format::kCsv))), expected) << variant;
  }
}

TEST(Formats, AttTakesWhatOpenFstPrints) {
  const Automaton a =
      Must(Read("7 3 a\r\n\n3 9 0 0\n9  7  hello\n5\tInfinity\n9 0.0", Format::kAtt));
  EXPECT_EQ(Facts(a),
            (std::multiset<std::string>{"start 7", "accept 9", "7 a 3", "3 ε 9", "9 \"hello\" 7"}));
  EXPECT_EQ(a.state_count(), 4);
  EXPECT_EQ(Text(Must(Minimize(Re("[ab]c?"))), Format::kAtt),
            "0\t1\t97\n0\t1\t98\n1\t2\t99\n1\n2\n");
  EXPECT_TRUE(Must(IsEmpty(Must(Read("", Format::kAtt)))).holds);
  const std::string large = "0\t1\t55296\n0\t1\t2000000\n1\n";
  EXPECT_EQ(
      Facts(Must(Read(Text(Must(Read(large, Format::kAtt)), Format::kAtt), Format::kAtt))).size(),
      4);
  EXPECT_FALSE(Write(Re("."), Format::kAtt, [](std::string_view) { return true; }));
  for (const char* number : {"2305843009213693952", "99999999", "100000000"}) {
    const Error error = Read(std::string("0 1 1\n1 ") + number + " 1\n", Format::kAtt).error();
    EXPECT_EQ(error.kind, Error::Kind::kLimit);
    EXPECT_EQ(error.line, 2);
  }
}

TEST(Formats, JflapReadsStringsRangesAndSharedNames) {
  const Automaton a = Must(Read(R"(<?xml version="1.0"?><!-- JFLAP --><structure><type>fa</type>
      <state id="0" name="&lt;q&gt;"><initial/></state><state id="5" name="&lt;q&gt;"><final/></state>
      <transition><from>0</from><to>5</to><read>ab</read></transition>
      <transition><from>5</from><to>5</to><read>[0-9]</read></transition>
      <transition><from>5</from><to>5</to><read> </read></transition>
      <transition><from>5</from><to>0</to><read/></transition></structure>)",
                                Format::kJflap));
  EXPECT_TRUE(Must(AreEquivalent(a, Re("(ab[0-9 ]*)+"))).holds);
  EXPECT_EQ(Facts(Must(Read(Text(a, Format::kJflap), Format::kJflap))), Facts(a));
}

TEST(Formats, NamesStayText) {
  const Automaton a = Must(Read(R"(start =1+1
      accept "<b>&amp;\"\\N"
      =1+1 + "<b>&amp;\"\\N" 1-2)",
                                Format::kFa));
  EXPECT_THAT(Text(a, Format::kDot), HasSubstr(R"(label="<b>&amp;amp;\"\\N")"));
  EXPECT_THAT(Text(a, Format::kJflap), Not(HasSubstr("<b>")));
  EXPECT_THAT(Text(a, Format::kCsv), Not(testing::ContainsRegex("(^|[,\n])\"?[-=+@1]")));
}

TEST(Formats, AFaultHasALineAndACause) {
  const struct {
    Format format;
    std::string text;
    size_t line;
    const char* cause;
  } faults[] = {
      {Format::kFa, "start p\n\np a\n", 3, "FROM SYMBOL TO"},
      {Format::kFa, "start p\np ab q\n", 2, "named symbol"},
      {Format::kFa, "start p\nstart q\n", 2, "second start"},
      {Format::kFa, "p a q\n", 1, "start STATE"},
      {Format::kFa, "", 1, "start STATE"},
      {Format::kFa, "start p\np [z-a] q\n", 2, "malformed"},
      {Format::kFa, "start p\np \\b q\n", 2, "one class"},
      {Format::kFa, "start p\np a \"q\n", 2, "quote"},
      {Format::kFa, "start \"\\x{d800}\"\n", 1, "escape"},
      {Format::kFa, "alphabet 0 1\nstart p\np O q\n", 3, "declared alphabet"},
      {Format::kFa, "start p\np \xE9 q\n", 2, "UTF-8"},
      {Format::kFa, "\xFF\xFE" + Utf16("start p\np", false) + "x", 2, "UTF-16"},
      {Format::kFa, "start p\naccept p, q\n", 2, "list of states"},
      {Format::kFa, "start p\naccept q\np a {p,q}\n", 3, "list of states"},
      {Format::kFa, "start p\naccept q\u00A0\np a q\n", 2, "\"q\\x{a0}\" has a character"},
      {Format::kFa, "start p\naccept q\n\uFEFFp a q\n", 3, "cannot be seen"},
      {Format::kFa, "start p\naccept q\rp a q\n", 2, "cannot be seen"},
      {Format::kAtt, "0 1 a\n1 2 b\u200B\n", 2, "cannot be seen"},
      {Format::kCsv, "x,a,b\n*p,q,r,final\n->q,q,r\nr,r,r\n", 2, "more cells than line 1"},
      {Format::kCsv, "x  a\n->p  p\n", 1, "no symbols"},
      {Format::kCsv, "PK\3\4\xE9", 1, "workbook"},
      {Format::kCsv, "x,a\np,p\n", 1, "start"},
      {Format::kCsv, "x,a\n->p,r\n", 2, "r has no row"},
      {Format::kCsv, "x,a\n->p,p\n\np,p\n", 4, "line 2"},
      {Format::kCsv, "x,a\n->p,p,p\n", 2, "column 3"},
      {Format::kCsv, "x,a,a\n->p,p,p\n", 1, "twice"},
      {Format::kCsv, "x,a\n->p,q\n->q,p\n", 3, "second start"},
      {Format::kAtt, "0 1 1\n1 -2 1\n", 2, "state number"},
      {Format::kAtt, "0 1 1 0.5\n", 1, "weight"},
      {Format::kAtt, "0 1 1\n0 1\n", 2, "no label"},
      {Format::kAtt, "\xD6\xFD\xB2\x7E", 1, "fstprint"},
      {Format::kJflap, "<structure>\n<type>fa</typo>", 2, "XML"},
      {Format::kJflap, "<structure><type>pda</type></structure>", 1, "pda"},
      {Format::kJflap,
       "<structure><type>fa</type><state id='0'><initial/></state>\n<transition/></structure>", 2,
       "<from>"},
      {Format::kDot, "", 0, "only be written"},
  };
  for (const auto& [format, text, line, cause] : faults) {
    const Result<Automaton> result = Read(text, format);
    ASSERT_FALSE(result) << text;
    EXPECT_EQ(result.error().line, line) << text;
    EXPECT_THAT(result.error().message, HasSubstr(cause));
  }
}

TEST(Formats, AFailureOfTheCallersOutputKeepsItsMessage) {
  const auto full = [](std::string_view) -> bool { throw std::runtime_error("the disk is full"); };
  EXPECT_EQ(Write(Re("a"), Format::kFa, full).error().message, "the disk is full");
}

TEST(Formats, DamagedFilesAreReadOrRefused) {
  std::mt19937 random(5);
  const Automaton a = Must(ReadFile(FIXTURES "four-states.csv"));
  for (const Format format : {Format::kFa, Format::kCsv, Format::kAtt, Format::kJflap}) {
    const std::string whole = Text(a, format);
    for (int i = 0; i < 2000; ++i) {
      std::string text = whole;
      for (int edits = 0; edits < 3; ++edits) {
        text.replace(random() % text.size(), random() % 4, 1,
                     " \n\t\",;{}[]\\#*-09a\xC3<"[random() % 20]);
      }
      if (const Result<Automaton> read = Read(text, format)) {
        ASSERT_EQ(AllFacts(Must(Read(Text(*read), Format::kFa))), AllFacts(*read)) << text;
      } else {
        ASSERT_GT(read.error().line, 0) << text;
      }
    }
  }
}

}  // namespace
}  // namespace criba::fa
