#include <gmock/gmock.h>

#include <cmath>
#include <cstdint>
#include <map>

#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/corpus/kaldi_archive.h"
#include "meant/corpus/npy.h"
#include "meant/import/ctc.h"
#include "meant/import/output_files.h"
#include "meant/import/spell_out.h"
#include "meant/import/symbols.h"
#include "meant/language/ipa.h"
#include "meant/search/n_best.h"
#include "support/files.h"
#include "support/messages.h"

namespace meant {
namespace {

using namespace std::string_literals;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// Every string of a lattice, by `name`, with its least acoustic cost.
template <typename Name>
std::map<std::string, double> Strings(Lattice lattice, const Name& name) {
  for (LatticeArc& arc : lattice.arcs) arc = {arc.from, arc.to, 0, arc.phone, 0, arc.acoustic_cost};
  std::map<std::string, double> strings;
  for (const WordString& string : NBest(lattice, {1, 0}, 1000)) {
    std::vector<std::string> names;
    for (const int label : string.words) names.push_back(name(label));
    strings.emplace(Join(names, " "), string.acoustic_cost);
  }
  return strings;
}

RecogniserOutput Read(const std::string& bytes, const OutputOptions& options = {},
                      const std::string& name = "out") {
  return ReadRecogniserOutput({testing::TemporaryFolder().Write(name, bytes)}, options);
}

/// "id: OWN WORDS; " for each utterance.
std::string Own(const RecogniserOutput& output) {
  std::string text;
  for (int index = 0; index < Size(output.utterances); ++index) {
    text += output.utterances[index].id + ": " + Join(OwnWords(output, index, {}), " ") + "; ";
  }
  return text;
}

std::map<std::string, double> Labelled(const RecogniserOutput& output) {
  return Strings(output.utterances.at(0).lattice, [&](int label) { return output.labels[label]; });
}

auto Costs(const std::string& text, double cost) {
  return ::testing::Pair(text, ::testing::DoubleNear(cost, 1e-3));
}

TEST(RecogniserOutput, IsToldByItsContent) {
  const OutputOptions numbered{{{0, "<eps>"}, {1, "no"}, {2, "thanks"}}, {}, false};
  for (
      const std::string& form : {
          "a no thanks\nb\n"s,
          "a 1 2\nb\n"s,
          "no thanks (a -1053)\n (b -12)\n"s,
          "{\"id\": \"a\", \"text\": \" No,\\nthanks [door slams].\"}\n{\"id\": \"b\", \"text\": \"\"}"s,
          "[\n {\"audio_filepath\": \"/x/a.wav\", \"text\": \"yes\", \"pred_text\": \"no "
          "thanks\"},\n"
          " {\"key\": \"b\", \"nbest\": [\"\", \"oh\"]}\n]"s,
          "a\n0 1 1 0,1,\n1 2 2 0,1,\n2\n\nb\n0\n"s,
          "a\n0 1 1\n1 2 2\n2\n\nb\n0\n"s,
          "# made by hand\nU=a.mfc\nN=3 L=2\nI=0 W=!SENT_START\nJ=0 S=0 E=1 W=no(2)\n"
          "J=1 S=1 E=2 W=thanks\nU=b\nN=1 L=0\nI=0 W=<sil>\n"s,
      }) {
    EXPECT_EQ(Own(Read(form, numbered)), "a: NO THANKS; b: ; ") << form;
  }
  EXPECT_EQ(Own(Read("a 1 0.1 0.2 no 0.9\na 1 0.4 0.3 thanks 0.5\n")), "a: NO THANKS; ");
  EXPECT_EQ(Own(Read("7\n8 call 9 at 10:30\n")), "7: ; 8: CALL NINE AT TEN THIRTY; ");
}

TEST(RecogniserOutput, InAFolderIsItsRichestKindOfFile) {
  const testing::TemporaryFolder folder;
  folder.Write("take 1.txt", "plain\ntext");
  folder.Write("take 1.srt", "1\n");
  EXPECT_EQ(Own(ReadRecogniserOutput({folder.Path()})), "take_1: PLAIN TEXT; ");
  folder.Write("b.2.wav.json", R"({"text": " Two.", "segments": [{"id": 0, "text": "x"}]})");
  folder.Write("a.json", "{\n\"text\": \"One\"\n}");
  EXPECT_EQ(Own(ReadRecogniserOutput({folder.Path()})), "a: ONE; b.2: TWO; ");
}

TEST(NBestLists, CostWhatTheirScoresOrElseTheirRanksSay) {
  const RecogniserOutput scored = Read(
      R"({"id": 1, "alternatives": [{"text": "x", "score": -9}, {"text": "y", "score": -7}]})");
  EXPECT_THAT(Labelled(scored), ElementsAre(Costs("x", 0), Costs("y", -2)));
  EXPECT_EQ(Own(scored), "1: X; ");
  EXPECT_THAT(Labelled(Read(R"({"id": 1, "alternatives": [{"text": "x", "probability": 0.8},)"
                            R"({"text": "y", "probability": 0.2}]})")),
              ElementsAre(Costs("x", 0), Costs("y", std::log(4))));
  const RecogniserOutput ranked = Read("a-b-10 z\na-b-1 x\na-b-2 y\n", {{}, {}, true});
  EXPECT_THAT(Labelled(ranked),
              ElementsAre(Costs("x", 0), Costs("y", std::log(2)), Costs("z", std::log(3))));
  EXPECT_EQ(Own(ranked), "a-b: X; ");
}

TEST(RecogniserOutput, NamesThePlaceAndTheFault) {
  const std::map<std::string, std::string> faults{
      {"", "there is no utterance"},
      {"a\n0 1 5 0,1,\n1\n", "give their symbol table with --symbols"},
      {"a [\n 0.5 0.5 ]\n", "give their list of tokens with --symbols"},
      {"{\"id\": 1, \"text\": \"\"}\n\n{\"id\": 2, \"text\": }\n", "out:3: not JSON"},
      {"{\n\"id\": 1,\n\n\"text\" \"\"}", "out:4: not JSON"},
      {"{\"id\": 1, \"text\": \"\"}\n{\"text\": \"\"}\n", "out:2: expected an \"id\""},
      {"{\"id\": 1, \"text\": \"\"}\n{\"id\": 1, \"text\": \"\"}\n", "out:2: \"1\" came already"},
      {"[{\"text\": \"a\"}, {\"text\": \"b\"}]", "out, item 1: expected an \"id\""},
      {"{\"id\": 1, \"words\": []}", "expected a \"text\""},
      {"```json\n{\"id\": 1, \"text\": \"a\"}\n```\n", "out:1: not JSON"},
      {"{\"id\": 1e999}", "out of range"}};
  for (const auto& fault : faults) EXPECT_ERROR(Read(fault.first), fault.second);
  EXPECT_ERROR(Read("a\n0 1 5 0,1,\n1\n", {{{1, "x"}}, {}, false}), "out:2: label 5 is not in");
  EXPECT_ERROR(Read("a x\n", {{}, {}, true}), "out:1: \"a\" does not end in a rank");
}

TEST(Symbols, AreTheSameInEveryForm) {
  const Symbols expected{{0, "[PAD]"}, {1, " "}, {2, "7"}, {3, "[UNK]"}};
  for (const char* form :
       {"[PAD] 0\n  1\n[UNK] 3\n7 2\n", "[PAD]\n \n7\n[UNK]\n",
        R"({"7": 2, "[PAD]": 0, " ": 1, "[UNK]": 3})", R"(["[PAD]", " ", "7", "[UNK]"])"}) {
    EXPECT_EQ(ReadSymbols(testing::TemporaryFolder().Write("tokens", form)), expected) << form;
  }
  EXPECT_ERROR(ReadSymbols(testing::TemporaryFolder().Write("tokens", "a 1\nb 1\n")),
               "tokens:2: number 1 has a symbol already");
}

std::string Npy(const std::string& type, const std::string& shape, const std::string& data,
                const std::string& by_columns = "False") {
  const std::string header =
      "{'descr': '" + type + "', 'fortran_order': " + by_columns + ", 'shape': " + shape + ", }\n";
  return "\x93NUMPY\x01\x00"s + static_cast<char>(header.size()) + '\0' + header + data;
}

template <typename T>
std::string Raw(const std::vector<T>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

Matrix FromNpy(const std::string& bytes) {
  const testing::TemporaryFolder folder;
  ByteStream in(folder.Write("x.npy", bytes));
  return ReadNpy(in);
}

TEST(Npy, IsTheSameInEveryTypeAndLayout) {
  const std::vector<float> values{1, -2, 0.5, 0, 65504, 0x1p-24F};
  Matrix expected(2, 3);
  std::copy(values.begin(), values.end(), expected.data());
  EXPECT_EQ(FromNpy(Npy("<f4", "(2, 3)", Raw(values))), expected);
  EXPECT_EQ(FromNpy(Npy("<f8", "(1, 2, 3)", Raw<double>({1, 0, -2, 65504, 0.5, 0x1p-24}), "True")),
            expected);
  EXPECT_EQ(FromNpy(Npy(">f2", "(2, 1, 3)", "\x3C\0\xC0\0\x38\0\0\0\x7B\xFF\0\x01"s)), expected);
}

TEST(Npy, RefusesWhatIsNotOneMatrixOfFloats) {
  EXPECT_ERROR(FromNpy(Npy("<i8", "(1, 1)", "")), "holds \"<i8\", not floats");
  EXPECT_ERROR(FromNpy(Npy("|O", "(1, 1)", "")), "not floats");
  EXPECT_ERROR(FromNpy(Npy("<f4", "(2, 3, 4)", "")), "is not that of one matrix");
  EXPECT_ERROR(FromNpy(Npy("<f4", "(2000000000, 2000000000)", "")), "larger than the limit");
  EXPECT_ERROR(FromNpy(Npy("<f4", "(20000, 20000)", "1234")), "cut short");
}

const Symbols kTokens{{0, "a"}, {1, "<blk>"}, {2, "b"}};

std::map<std::string, double> CtcStrings(const Matrix& matrix, const Symbols& tokens = kTokens) {
  const CtcPosteriors posteriors(matrix, tokens, "x");
  return Strings(posteriors.Tokens(), [&](int label) { return posteriors.Name(label); });
}

TEST(Ctc, GivesEachStringTheCostOfItsBestAlignmentFromAnyKindOfScore) {
  constexpr int kFrames = 5;
  Matrix probabilities(kFrames, 3), logs(kFrames, 3), logits(3, kFrames);
  for (int frame = 0; frame < kFrames; ++frame) {
    const auto odds = [&](int token) {
      return 1.0F + static_cast<float>((7 * frame + 5 * token * token) % 9);
    };
    for (int token = 0; token < 3; ++token) {
      probabilities(frame, token) = odds(token) / (odds(0) + odds(1) + odds(2));
      logs(frame, token) = std::log(probabilities(frame, token));
      logits(token, frame) = logs(frame, token) + 3 * static_cast<float>(frame);
    }
  }
  std::map<std::string, double> expected;
  for (int path = 0; path < 243; ++path) {
    std::vector<std::string> names;
    double cost = 0;
    for (int frame = 0, rest = path, before = 1; frame < kFrames; ++frame, rest /= 3) {
      if (rest % 3 != 1 && rest % 3 != before) names.push_back(kTokens.at(rest % 3));
      cost -= logs(frame, before = rest % 3);
    }
    double& least = expected.try_emplace(Join(names, " "), cost).first->second;
    least = std::min(least, cost);
  }
  for (const Matrix& matrix : {probabilities, logs, logits}) {
    const auto strings = CtcStrings(matrix);
    ASSERT_EQ(strings.size(), expected.size());
    for (const auto& [text, cost] : expected) EXPECT_NEAR(strings.at(text), cost, 1e-4) << text;
  }
}

Matrix Certain(const std::vector<int>& tokens, int columns) {
  Matrix matrix(Size(tokens), columns);
  for (int frame = 0; frame < Size(tokens); ++frame) matrix(frame, tokens[frame]) = 1;
  return matrix;
}

TEST(Ctc, FindsTheBlankOrSaysThatItCannot) {
  const Matrix matrix = Certain({0, 0, 2, 0, 1, 1, 2}, 3);
  EXPECT_THAT(CtcStrings(matrix, {{0, "a"}, {1, "b"}}), ElementsAre(Costs("a a b", 0)));
  EXPECT_THAT(CtcStrings(matrix, {{1, "a"}, {2, "b"}}), ElementsAre(Costs("b a b", 0)));
  EXPECT_THAT(CtcStrings(matrix, {{0, "<eps>"}, {1, "<blk>"}, {2, "b"}, {3, "#0"}}),
              ElementsAre(Costs("<eps> b <eps> b", 0)));
  EXPECT_ERROR(CtcStrings(matrix, {{0, "a"}, {1, "b"}, {2, "c"}}),
               "none of the tokens is the blank");
  EXPECT_ERROR(CtcStrings(matrix, {{0, "a"}}), "a 7 by 3 matrix does not fit a list of 1 token");
  EXPECT_ERROR(CtcStrings(Matrix(1, 3, NAN)), "x: frame 1 holds nan");
}

TEST(Ctc, JoinsLettersAndPiecesIntoWords) {
  const Matrix matrix = Certain({1, 2, 2, 0, 2, 3, 1}, 4);
  const std::string npy = Npy("<f4", "(7, 4)", Raw<float>({matrix.data(), matrix.data() + 28}));
  const OutputOptions letters{{{0, "<pad>"}, {1, "T"}, {2, "O"}, {3, "|"}}, {}, false};
  EXPECT_EQ(Own(Read(npy, letters, "u.npy")), "u: TOO T; ");
  const OutputOptions pieces{{{0, "<blk>"}, {1, "▁he"}, {2, "l"}, {3, "o"}}, {}, false};
  for (const KaldiForm form : {KaldiForm::kText, KaldiForm::kBinary, KaldiForm::kCompressed}) {
    EXPECT_EQ(Own(Read(FormatArchiveEntry("u", matrix, form), pieces)), "u: HELLO HE; ");
  }
}

TEST(Ipa, IsSplitTheSameHoweverItIsSpacedTiedOrStressed) {
  for (const char* text : {"ˈt͡ʃaɪ.nə ˌgiːkʰ", "tʃ aɪ n ə ɡ iː kʰ", "/'ʧa͜ɪnəgi:kʰ/"}) {
    EXPECT_THAT(SplitIpa(text), ElementsAre("tʃ", "aɪ", "n", "ə", "ɡ", "iː", "kʰ")) << text;
  }
  EXPECT_THAT(SplitIpa("t ʃ ts t͡s a\u0303˥˩ n̩"), ElementsAre("t", "ʃ", "t", "s", "ts", "ã˥˩", "n̩"));
  const std::map<std::string, std::string> nearest{{"iː", "IY"}, {"tʃʰ", "CH"}, {"ã", "AA"},
                                                   {"ç", "HH"},  {"j", "Y"},    {"ǂ", ""}};
  for (const auto& [ipa, arpabet] : nearest) EXPECT_EQ(NearestArpabet(ipa), arpabet);
}

Lexicon SmallLexicon() {
  Lexicon lexicon(PhoneSet({"AE", "AH", "DH", "IY", "K", "T"}));
  lexicon.Add("THE", {{4, 3}});
  lexicon.Add("THE", {{4, 5}});
  lexicon.Add("CAT", {{6, 2, 7}});
  return lexicon;
}

/// The ways in which `later` is heard, after enrolling on `first`.
std::vector<std::string> Heard(const std::string& first, const std::string& later,
                               Reporter& reporter) {
  const Alphabet alphabet = ChooseAlphabet(Read(first), {}, SmallLexicon(), {});
  std::vector<std::string> ways;
  for (const auto& way : Strings(SpellOut(Read(later), alphabet, reporter).at(0),
                                 [&](Phone phone) { return alphabet.phones().Name(phone); })) {
    ways.push_back(way.first);
  }
  return ways;
}

TEST(SpellOut, SaysWordsByTheLexiconAndThenInEnglish) {
  testing::NoteCollector notes;
  EXPECT_THAT(Heard("u a cat", "v <s> The 2 猫!", notes), ElementsAre("DH AH T UW", "DH IY T UW"));
  EXPECT_THAT(notes.notes(),
              ElementsAre(HasSubstr("left out 1 word of the recogniser's (\"猫\")")));
}

TEST(SpellOut, TakesPhonesOfAnySetAndThoseThatEnrolmentLacked) {
  testing::NoteCollector notes;
  EXPECT_THAT(Heard("u dh ah0 k", "v SIL_S DH_B k-ae+t IY1 <UNK>", notes), ElementsAre("DH AE IY"));
  EXPECT_THAT(Heard("u ðəˈkʰɛt", "v ðiː ˈkʰæt", notes), ElementsAre("ð i kʰ æ t"));
  EXPECT_THAT(notes.notes(), ElementsAre());
  EXPECT_THAT(Heard("u p1 p2 p3", "v p3 p4 p1", notes), ElementsAre("p3 p1"));
  EXPECT_THAT(notes.notes(), ElementsAre(HasSubstr("left out 1 phone")));
}

TEST(RecogniserOutput, OfKaldiKeepsItsBestPhones) {
  MEANT_SKIP_WITHOUT_SHARED();
  const RecogniserOutput output =
      ReadRecogniserOutput({testing::SharedPath("interop/phone_lats.txt.ark")},
                           {ReadSymbols(testing::SharedPath("interop/phones.txt")), {}, false});
  EXPECT_EQ(Own(output),
            Own(ReadRecogniserOutput({testing::SharedPath("interop/phone_lats.best.txt")})));
  EXPECT_EQ(ChooseAlphabet(output, {}, SmallLexicon(), {}).units, Units::kPhones);
}

TEST(RecogniserOutput, OfOneRecordingIsTheSameAsEachToolWritesIt) {
  const std::vector<std::pair<const char*, const char*>> forms{
      {"u.wav.json",
       R"({"systeminfo": "", "transcription": [{"text": " No,"}, {"text": " th"}, {"text": "anks. No."}]})"},
      {"u.json",
       R"({"segments": [{"text": "No, thanks.", "score": NaN}, {"text": "No."}], "word_segments": []})"},
      {"u.json",
       "{\"partial\": \"no\"}\n{\n\"text\": \"no thanks\"\n}{\"alternatives\": [{\"text\": "
       "\"no\"}, {\"text\": \"oh\"}]}\n{\"text\": \"\"}"},
      {"u.json", R"([{"start": 0, "text": "No thanks"}, {"start": 1, "text": "no"}])"},
      {"m.json",
       R"({"audio_filepath": "/d/u.MOV", "nbest": [["no thanks no", -1], ["oh", -Infinity]]})"},
      {"u.srt",
       "1\n00:00:00,000 --> 00:00:01,000\n[SPEAKER_00]: No,\n<i>thanks</i>.\n\n2\n00:00:01,000 --> "
       "00:00:02,000\nNo.\n"},
      {"u.vtt",
       "WEBVTT\n\nNOTE a b\n\ncue\n00:00.000 --> 00:01.000 align:start\n<u>No</u> "
       "thanks\n\n00:01.000 --> 00:01.100\nNo thanks\n\n"
       "00:01.100 --> 00:02.000\nNo <u>thanks</u>\n\n00:02.000 --> 00:03.000\n<v Anna><u>No</u>\n"},
      {"u.tsv", "start\tend\ttext\n0\t1\t\"No, thanks.\n1\t2\t\n2\t3\tNo.\n"},
      {"u.wav.csv", "start,end,speaker,text\n0,1,0,\" No, \"\"thanks\"\".\"\n1,2,1,\" No.\"\n"},
      {"u.csv", "Monday's run\n\"Text\"; End ;Start;Notes;\nNo, thanks.;1;0;odd;\nNo.;2;1;;\n"},
      {"u.csv", "sep=,\nid,seek,start,end,text\n0,0,0,1,No, thanks.\n1,0,1,2,No.\n"},
      {"all.tsv", "file\tstart\tend\ttext\nd/u.wav\t0\t1\tNo thanks\nd/u.wav\t1\t2\tno\n"},
      {"all.csv", "path,sentence,prediction\nd/u.wav,Oh.,\"No, thanks. No.\"\n"},
      {"u.json", R"({"text": "\u001b[32mNo thanks\u001b[0m\nno"})"},
      {"all.csv", "d/u.wav,No, thanks. No.\n"},
      {"all.txt", "u.mp3|No thanks no|0.9\n"},
      {"u.json",
       "{\"systeminfo\": \"\", \"transcription\": [{\"text\": \"♪ No thanks no\", \"tokens\": [\n"
       "{\"text\": \"\xE2\x99\"},\n{\"text\": \"\x81\"}]}]}"},
      {"u.srt", "1\n0:00:00,000-->0:00:01,000\nNo thanks\n2\n0:00:01,000-->0:00:02,000\nno\n"},
      {"u.aud", "0.0\t1.5\t[[SPEAKER_00]]No thanks.\n1.5\t2.0\t[[SPEAKER_01]]No.\n"},
      {"u.txt",
       "Detected language: English\n[00:00.000 --> 00:02.000]  No, thanks. No.\ntotal time = 9 "
       "ms\n"},
      {"text", "u ĠNo Ġth anks Ġno"},
      {"text", "u N O | T H A N K S | N O |"},
      {"u.txt", "No, thanks. (door closes) *coughs* ♪♪\n[BLANK_AUDIO]\n>> No.<|endoftext|>\n"},
      {"u.txt",
       "[00:00:00.000 --> 00:00:02.000]  No, thanks.\n[00:00:02.000 --> 00:00:03.000]  No.\n"},
      {"u.wav.txt", "no thanks no"},
      {"u.rec", "0 1 sil -5\n1 2 no -9\n2 3 thanks -9\n3 9000000 no -9\n"},
      {"text", "u ▁no ▁th anks ▁no"},
      {"heard.txt", "u No th ##anks n@@ o"},
      {"u.lat",
       "N=4 L=3\nI=0\nJ=0 S=0 E=1 W=no v=0.000000\nJ=1 S=1 E=2 W=thanks v=0.000000\nJ=2 S=2 E=3 "
       "W=no v=1\n"}};
  for (const auto& [name, bytes] : forms)
    EXPECT_EQ(Own(Read(bytes, {}, name)), "u: NO THANKS NO; ") << bytes;
}

TEST(RecogniserOutput, DoesNotTakePythonsPrintedDictionaryForWords) {
  EXPECT_ERROR(Read("{'text': 'open the door'}\n"), "out:1: not JSON");
}

TEST(RecogniserOutput, IsToldByAHeadThatMayEndInsideACharacter) {
  const std::string first = "a " + std::string((1 << 16) - 6, 'x') + "\n";
  for (const char* letter : {"é", "ʃ", "…", "Ł"})
    EXPECT_EQ(Read(first + "b " + letter + "\n").utterances.size(), 2U) << letter;
}

TEST(RecogniserOutput, HasAnUtteranceInEachRowOfATableWithNoTimes) {
  EXPECT_EQ(Own(Read("ID,Text\nmy a,Yes\nb,\nc,\"No, no\"\n")), "my_a: YES; b: ; c: NO NO; ");
  EXPECT_EQ(Own(Read("start\tend\ttext\n", {}, "quiet.tsv")), "quiet: ; ");
  EXPECT_ERROR(Read("id,text\na,Yes\na,No\n"), "out:3: \"a\" came already");
  EXPECT_ERROR(Read("id,text\na,Yes\n,No\n"), "out:3: this row names no recording");
  EXPECT_ERROR(Read("start,end,said\n0,1,Yes\n"), "no column has the heading \"text\"");
}

TEST(RecogniserOutput, KeepsIdsThatLookLikeWordsAndTellsPartsOfAFileApart) {
  EXPECT_EQ(Own(Read("Take1 Yes.\nTake2 No.\n", {}, "heard.txt")), "Take1: YES; Take2: NO; ");
  EXPECT_THAT(Read("open the door\n", {}, "heard.txt").doubts,
              ElementsAre(HasSubstr("took \"open\" for an id")));
  EXPECT_EQ(Own(Read(R"({"audio_filepath": "a.wav", "offset": 0, "text": "x"})"
                     "\n"
                     R"({"audio_filepath": "a.wav", "offset": 2.5, "text": "y"})"
                     "\n"
                     R"({"audio_filepath": "b.wav", "offset": 1, "text": "z"})")),
            "a-0.00: X; a-2.50: Y; b: Z; ");
}

std::string Spelt(const Matrix& matrix, const std::string& vocabulary) {
  return Own(OutputOf(
      {matrix}, {ReadSymbols(testing::TemporaryFolder().Write("vocab", vocabulary)), {}, false}));
}

TEST(Ctc, TakesTheVocabulariesOfHuggingFaceAndNemo) {
  const std::string letters = R"({"a": 0, "b": 1, "c": 2, "|": 3, "[UNK]": 4, "[PAD]": 5})";
  const std::vector<int> frames{5, 2, 0, 5, 1, 3, 0, 5};
  for (const std::string& vocabulary : {letters, R"({"deu": {}, "eng": )" + letters + "}",
                                        R"({"model": {"vocab": )" + letters + "}}"}) {
    for (const int columns : {6, 7, 8})
      EXPECT_EQ(Spelt(Certain(frames, columns), vocabulary), "1: CAB A; ") << columns;
  }
  // Eight frames could as well be six tokens and two added ones.
  const Matrix upright = Certain(frames, 6);
  Matrix on_its_side(6, 8);
  for (int n = 0; n < 48; ++n) on_its_side(n % 6, n / 6) = upright(n / 6, n % 6);
  EXPECT_EQ(Spelt(on_its_side, letters), "1: CAB A; ");
  EXPECT_EQ(Spelt(Certain({5, 2, 5, 3, 4, 5, 5, 5, 5}, 6), "[PAD]\n[UNK]\nthe\ndo\n##or\n"),
            "1: THE DOOR; ");
  EXPECT_EQ(Spelt(Certain({7, 1, 7, 2, 3, 7, 7, 7, 7, 7, 7}, 8), "the\ndo\n##or\na\nb\nc\n"),
            "1: THE DOOR; ");
}

}  // namespace
}  // namespace meant
