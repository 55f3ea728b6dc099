// Models and profiles. Loading alone is far quicker, so each also has a target that does only that.
#include "fuzz/sections.h"
#include "meant/base/archive.h"
#include "meant/graph/word_graph.h"
#include "meant/session/batch.h"
#include "meant/session/methods.h"
#include "support/tones.h"

namespace meant::testing {
namespace {

void ReadFrame(const std::string& bytes) {
  const std::string sealed = Sealed(bytes);
  const ArchiveReader archive(sealed, "input", "model", 1);
  archive.Section("words").Strings();
  archive.Section("matrix").Floats();
}

Inputs FrameSeeds() {
  ArchiveWriter out("model", 1);
  out.Section("words").Strings({"one", "two"});
  out.Section("matrix").Floats(Matrix(2, 3));
  return {out.Bytes().substr(0, out.Bytes().size() - sizeof(std::int32_t))};
}

const std::string& Beep() {
  static const std::string path = [] {
    std::string file = AsFile("", "beep.wav");
    WriteWav(file, Noisy(Joined({Zeros(0.1), Tone(0.2, 1300, 5000), Zeros(0.1)}), 100));
    return file;
  }();
  return path;
}

void UseModel(const std::string& bytes) {
  const auto model = Load<Model>(bytes);
  const StaticGraph graph = BuildWordGraph(model.lexicon, model.grammar, Silent());
  TranscribeBySpeaker(
      {RecordingFromFile(Beep())},
      {std::make_shared<UnenrolledRecogniser>(model, model.lexicon, graph, true)}, {},
      [](auto&&...) {}, Silent());
}

void UseProfile(const std::string& bytes) {
  const auto profile = Load<Profile>(bytes);
  for (const Method method : {Method::kMetamodel, Method::kWfst, Method::kBest}) {
    MakePipeline(profile, method, {})
        .Understand({{}, Wobble(Size(profile.Hmms("this").mean))}, {true, 2});
  }
}

void UseDetector(const std::string& bytes) {
  Vad(std::make_shared<Voice>(Voice{Load<VadModel>(bytes)})).Find({ReadAudio(Beep())}, 1);
}

const AddFuzzTarget kTargets[]{
    {"archive", {ReadFrame, FrameSeeds}},
    {"model", BySection(Stored("profile", "model"), Load<Model>)},
    {"model-in-use", BySection(Stored("profile", "model"), UseModel)},
    {"profile", BySection(Stored("profile", "profile"), Load<Profile>)},
    {"detector", BySection(Stored("vad", "detector"), UseDetector)},
    {"profile-2", BySection(Stored("profile", "profile", 2), Load<Profile>)},
    {"profile-3", BySection(Stored("profile", "profile", 3), Load<Profile>)},
    {"profile-in-use", BySection(Stored("profile", "profile"), UseProfile)}};

}  // namespace
}  // namespace meant::testing
