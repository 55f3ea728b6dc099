#include "meant/enrol/enroll.h"
#include "meant/language/arpa.h"
#include "meant/language/lexicon_reader.h"
#include "meant/session/batch.h"
#include "meant/session/methods.h"
#include "support/files.h"
#include "support/targets.h"

namespace meant::testing {
namespace {

using Sentences = std::vector<std::string>;

/// For each vector target in turn, with the portable one last.
std::vector<Sentences> TranscribeOnEveryTarget(const std::string& task, const std::string& speaker,
                                               const std::string& model, int count) {
  Reporter silent;
  const std::string folder = SharedPath("tasks/" + task + '/');
  const auto recordings_of = [&](const std::string& part) {
    return ReadDataDirectory(folder + speaker + part, {true, false}, silent);
  };
  Profile start;
  start.hmms = HmmSystem{Model::Load(SourcePath("models/" + model))};
  const Language language{ReadLexicon(folder + "lexicon.txt", start.hmms->model.phones, silent),
                          ReadArpa(folder + "lm.arpa"),
                          {}};
  const Profile profile = Enroll(start, language, recordings_of("/enroll"), {}, silent);
  const std::vector<Recording> test = recordings_of("/test");
  std::vector<Sentences> results;
  OnEveryTarget([&] {
    const auto recogniser = MakePipeline(profile, Method::kBest, {});
    Sentences& sentences = results.emplace_back();
    for (int i = 0; i < count; ++i) {
      sentences.push_back(Transcribe(test.at(i).audio, recogniser).text);
      EXPECT_FALSE(sentences.back().empty());
    }
  });
  return results;
}

TEST(VectorTargets, DifferFromThePortableOneInAtMostOneTranscriptOfTwoHundred) {
  MEANT_SKIP_WITHOUT_SHARED();
  const auto digits = TranscribeOnEveryTarget("digits", "nicolas", "english-8k.model", 160);
  const auto sentences = TranscribeOnEveryTarget("simulated", "severe1", "english-16k.model", 40);
  for (int target = 0; target < Size(digits); ++target) {
    int different = 0;
    for (const std::vector<Sentences>* task : {&digits, &sentences}) {
      for (int i = 0; i < Size(task->back()); ++i) {
        different += (*task)[target][i] == task->back()[i] ? 0 : 1;
      }
    }
    EXPECT_LE(different, 1) << "target " << target;
  }
}

}  // namespace
}  // namespace meant::testing
