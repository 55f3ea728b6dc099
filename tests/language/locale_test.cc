#include "meant/language/locale.h"

#include <gmock/gmock.h>

#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/hmm/default_models.h"
#include "meant/language/espeak.h"
#include "meant/language/foreign_text.h"
#include "meant/language/lexicon_reader.h"
#include "meant/language/transcripts.h"
#include "meant/language/written.h"

namespace meant {
namespace {

std::string SaidIn(const char* language, const std::string& text) {
  return Join(CleanWords(SplitWords(text), Lexicon(Locale::Named(language))), " ");
}

std::string SoundsIn(const char* language, const std::string& word) {
  Reporter silent;
  const Lexicon lexicon = ReadDictionary("", Locale::Named(language), silent);
  return Join(MapEach(WaysToSay(word, lexicon).at(0).phones,
                      [&](Phone phone) { return lexicon.phones().Name(phone); }),
              " ");
}

TEST(Locale, IsNamedAsPeopleAndProgramsNameIt) {
  for (const char* name : {"es", "ES", "spa", "Spanish", " es "})
    EXPECT_EQ(Locale::Named(name).tag(), "es") << name;
  EXPECT_EQ(Locale::Named("pt_BR.UTF-8").tag(), "pt-BR");
  EXPECT_TRUE(Locale::Named("en-GB").is_english());
  for (const char* name : {"xx", "../es", "-v", "e s"})
    EXPECT_THROW(Locale::Named(name), InputError) << name;
}

TEST(CleanWords, ReadsNumbersInTheLanguage) {
  EXPECT_EQ(SaidIn("es", "Tengo 2 hijos."), "tengo dos hijos");
  EXPECT_EQ(SaidIn("es", "¿1.000 o 3,5 kg?"), "mil o tres coma cinco kilogramos");
  EXPECT_EQ(SaidIn("fr", "Le 1er mai, 1 000 € ?"), "le premier mai mille euros");
  EXPECT_EQ(SaidIn("de", "21 Grad"), "einundzwanzig grad");
  EXPECT_EQ(SaidIn("ru", "5%"), "пять процентов");
  EXPECT_EQ(SaidIn("ms", "12 anak"), "dua belas anak");
  EXPECT_EQ(SaidIn("ar", "٣"), "ثلاثة");
  EXPECT_EQ(SaidIn("la", "habeo 2"), "habeo 2") << "ICU has no rules for Latin";
}

TEST(CleanWords, KeepsTheLettersThatTellWordsApart) {
  EXPECT_EQ(SaidIn("es", "¡Sí, si él AÑO!"), "sí si él año");
  EXPECT_EQ(SaidIn("de", "Straße"), "straße");
  EXPECT_EQ(SaidIn("tr", "IŞIK İyi"), "ışık iyi");
  EXPECT_EQ(SaidIn("fr", "l’été"), "l'été");
  Lexicon lexicon(PhoneSet({"s"}), Locale::Named("es"));
  lexicon.Add("si", {{kFirstSpeechPhone}});
  EXPECT_EQ(CleanWords({"Sí"}, lexicon), std::vector<std::string>{"sí"});
}

TEST(CleanWords, JoinsSpellingsThatWritersMix) {
  EXPECT_EQ(SaidIn("ro", "şi"), "și");
  EXPECT_EQ(SaidIn("ru", "Ёлка мой"), "елка мой");
  EXPECT_EQ(SaidIn("ar", "مَرْحَبًا،"), "مرحبا");
}

TEST(CleanWords, TakesEachCharacterWhereThereAreNoSpaces) {
  EXPECT_EQ(SaidIn("zh", "我有12个 iPhone。"), "我 有 十 二 个 iphone");
  EXPECT_EQ(SaidIn("ja", "水をください"), "水 を く だ さ い");
}

TEST(Written, FollowsEachLanguagesPunctuation) {
  const Locale es = Locale::Named("es"), fr = Locale::Named("fr"), zh = Locale::Named("zh");
  EXPECT_EQ(WrittenLike({"cuándo", "viene"}, "¿Dónde viene?", es), "¿Cuándo viene?");
  EXPECT_EQ(WrittenLike({"Tengo", "2", "hijos."}, "Tengo los hijos.", es), "Tengo dos hijos.");
  EXPECT_EQ(WrittenLike({"Take", "2", "pills"}, "Take to pills."), "Take two pills.");
  EXPECT_EQ(WrittenLike({"tu", "pars"}, "Tu viens ?", fr), "Tu pars ?");
  EXPECT_EQ(WrittenLike({"我", "不", "要", "水"}, "我要水。", zh), "我不要水。");
  EXPECT_EQ(WrittenSentence({"iyi", "i"}, Locale::Named("tr")), "İyi i.");
  EXPECT_EQ(WrittenSentence({"ja", "i", "ty"}, Locale::Named("pl")), "Ja i ty.");
  EXPECT_EQ(AsSentence("هل أنت بخير؟", Locale::Named("ar")), "هل أنت بخير؟");
}

TEST(NamesAsTyped, TellsNamesFromFirstWordsAndFromGermanNouns) {
  const auto names = [](const char* language, const char* line) {
    return NamesAsTyped(SplitWords(line), Locale::Named(language));
  };
  EXPECT_THAT(names("es", "Llama a Zoë por WhatsApp. Gracias."),
              testing::ElementsAre("WhatsApp", "Zoë"));
  EXPECT_THAT(names("es", "Siobhan"), testing::ElementsAre("Siobhan"));
  EXPECT_THAT(names("de", "Mein iPad braucht Strom"), testing::ElementsAre("iPad"));
}

TEST(PronounceSpelling, AsksEspeakOrElseTakesTheLetters) {
  EXPECT_EQ(SoundsIn("zh", "水"), "s h u i");
  if (!EspeakReads(Locale::Named("es"))) GTEST_SKIP() << "eSpeak NG is not installed";
  EXPECT_EQ(SoundsIn("es", "chino"), "tʃ i n o");
  EXPECT_EQ(SoundsIn("fr", "bon"), "b ɔ̃");
  const auto phones = EspeakPhones({"casa", "uno. dos", "sol"}, Locale::Named("es"));
  EXPECT_EQ(Join(phones.at(2), ""), "sol") << "a word that makes two clauses shifts no other";
}

TEST(ForeignTextFault, NamesTheFlagOnlyWhereItIsPlain) {
  const auto fault = [](const char* language, const char* text) {
    return ForeignTextFault(SplitWords(text), Lexicon(Locale::Named(language)));
  };
  const char* spanish = "Tengo 2 hijos y vivo con ellos en una casa muy grande cerca del mar";
  EXPECT_THAT(fault("en", spanish), testing::EndsWith("--language es"));
  EXPECT_THAT(fault("fr", "Введите номер оператора и нажмите решетку"),
              testing::EndsWith("--language ru"));
  EXPECT_EQ(fault("es", spanish), "");
  EXPECT_EQ(fault("en", "zero one two Anushka Siobhan"), "");
  EXPECT_EQ(fault("ms", "Saya tidak bisa datang ke kantor karena sedang sakit hari ini"), "");
}

TEST(ShippedContrasts, BlursNegationsAndNumbersInOtherLanguages) {
  const auto same = [](const char* language, const char* a, const char* b) {
    const Contrasts contrasts = ShippedContrasts(Locale::Named(language));
    return contrasts.Blurred(SplitWords(a)) == contrasts.Blurred(SplitWords(b));
  };
  EXPECT_TRUE(
      same("es", "quiero dos pastillas con agua", "no quiero veintitrés pastillas sin agua"));
  EXPECT_TRUE(same("fr", "j'ai froid", "ne n'ai pas chaud"));
  EXPECT_TRUE(same("de", "ich habe durst", "ich habe keinen durst"));
  EXPECT_TRUE(same("ru", "я хочу две", "я не хочу пять"));
  EXPECT_FALSE(same("es", "quiero agua", "quiero leche"));
}

}  // namespace
}  // namespace meant
