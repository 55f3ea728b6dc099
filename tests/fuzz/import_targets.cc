// What other recognisers write, and the profile that corrects it.
#include "fuzz/sections.h"
#include "meant/base/binary.h"
#include "meant/base/files.h"
#include "meant/import/correct_output.h"
#include "meant/import/output_files.h"
#include "meant/import/symbols.h"
#include "support/files.h"

namespace meant::testing {
namespace {

using namespace std::string_literals;

const auto kStoredProfile = Stored("import", "profile");

RecogniserOutput Read(const std::string& bytes) {
  OutputOptions options;
  options.symbols = {{0, "<blank>"}, {1, "t"}, {2, "iː"}};
  return ReadRecogniserOutput({AsFile(WithoutSlashes(bytes))}, options);
}

void Correct(const std::string& bytes) {
  static const auto profile = Load<CorrectionProfile>(kStoredProfile());
  CorrectOutput(profile, Read(bytes), kSpeaker, Silent());
}

const Inputs kJsonSeeds{
    R"({"partial": ""}{"segments": [{"text": "t", "score": NaN}]} {"nbest": [["t", -1]]})",
    R"({"id": "a", "text": "ˈtʰæp t͡ʃiː"})"
    "\n"
    R"({"id": "b", "nbest": [{"text": "tiː", "score": -1.5}, "kiː"]})",
    R"([{"audio_filepath": "a.wav", "alternatives": [{"transcript": "t", "confidence": 0.5}]}])"};

const Inputs kSubtitleSeeds{
    "1\n0:00:00,0 --> 0:00:01,0\n<u>t</u> &amp; (x)\n\n2\n0:00:01,0 --> 0:00:02,0\n{\\a}t\n",
    "WEBVTT\n\n00:00.000 --> 00:01.000\ntiː\n",
    "start,end,text\n0,1,\" t\"\n",
    "A title\nfile;prediction;text\na.wav;t;k\nb.wav;;t\n",
    "id\ttext\na\tt\n",
    "a.wav|t\n",
    "0.0\t1.0\t[[A]]t\n",
    "log\n[0:00.0 --> 0:01.0] t\n"};

const Inputs kSlfSeeds{
    "VERSION=1.0\nUTTERANCE=u\nlmscale=10 base=10\nN=3 L=3\nI=0 t=0 W=!NULL\nI=1 W=t v=2\nI=2\n"
    "J=0 S=0 E=1 a=-5 l=-1\nJ=1 S=1 E=2 W=\"iː\" a=-2\nJ=2 S=0 E=2 W=k p=0.1\n"};

Inputs LatticeSeeds() {
  return {"u\n0 1 1 0.5,2,1_1\n1 2 2 0,1,3\n0 2 2 4,1,\n2 0,0,\n\nv\n0 1 5 1 1,1\n1\n\n",
          ReadFile(SourcePath("tests/fuzz/seeds/lattices.ark"))};
}

Inputs PosteriorSeeds() {
  const std::string header = "{'descr': '<f4', 'fortran_order': False, 'shape': (4, 3), }\n";
  BinaryWriter values;
  for (int i = 0; i < 12; ++i) values.Float(i % 4 == 1 ? 0.5F : 0.25F);
  return {"\x93NUMPY\x01\0"s + static_cast<char>(header.size()) + '\0' + header + values.bytes(),
          "u [\n 0.1 0.8 0.1\n 0.7 0.1 0.2\n 0.1 0.1 0.8\n 0.9 0.05 0.05 ]\n"};
}

const Inputs kSymbolSeeds{"<eps> 0\nt 1\n#0 2\n", "<pad>\n\n|\nA\n", R"({"<pad>": 0, "a": 1})"};

void UseProfile(const std::string& bytes) {
  static const RecogniserOutput output = Read("u tæp tiː\n");
  const auto profile = Load<CorrectionProfile>(bytes);
  CorrectOutput(profile, output, profile.best, Silent());
}

const AddFuzzTarget kTargets[]{
    {"json", {Correct, Just(kJsonSeeds)}},
    {"subtitles", {Correct, Just(kSubtitleSeeds)}},
    {"slf", {Correct, Just(kSlfSeeds)}},
    {"kaldi-lattices", {Correct, LatticeSeeds}},
    {"posteriors", {Correct, PosteriorSeeds}},
    {"symbols", {[](const std::string& bytes) { ReadSymbols(AsFile(bytes)); }, Just(kSymbolSeeds)}},
    {"correction-profile", BySection(kStoredProfile, UseProfile)}};

}  // namespace
}  // namespace meant::testing
