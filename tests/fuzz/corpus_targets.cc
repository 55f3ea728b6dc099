// Audio, and the text and tables of a corpus.
#include "fuzz/targets.h"
#include "meant/audio/live.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/corpus/feature_files.h"
#include "meant/corpus/htk_features.h"
#include "meant/corpus/htk_labels.h"
#include "meant/corpus/phrase_list.h"
#include "meant/graph/grammar.h"
#include "meant/language/arpa.h"
#include "meant/language/contrasts.h"
#include "meant/language/digits.h"
#include "meant/language/lexicon_reader.h"
#include "meant/language/ngram_estimate.h"
#include "meant/language/transcripts.h"
#include "meant/language/written.h"
#include "support/tones.h"

namespace meant::testing {
namespace {

using namespace std::string_literals;

Inputs AudioSeeds() {
  Inputs seeds;
  for (const auto& file :
       std::filesystem::directory_iterator(SourcePath("tests/fuzz/seeds/audio"))) {
    seeds.push_back(ReadFile(file.path()));
    if (IsAmong(file.path().filename().native(), "tone.wav tone.ogg tone.mp3"))
      seeds.push_back(seeds.back() + seeds.back());
  }
  return seeds;
}

void ReadLive(const std::string& bytes) {
  AudioStream stream = OpenLiveAudio(OpenForReading(AsFile(bytes)), "input");
  while (!stream.Read().empty()) {
  }
}

Inputs LiveSeeds() {
  return {ReadFile(SourcePath("tests/fuzz/seeds/audio/tone.wav")),
          ReadFile(SourcePath("tests/fuzz/seeds/audio/piped.wav"))};
}

void ReadLines(const std::string& bytes) {
  for (TextReader in(bytes, "input"); in.Next();) in.From(1);
}

const Inputs kTextSeeds{"\xEF\xBB\xBFone\ttwo\r\ncafe\xCC\x81\xC2\xA0three\r",
                        "caf\xE9 \x93quoted\x94\n", "\xFF\xFEo\0n\0e\0 \0=\xD8\x01\xDE\n\0"s,
                        "\0\0\xFE\xFF\0\0\0a\0\0\0\n"s,
                        "\x1F\x8B\x08\0\0\0\0\0\0\x03\x4B\xE4\x02\0\x07\xA1\xEA\xDD\x02\0\0\0"s};

/// Also cleans each line as a transcript.
void ReadTypedText(const std::string& bytes) {
  const Lexicon lexicon = OnePhoneWords();
  for (const Recording& line : ReadTranscripts(AsFile(bytes))) CleanWords(line.words, lexicon);
}

const Inputs kTranscriptSeeds{
    "one The cat’s hungry, isn't it?\ntwo [noise] $1,200.50 for 3 a-b & 20%\nthree\n"};

const Inputs kNistSeeds{"u A s 0.0 1.5 <o> yes no\nu B s 1.0 2.0 ignore_time_segment_in_scoring\n",
                        "yes no (u-1)\n(u-2)\n",
                        ";; note\nu 1 0.50 0.25 no 0.9\nu 1 0.00 0.50 yes\nv A 1 1 <sil>\n"};

void ReadLabels(const std::string& bytes) {
  TextReader in(bytes, "input");
  if (!ReadTimedLabels(in)) ReadTypedText(bytes);
}

const Inputs kLabelSeeds{
    "#!MLF!#\n\"*/u.lab\"\n0 100 y -3.5 yes\n100 200 "
    "sil\n///\nno\n.\n\"v.rec\"\ncaf\\303\\251\n.\n",
    "0 100 yes\n100 200 'no'\n"};

void ReadDirectory(const std::string& bytes) {
  DataOptions options;
  options.need_transcripts = true;
  ReadDataDirectory(AsFolder(WithoutSlashes(bytes), "data",
                             {"wav.scp", "text", "segments", "utt2spk", "spk2utt"}),
                    options, Silent());
}

const Inputs kDirectorySeeds{"a a.wav\nb \"b c.wav\"\n\fa yes\nb no\n\f\f\fspeaker a b\n",
                             "r r.wav\n\fa yes\nb no\n\fa r 0 1.5\nb r 1.5 -1\n\fa s\nb s\n"};

void ReadFolder(const std::string& bytes) {
  AsFile("x", "folder/a.wav");
  AsFile("x", "folder/b.wav");
  ReadDataDirectory(AsFolder(bytes, "folder", {"metadata.csv", "a.TextGrid", "metadata.jsonl"}),
                    {/*need_transcripts=*/true}, Silent());
}

const Inputs kFolderSeeds{"file_name,text,speaker\na.wav,\"Yes,\n\"\"no\"\"\",s\n",
                          "a|1|one\nb|No|\n",
                          "\f\"ooTextFile\"\n\"TextGrid\" 0 2 <exists> 1\nclass = \"IntervalTier\" "
                          "\"words\" 0 2 1 0 2 \"yes\"",
                          "\f\f{\"file_name\": \"a.wav\", \"text\": \"yes\"}\n"};

void ReadList(const std::string& bytes) {
  std::string last;
  for (const ListedPhrase& phrase : ReadPhraseList(AsFile(bytes, "list.csv"), Silent()))
    last = WithDigits(WrittenLike(SplitWords(phrase.text), last));
}

void ReadContrasts(const std::string& bytes) {
  const std::vector<std::string> words{"not", "one", "well", "unwell"};
  const Contrasts contrasts(AsFile(bytes), words);
  for (const auto& each : contrasts.Neighbours(words)) contrasts.Blurred(each);
}

const Inputs kContrastSeeds{
    "version 1\nnegation not\nprefixes un\nnumbers one two\neither well ill\n"};

const Inputs kListSeeds{"1. At 7:05pm\n(2) -$1.50 million\n• 2½ in 1984, 5-10 80s 3rd\n",
                        "sep=;\nn;phrase\n1;\"a;b\"\n"};

const Inputs kLexiconSeeds{";;; note\nREAD  R IY1 D\nREAD(2)  R EH1 D # past\n",
                           "the 1.0 dh ah\nthe 0.25 dh iy\n<unk> spn\n",
                           "été\t0.99\t0.1\t1.0\t1.0\te t e\n"};

void ReadGrammar(const std::string& bytes) {
  BuildGrammar(OnePhoneWords(), ReadArpa(AsFile(bytes)), Silent());
}

Inputs GrammarSeeds() {
  return {FormatArpa(EstimateNgrams({{"A", "B"}, {"B", "C", "<unk>"}}, {3, {}})),
          "made by hand\n\\data\\\nngram 1=3\n\\1-grams:\n-99 <s>\n-0.3 </s>\n-0.3 a\n\\end\\\n"};
}

Matrix Ramp() {
  Matrix matrix(9, 2);
  for (int row = 0; row < matrix.rows(); ++row) matrix(row, 1) = static_cast<float>(row);
  return matrix;
}

void ReadTable(const std::string& bytes) {
  AsFile(FormatArchiveEntry("a", Ramp(), KaldiForm::kBinary), "a.ark");
  ForEachFeatureMatrix(AsFile(WithoutSlashes(bytes)), [](const NamedMatrix&) {});
}

Inputs TableSeeds() {
  Inputs seeds{"a a.ark:2\nb a.ark:2[1:3,0:1]\n"};
  for (const KaldiForm form : {KaldiForm::kText, KaldiForm::kBinary, KaldiForm::kCompressed,
                               KaldiForm::kTwoBytes, KaldiForm::kOneByte}) {
    seeds.push_back(FormatArchiveEntry("a", Ramp(), form) + FormatArchiveEntry("b", Ramp(), form));
  }
  return seeds;
}

Inputs HtkSeeds() { return {FormatHtkFeatures(Ramp(), false), FormatHtkFeatures(Ramp(), true)}; }

const AddFuzzTarget kTargets[]{
    {"audio", {[](const std::string& bytes) { ReadAudio(AsFile(bytes)); }, AudioSeeds}},
    {"live-audio", {ReadLive, LiveSeeds}},
    {"text", {ReadLines, Just(kTextSeeds)}},
    {"transcripts", {ReadTypedText, Just(kTranscriptSeeds)}},
    {"trn-and-ctm", {ReadTypedText, Just(kNistSeeds)}},
    {"htk-labels", {ReadLabels, Just(kLabelSeeds)}},
    {"data-directory", {ReadDirectory, Just(kDirectorySeeds)}},
    {"audio-folder", {ReadFolder, Just(kFolderSeeds)}},
    {"phrase-list", {ReadList, Just(kListSeeds)}},
    {"contrasts", {ReadContrasts, Just(kContrastSeeds)}},
    {"lexicon",
     {[](const std::string& bytes) { ReadLexicon(AsFile(bytes), Silent()); }, Just(kLexiconSeeds)}},
    {"arpa", {ReadGrammar, GrammarSeeds}},
    {"kaldi-table", {ReadTable, TableSeeds}},
    {"htk-features", {ReadTable, HtkSeeds}}};

}  // namespace
}  // namespace meant::testing
