#include "meant/base/text.h"

#include <zlib.h>

#include <utility>

#include "meant/base/files.h"
#include "meant/base/text_reader.h"
#include "support/files.h"
#include "support/messages.h"

namespace meant {
namespace {

using namespace std::string_literals;
using ::testing::ElementsAre;

/// Each line as "number:field|field".
std::vector<std::string> Lines(std::string bytes) {
  std::vector<std::string> lines;
  for (TextReader in(std::move(bytes), "f"); in.Next();) {
    lines.push_back(std::to_string(in.line_number()) + ":" +
                    Join({in.fields().begin(), in.fields().end()}, "|"));
  }
  return lines;
}

template <typename Unit>
std::string Wide(const Unit* units, bool big_endian) {
  std::string bytes;
  for (; *units != 0; ++units) {
    for (std::size_t i = 0; i < sizeof(Unit); ++i) {
      bytes += static_cast<char>(*units >> 8 * (big_endian ? sizeof(Unit) - 1 - i : i));
    }
  }
  return bytes;
}

std::string Gzip(const std::string& text) {
  const testing::TemporaryFolder folder;
  gzFile file = gzopen(folder.Path("x").c_str(), "wb");
  gzwrite(file, text.data(), text.size());
  gzclose(file);
  return ReadFile(folder.Path("x"));
}

TEST(TextReader, ReadsEveryOrdinaryFormAsTheCleanFile) {
  for (const std::string& form : {
           "a café\n\nit’s €5\n"s,
           "a café\r\n\r\nit’s €5\r\n\x1A"s,
           "a café\r\rit’s €5"s,
           " a\t café \n \t\nit’s  €5\n\n"s,
           "\uFEFFa café\n\n\uFEFFit’s €5\n"s,
           "a\u00A0cafe\u0301\n\u00A0\nit’s\u202F€\u200B5\n"s,
           "\x1B[01;31m\x1B[Ka\x1B[m café\n\nit’s €5\n"s,
           "a caf\xE9\n\nit\x92s\xA0\x80\x35\n"s,
           Wide(u"\uFEFFa café\r\n\r\nit’s €5", false),
           Wide(u"\uFEFFa café\n\nit’s €5", true),
           Wide(u"a café\n\nit’s €5", false),
           Wide(u"a café\n\nit’s €5", true),
           Wide(U"\uFEFFa café\n\nit’s €5", false),
           Gzip("a café\n") + Gzip("\nit’s €5"),
           Gzip(Wide(u"\uFEFFa café\n\nit’s €5", false)),
       }) {
    EXPECT_THAT(Lines(form), ElementsAre("1:a|café", "3:it’s|€5")) << form;
  }
}

TEST(TextReader, ReadsTheCodePagesOfWindows) {
  EXPECT_THAT(Lines("\xFF \xF5\xEE\xF7\xF3 \xEF\xE8\xF2\xFC, \xEF\xF0\xE8\xED\xE5\xF1\xE8\xF2\xE5 "
                    "\xE2\xEE\xE4\xFB"),
              ElementsAre("1:я|хочу|пить,|принесите|воды"));
  EXPECT_THAT(Lines("\xC9T\xC9 \xE0 cr\xE9\xE9"
                    "e \x93"
                    "a\xE7\xE3o\x94\x85 \xBFs\xED? STRA\xDF"
                    "E"),
              ElementsAre("1:ÉTÉ|à|créée|“ação”…|¿sí?|STRAßE"));
}

TEST(TextReader, NamesTheLineThatIsNotInTheUtf8OfTheRest) {
  EXPECT_ERROR(Lines("été\n\nit\x92s \x80\x35\n"), "f:3: a character is damaged");
}

TEST(TextReader, JoinsSurrogatePairs) {
  EXPECT_THAT(Lines(Wide(u"\uFEFF\U00020BB7", false)), ElementsAre("1:\U00020BB7"));
}

TEST(TextReader, TakesEmptyFilesAndLongLines) {
  EXPECT_THAT(Lines(""), ElementsAre());
  const std::string word(300000, 'x');
  EXPECT_THAT(Lines(Gzip(word)), ElementsAre("1:" + word));
}

TEST(TextReader, RefusesWhatIsNotText) {
  EXPECT_ERROR(Lines("RIFF\1\0\0\0WAVEfmt "s), "f: is not a text file");
  EXPECT_ERROR(Lines("{\\rtf1 hello}"), "RTF");
  EXPECT_ERROR(Lines(Gzip("some words").substr(0, 15)), "cut short");
  EXPECT_ERROR(Lines("\xFF\xFEx\0y"s), "f:1: a character is damaged");
}

TEST(TextReader, GivesNumbersAndTheRestOfALine) {
  TextReader in("\nid −1,5 a  b.wav \n", "f");
  ASSERT_TRUE(in.Next());
  EXPECT_EQ(in.Number(1, "a time"), -1.5);
  EXPECT_EQ(in.From(2), "a  b.wav");
  EXPECT_EQ(in.From(4), "");
  EXPECT_ERROR(in.Number(2, "a time"), "f:2: expected a time, but found \"a\"");
  EXPECT_ERROR(in.Number(4, "a time"), "f:2: the line ends");
}

TEST(Text, ChangesCaseAndAccentsBeyondAscii) {
  EXPECT_EQ(FoldCase("Straße É@[Z"), "strasse é@[z");
  EXPECT_EQ(ToUpper("café"), "CAFÉ");
  EXPECT_EQ(ToLower("ÉTÉ"), "été");
  EXPECT_EQ(RemoveAccents("naïve"), "naive");
}

TEST(Text, SplitsJoinsAndParses) {
  EXPECT_EQ(Join(SplitWords(" a \tb "), ", "), "a, b");
  EXPECT_EQ(ParseDouble("+1e-2"), 0.01);
  for (const char* text : {"", "nan", "1x", "+-1"}) EXPECT_FALSE(ParseDouble(text)) << text;
  EXPECT_FALSE(ParseInt("3000000000"));
  EXPECT_EQ(Quoted(std::string(500, 'x')), '"' + std::string(80, 'x') + "...\"");
}

}  // namespace
}  // namespace meant
