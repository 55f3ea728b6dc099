#include "meant/hmm/aligned_takes.h"

#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/graph/small_graphs.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/hmm/adapt/fmllr.h"
#include "meant/hmm/personal_system.h"
#include "meant/hmm/shortfall.h"
#include "meant/hmm/train/corpus_shards.h"
#include "meant/recogniser/mismatch.h"
#include "meant/search/aligner.h"

namespace meant {
namespace {

/// Aligns each take, if it can be. Returns the model moved towards the speaker by one transform.
PersonalSystem AlignEach(const Model& model, const Lexicon& lexicon, AlignedTakes& all) {
  const PackedGmms gmms(model.gmms);
  const auto speech = ParallelMap(Size(all.takes), [&](int index) {
    auto& [take, features, transcript, alignment] = all.takes[index];
    features = model.front_end.Features(take->cepstra, all.mean);
    transcript = BuildTranscriptGraph(lexicon, take->words);
    GmmScorer scorer(gmms, features);
    if (const auto forced = Align(model.hmms, transcript, scorer)) alignment = forced->states;
    return SpeechOnly(Occupancies(alignment, model.hmms), model.hmms);
  });
  Fmllr fmllr(model.front_end.dimension());
  fmllr.Learn(PackedGmms(model.GmmsForTransforms()), FmllrPrior(model.GmmsForTransforms()), speech,
              [&](int n) -> const Matrix& { return all.takes[n].features; });
  PersonalSystem system = PersonalSystem::Unadapted(model);
  system.transform = fmllr.transform;
  return system;
}

/// With no adaptation, a hard speaker's true takes would fit no better than another sentence.
std::vector<bool> FindMismatches(const Model& model, const PersonalSystem& adapted,
                                 const Lexicon& lexicon, const std::vector<AlignedTake>& takes) {
  constexpr float kLeastMargin = 0.9F;
  const PersonalAcoustics acoustics(model, adapted);
  const auto misfits = [&](int take, const std::vector<int>& transcripts) {
    const auto scorer = acoustics.Scorer(takes[take].features);
    return MapEach(transcripts, [&](int n) {
      const auto forced = Align(acoustics.hmms(), takes[n].transcript, *scorer);
      return Shortfall(forced ? forced->states : Alignment(), acoustics.hmms(),
                       takes[take].take->cepstra, *scorer)
          .Mean(0, scorer->num_frames());
    });
  };
  const auto judged = MapEach(takes, [&](const AlignedTake& each) {
    return TakeToJudge{lexicon.Spellings(each.take->words), FrameSeconds(each.features.rows())};
  });
  return FindMismatches(judged, misfits, kLeastMargin);
}

}  // namespace

AlignedTakes AlignTakes(const Model& model, const Lexicon& lexicon, const std::vector<Take>& takes,
                        std::vector<HmmTake>& own, Reporter& reporter, const std::string& by_whom) {
  AlignedTakes all;
  SpeechMean mean;
  for (int n = 0; n < Size(takes); ++n) {
    auto& [cepstra, words, heard] = own[n];
    if (words.empty()) continue;
    try {
      if (cepstra.empty()) throw InputError(takes[n].recording.audio.path + " holds no speech");
      RequireRoomFor(words, lexicon, cepstra.rows(), takes[n].recording);
      mean.Add(cepstra);
      all.takes.push_back({&own[n], {}, {}, {}});
    } catch (const InputError& error) {
      reporter.Note(error.what() + ("; skipped" + by_whom));
      words.clear();
    }
  }
  all.mean = mean.Mean();
  const PersonalSystem adapted = AlignEach(model, lexicon, all);
  const std::vector<bool> is_wrong = FindMismatches(model, adapted, lexicon, all.takes);
  AlignedTakes matching{all.mean, {}};
  for (int n = 0; n < Size(is_wrong); ++n) {
    if (!is_wrong[n] && !all.takes[n].alignment.empty()) {
      matching.takes.push_back(std::move(all.takes[n]));
      continue;
    }
    const auto index = static_cast<int>(all.takes[n].take - own.data());
    reporter.Note(takes[index].recording.audio.path +
                  " does not sound like its transcript; left out" + by_whom);
    own[index].words.clear();
    matching.mismatched.insert(index);
  }
  if (matching.takes.empty()) throw InputError("no recording can be used for enrolment");
  return matching;
}

}  // namespace meant
