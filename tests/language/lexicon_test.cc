#include "meant/language/lexicon.h"

#include <cmath>

#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/language/language.h"
#include "meant/language/lexicon_reader.h"
#include "meant/language/numbers.h"
#include "meant/language/spelling.h"
#include "meant/language/transcripts.h"
#include "support/files.h"
#include "support/messages.h"

namespace meant {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class Lexicons : public ::testing::Test {
 protected:
  Lexicon Read(const std::string& text) {
    return ReadLexicon(folder_.Write("lex", text), reporter_);
  }
  Lexicon ReadEnglish(const std::string& text) {
    return ReadLexicon(folder_.Write("lex", text), english_, reporter_);
  }
  std::string Format(const Lexicon& lexicon) const {
    WriteLexicon(folder_.Path("out"), lexicon);
    return ReadFile(folder_.Path("out"));
  }
  /// A lexicon of these words, all said alike.
  Lexicon Of(const std::string& words) {
    return ReadEnglish(Join(SplitWords(words), " K\n") + " K");
  }
  std::optional<std::vector<Word>> LookUp(const std::string& typed, Lexicon& lexicon) {
    return LookUpTranscript({"take", "", {}, SplitWords(typed), "text:4"}, lexicon, reporter_);
  }

  const testing::TemporaryFolder folder_;
  testing::NoteCollector reporter_;
  const PhoneSet english_{SplitWords("AA AE AH B D EY F IY K L N R T TH")};
};

std::string Clean(const std::string& typed, const Lexicon& lexicon) {
  return Join(CleanWords(SplitWords(typed), lexicon), " ");
}

TEST_F(Lexicons, WordsThatJoinAnEarlierLanguageAreWrittenInItsCase) {
  const Language small{ReadEnglish("cat K AE T\n"), {}, {}};
  const Language capital{ReadEnglish("CAT K AE T\nAT AE T\nTack T AE K\n"), {}, {}};
  Language later = capital;
  later.Inherit(small);
  EXPECT_THAT(SpokenWords(later.lexicon), ElementsAre("cat", "at", "Tack"));
  later = {ReadEnglish("act AE K T\n"), {}, {}};
  later.Inherit(capital);
  EXPECT_THAT(SpokenWords(later.lexicon), ElementsAre("CAT", "AT", "Tack", "ACT"));
}

TEST_F(Lexicons, DropsEmojiAndReadsOutCodesAndAddresses) {
  EXPECT_EQ(Clean("thanks😀 👍🏽 you❤️, 🇬🇧 👨‍👩‍👧 all", {}),
            "THANKS YOU ALL");
  EXPECT_THAT(WithoutAnnotations({"Hi!🎂", "😀"}), ElementsAre("Hi!"));
  EXPECT_EQ(Clean("(jo.b@x.org), yes.no", {}), "JO.B@X.ORG YES NO");
  Reporter silent;
  const Lexicon dictionary = ReadLexicon(DefaultLexiconPath(), silent);
  const auto said = [&](const std::string& word) {
    std::vector<std::string> names;
    for (const Pronunciation& way : WaysToSay(word, dictionary))
      names = MapEach(way.phones, [&](Phone phone) { return dictionary.phones().Name(phone); });
    return Join(names, " ");
  };
  EXPECT_EQ(said("B12A"), "B IY T W EH L V EY");
  EXPECT_EQ(said("tim@sea.net"), "T IH M AE T S IY D AA T N EH T");
  EXPECT_EQ(said("x~y"), "");
}

TEST_F(Lexicons, ReadsEveryPublishedFormAsTheCleanOne) {
  const std::string clean = "A AH\nA EY\nCAT K AE T\n";
  for (const char* form : {
           "A AH\nCAT K AE T\nA EY\nA AH\n",
           ";;; it's CMUdict\nA  AH0\nA(1)  EY1\nA(2)  EY2\nCAT  K AE1 T\n",
           "# comment\nA AH0\nA(2) EY1 # the letter\n#DOG D AA G\nCAT K AE1 T\n",
           "A ah\nA ey\nCAT k ae1 T\n",
           "A 1.0 AH\nA 1 EY\nCAT 0.3 K AE T #1\n",
           "A\t0.99\t0.2\t1.3\t0.8\tAH0\nA\t0.99\t0.2\t1.3\t0.8\tEY1\nCAT\tK AE1 T\n",
           "<s> sil\nA ah sp\nA ey sp\nCAT k ae t sp\n",
       }) {
    EXPECT_EQ(Format(ReadEnglish(form)), clean) << form;
    const Lexicon own = Read(form);
    EXPECT_EQ(Format(own), clean) << form;
    EXPECT_THAT(own.phones().names(), ElementsAre("<eps>", "SIL", "AE", "AH", "EY", "K", "T"));
  }
}

TEST_F(Lexicons, MakesCostsRelativeToTheLikeliestAndWritesThem) {
  const Lexicon lexicon = Read("A 0.2 AH\nA 0.8 EY\n");
  EXPECT_NEAR(lexicon.Pronunciations(1)[0].cost, std::log(4), 1e-6);
  EXPECT_EQ(Format(lexicon), "A 0.250000 AH\nA 1.00000 EY\n");
}

TEST_F(Lexicons, KeepsCaseAndDigitsInOtherAlphabets) {
  EXPECT_THAT(Read("see s i\nshe S i\nma m a1\nmah m a2\neux 2\n").phones().names(),
              ElementsAre("<eps>", "SIL", "2", "S", "a1", "a2", "i", "m", "s"));
}

TEST_F(Lexicons, TellsTheWordSilFromSilence) {
  const Lexicon lexicon = ReadEnglish("sil K IY L\n!SIL sil\n<UNK> SPN\n");
  EXPECT_EQ(Format(lexicon), "sil K IY L\n!SIL SIL\n<UNK> SIL\n");
  EXPECT_THAT(SpokenWords(lexicon), ElementsAre("sil"));
}

TEST_F(Lexicons, NamesTheLineOfEachFault) {
  EXPECT_ERROR(ReadEnglish("A AH\n\nZOO Z UW\n"), "lex:3: \"ZOO\" has the phone \"Z\"");
  EXPECT_ERROR(Read("A AH\nB # later\n"), "lex:2: \"B\" has no phones");
  EXPECT_ERROR(Read("A 0.5\n"), "lex:1: \"A\" has no phones");
  EXPECT_ERROR(Read("A 1.5 AH\n"), "lex:1: the probability");
  EXPECT_ERROR(Read("A <eps>\n"), "lex:1: \"A\" has the phone \"<eps>\"");
  EXPECT_ERROR(Read("#0 AH\n"), "lex:1: \"#0\" is a reserved symbol");
  EXPECT_ERROR(Read("<eps> AH\n"), "lex:1: \"<eps>\" is a reserved symbol");
  EXPECT_ERROR(Read(";;; nothing\n"), "has no words");
}

TEST_F(Lexicons, FindsTheExactSpellingBeforeAnotherCase) {
  const Lexicon lexicon = Of("US us Été");
  EXPECT_EQ(lexicon.Find("US"), 1);
  EXPECT_EQ(lexicon.Find("us"), 2);
  EXPECT_EQ(lexicon.Find("éTÉ"), 3);
  EXPECT_FALSE(lexicon.Find("<eps>"));
  EXPECT_EQ(Format(Restrict(lexicon, {"été", "absent", "US", "US"})), "US K\nÉté K\n");
}

TEST_F(Lexicons, AreStoredAndCheckedOnReading) {
  const Lexicon lexicon = Read("A 0.5 AH\nA 1.0 EY\nCAT 1.0 K AE T\n");
  BinaryWriter out;
  lexicon.Write(out);
  std::string bytes = out.bytes();
  const auto stored = [&] {
    BinaryReader in(bytes, "f");
    return Lexicon::Read(in);
  };
  EXPECT_EQ(Format(stored()), Format(lexicon));
  bytes[bytes.size() - 8] = 99;  // the last phone
  EXPECT_ERROR(stored(), "damaged");
}

TEST_F(Lexicons, ReadsTheInstalledDictionary) {
  const Lexicon lexicon = ReadLexicon(DefaultLexiconPath(), reporter_);
  EXPECT_EQ(lexicon.phones().size(), kFirstSpeechPhone + 39);
  EXPECT_EQ(Format(Restrict(lexicon, {"READ"})), "read R EH D\nread R IY D\n");
  EXPECT_EQ(Clean("Come in. It’s 21, Mr. Smith!", lexicon), "come in it's twenty one mr smith");
}

TEST_F(Lexicons, MatchTypedText) {
  const Lexicon lexicon = Of("THE CAT'S HUNGRY ISN'T IT 'TIS DOGS' A A. MR. X-RAY CAFE [LAUGH] 7");
  EXPECT_EQ(Clean("“The cat’s hungry, isn't it?”", lexicon), "THE CAT'S HUNGRY ISN'T IT");
  EXPECT_EQ(Clean("‘it’ — ’tis... (dogs’) \"Mr.\" A. a!", lexicon), "IT 'TIS DOGS' MR. A. A");
  EXPECT_EQ(Clean("x-ray, it—the,hungry-café isnt", lexicon), "X-RAY IT THE HUNGRY CAFE ISN'T");
  EXPECT_EQ(Clean("<s> it [noise] [laugh] [laugh]. </s>", lexicon), "IT [LAUGH] [LAUGH]");
  EXPECT_EQ(Clean("it [door slams], the [cat", lexicon), "IT THE CAT");
  EXPECT_EQ(Clean("well don't it's", Of("WE'LL DONT IT’S")), "WELL DONT IT’S");
  EXPECT_EQ(Clean("7 & 8, New.", lexicon), "7 AND EIGHT NEW");
  EXPECT_EQ(Clean("New 5% <b>x</b>", Of("old <b>x</b>")), "new five percent <b>x</b>");
  EXPECT_EQ(Clean("Well-known, isn’t it?", Lexicon()), "WELL KNOWN ISN'T IT");
}

TEST_F(Lexicons, GainMissingWordsFromTheirSpellingAndSaySoOnce) {
  Lexicon lexicon = Of("CAT");
  EXPECT_EQ(LookUp("Blat, cat, 3 blat banana", lexicon), (std::vector{2, 1, 3, 2, 4}));
  EXPECT_EQ(Format(lexicon), "CAT K\nBLAT B L AE T\nTHREE TH R IY\nBANANA B AH N AE N AH\n");
  ASSERT_EQ(reporter_.notes().size(), 3);
  EXPECT_EQ(reporter_.notes()[0],
            "text:4: \"BLAT\" is not in the lexicon; using B L AE T from its spelling");
}

TEST_F(Lexicons, StayAsTheyWereWhenARecordingIsSkipped) {
  Lexicon lexicon = Of("CAT");
  for (const char* typed : {"blat zoo", "кот", "b2b", "... [noise]"}) {
    EXPECT_FALSE(LookUp(typed, lexicon)) << typed;
    EXPECT_THAT(reporter_.notes().back(), HasSubstr("skipped"));
  }
  EXPECT_EQ(reporter_.notes().size(), 4);
  EXPECT_EQ(lexicon.size(), 2);
}

TEST(NumberWords, ReadsNumbersAloud) {
  const auto said = [](const char* text) { return Join(NumberWords(text), " "); };
  EXPECT_EQ(said("0"), "zero");
  EXPECT_EQ(said("110"), "one hundred ten");
  EXPECT_EQ(said("2,040,019"), "two million forty thousand nineteen");
  EXPECT_EQ(said("007"), "zero zero seven");
  EXPECT_EQ(said("3.05"), "three point zero five");
  for (const char* text : {"", "3rd", "1,5", "1.2.3"}) EXPECT_EQ(said(text), "");
}

}  // namespace
}  // namespace meant
