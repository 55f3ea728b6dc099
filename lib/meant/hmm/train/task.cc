#include "meant/hmm/train/task.h"

#include <algorithm>
#include <utility>

#include "meant/audio/endpoints.h"
#include "meant/base/faults.h"
#include "meant/base/parallel.h"
#include "meant/graph/small_graphs.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/hmm/adapt/fmllr.h"
#include "meant/hmm/train/answers.h"
#include "meant/hmm/train/corpus_shards.h"
#include "meant/hmm/train/voice_groups.h"
#include "meant/search/aligner.h"
#include "meant/search/decoder_pool.h"
#include "meant/search/forward_backward.h"

namespace meant {
namespace {

using Member = Shard::Member;

/// The first pronunciation of each word, between silences, with equal time for every state.
Alignment EvenAlignment(const Lexicon& lexicon, const std::vector<Word>& words, int frames) {
  Alignment alignment{{kSilence, {}}};
  for (const Word word : words) {
    for (const Phone phone : lexicon.Pronunciations(word)[0].phones)
      alignment.push_back({phone, {}});
  }
  alignment.push_back({kSilence, {}});
  const std::int64_t states = std::int64_t{kHmmStates} * Size(alignment);
  for (std::int64_t n = 0; n < states; ++n) {
    alignment[n / kHmmStates].frames[n % kHmmStates] =
        static_cast<int>((n + 1) * frames / states - n * frames / states);
  }
  return alignment;
}

/// Returns the faults of the recordings that it drops. The cepstra are stored in order, so a task
/// that runs twice writes the same bytes.
std::vector<std::string> StoreCepstra(const Model& model, Shard& shard, MatrixFile& file) {
  std::vector<Member> offered = std::exchange(shard, {}).utterances;
  std::vector<Matrix> cepstra(offered.size());
  std::vector<std::string> faults(offered.size());
  std::vector<SpeechMean> means;
  int last_speaker = -1;
  const auto read = [&](int n) {
    const Recording& recording = offered[n].recording;
    faults[n] = FaultOf([&] {
      cepstra[n] = model.front_end.Cepstra(TrimSilences(ReadAudio(recording.audio)));
      RequireRoomFor(offered[n].words, model.lexicon, cepstra[n].rows(), recording);
    });
  };
  ParallelInOrder(Size(offered), read, [&](int n) {
    const Matrix own = std::exchange(cepstra[n], {});
    if (!faults[n].empty()) return;
    Member& utterance = shard.utterances.emplace_back(std::move(offered[n]));
    if (std::exchange(last_speaker, utterance.speaker) != utterance.speaker) means.emplace_back();
    utterance.speaker = Size(means) - 1;
    utterance.cepstra = file.Append(own);
    means.back().Add(own);
  });
  file.Sync();
  for (const SpeechMean& mean : means) shard.speakers.push_back({mean.Mean(), {}});
  faults.erase(std::remove(faults.begin(), faults.end(), ""), faults.end());
  return faults;
}

/// One task at work on one shard.
class Pass {
 public:
  Pass(const Task& task, const Model& model, Shard& shard, const MatrixFile& file)
      : task_(task),
        model_(model),
        shard_(shard),
        file_(file),
        gmms_(model.gmms),
        sample_(shard.Sample(task.share)) {}

  void Align() {
    ParallelFor(Size(sample_), [&](int n) { Begin(Sampled(n)); });
  }

  void AdaptSpeakers() {
    constexpr double kEnoughFrames = 20'000;
    if (task_.start != Task::kKeep) Align();
    const RowStats prior = FmllrPrior(model_.gmms);
    ParallelFor(Size(shard_.speakers), [&](int speaker) {
      Matrix& transform = shard_.speakers[speaker].transform;
      RowStats stats(model_.gmms.dimension());
      for (const int index : shard_.UtterancesOf(speaker)) {
        if (stats.frames > kEnoughFrames) break;
        const Member& utterance = shard_.utterances[index];
        AddFmllrStats(gmms_, SpeechStates(utterance), PlainFeatures(utterance), transform, stats);
      }
      transform = EstimateFmllr(stats, prior);
    });
  }

  GmmStats SumGaussians() {
    return Sum(GmmStats(model_.gmms), [&](Member& utterance, GmmStats& stats) {
      const Matrix features = Begin(utterance);
      stats.Add(gmms_, States(utterance), features);
    });
  }

  GmmStats SumAllPaths() {
    return Sum(GmmStats(model_.gmms), [&](Member& utterance, GmmStats& stats) {
      const Matrix features = Begin(utterance);
      GmmScorer scorer(gmms_, features);
      if (const auto posteriors = ForwardBackward(model_.hmms, Transcript(utterance), scorer)) {
        stats.Add(gmms_, posteriors->occupancies, features);
      }
    });
  }

  GmmStats SumUntransformed() {
    return Sum(GmmStats(model_.gmms), [&](Member& utterance, GmmStats& stats) {
      const Matrix features = Begin(utterance);
      stats.Add(gmms_, States(utterance), features, PlainFeatures(utterance));
    });
  }

  GmmStats SumVoiceGroup(int group) {
    return Sum(GmmStats(model_.gmms), [&](Member& utterance, GmmStats& stats) {
      if (GroupOfVoice(SpeakerOf(utterance).transform, task_.voice_axis) != group) return;
      stats.Add(gmms_, States(utterance), PlainFeatures(utterance));
    });
  }

  TreeStats SumContexts() {
    TreeStats stats;
    std::vector<Matrix> features(sample_.size());
    ParallelInOrder(
        Size(sample_), [&](int n) { features[n] = Begin(Sampled(n)); },
        [&](int n) { stats.Add(Sampled(n).alignment, std::exchange(features[n], {})); });
    return stats;
  }

  LdaStats SumLda() {
    const LdaStats zero(model_.hmms.num_pdfs(), model_.front_end.num_cepstra(), task_.window);
    return Sum(zero, [&](Member& utterance, LdaStats& stats) {
      if (task_.start != Task::kKeep) Begin(utterance);
      stats.Add(SpeechStates(utterance), Cepstra(utterance));
    });
  }

  RowStats SumMllt() {
    return Sum(RowStats(model_.gmms.dimension()), [&](Member& utterance, RowStats& stats) {
      const Matrix features = Begin(utterance);
      AddMlltStats(model_.gmms, gmms_, SpeechStates(utterance), features, stats);
    });
  }

  std::vector<PhonePair> HearPhones() {
    const StaticGraph loop = BuildPhoneLoop(model_.phone_bigram);
    const DecoderPool decoders(model_.hmms, loop);
    return ParallelMap(Size(sample_), [&](int n) {
      PhonePair pair{PhonesOf(Sampled(n).alignment), {}};
      if (pair.intended.empty()) return pair;
      GmmScorer scorer(gmms_, PlainFeatures(Sampled(n)));
      const Lattice heard = decoders.Decode(scorer, kPhoneLoopSearch).lattice;
      pair.heard = BestPath(heard, kPhoneLoopSearch.weights).SpeechPhones();
      return pair;
    });
  }

 private:
  Member& Sampled(int n) { return shard_.utterances[sample_[n]]; }

  template <typename Stats, typename Add>
  Stats Sum(const Stats& zero, const Add& add) {
    return ParallelSum(Size(sample_), zero, [&](int n, Stats& stats) { add(Sampled(n), stats); });
  }

  /// Brings the alignment up to date, and returns the features under the speaker's transform.
  Matrix Begin(Member& utterance) const {
    Matrix features = ApplyAffine(SpeakerOf(utterance).transform, PlainFeatures(utterance));
    if (task_.start == Task::kSpreadEvenly) {
      utterance.alignment = EvenAlignment(model_.lexicon, utterance.words, features.rows());
    } else if (task_.start == Task::kSearch) {
      GmmScorer scorer(gmms_, features);
      auto aligned = meant::Align(model_.hmms, Transcript(utterance), scorer);
      utterance.alignment = aligned ? std::move(aligned->states) : Alignment();
    }
    return features;
  }

  const Shard::Speaker& SpeakerOf(const Member& utterance) const {
    return shard_.speakers[utterance.speaker];
  }
  Matrix Cepstra(const Member& utterance) const {
    Matrix cepstra = file_.Read(utterance.cepstra);
    SubtractMean(SpeakerOf(utterance).mean, cepstra);
    return cepstra;
  }
  Matrix PlainFeatures(const Member& utterance) const {
    return model_.front_end.Features(Cepstra(utterance));
  }
  StaticGraph Transcript(const Member& utterance) const {
    return BuildTranscriptGraph(model_.lexicon, utterance.words);
  }
  std::vector<Occupancy> States(const Member& utterance) const {
    return Occupancies(utterance.alignment, model_.hmms);
  }
  std::vector<Occupancy> SpeechStates(const Member& utterance) const {
    return SpeechOnly(States(utterance), model_.hmms);
  }

  const Task& task_;
  const Model& model_;
  Shard& shard_;
  const MatrixFile& file_;
  PackedGmms gmms_;
  std::vector<int> sample_;
};

}  // namespace

void Task::Write(const Model& model, BinaryWriter& out) const {
  out.Int(kind);
  out.Int(start);
  out.Float(share);
  out.Int(window);
  out.Array(voice_axis);
  model.lexicon.Write(out);
  model.hmms.Write(out);
  model.gmms.Write(out);
  out.Floats(model.phone_bigram);
  model.front_end.Write(out);  // Last, since it reads to the end.
}

Task Task::Read(BinaryReader& in, Model& model) {
  Task task{static_cast<Kind>(in.Int(kReadAudio, kHearPhones)),
            static_cast<Start>(in.Int(kKeep, kSearch)), in.Float(), in.Int(), in.Array<float>()};
  model.lexicon = Lexicon::Read(in);
  model.phones = model.lexicon.phones();
  model.hmms = HmmSet::Read(in, model.phones.size());
  model.gmms = GmmSet::Read(in);
  model.phone_bigram = in.Floats();
  model.front_end = FrontEnd::Read(in);
  return task;
}

void Perform(const Task& task, const Model& model, Shard& shard, MatrixFile& cepstra,
             BinaryWriter& answer) {
  Pass pass(task, model, shard, cepstra);
  switch (task.kind) {
    case Task::kReadAudio:
      return answer.Strings(StoreCepstra(model, shard, cepstra));
    case Task::kAlign:
      return pass.Align();
    case Task::kAdaptSpeakers:
      return pass.AdaptSpeakers();
    case Task::kSumGaussians:
      return WriteAnswer(pass.SumGaussians(), answer);
    case Task::kSumAllPaths:
      return WriteAnswer(pass.SumAllPaths(), answer);
    case Task::kSumUntransformed:
      return WriteAnswer(pass.SumUntransformed(), answer);
    case Task::kSumVoiceGroups:
      WriteAnswer(pass.SumVoiceGroup(0), answer);
      return WriteAnswer(pass.SumVoiceGroup(1), answer);
    case Task::kSumContexts:
      return WriteAnswer(pass.SumContexts(), answer);
    case Task::kSumLda:
      return WriteAnswer(pass.SumLda(), answer);
    case Task::kSumMllt:
      return WriteAnswer(pass.SumMllt(), answer);
    case Task::kHearPhones:
      return WriteAnswer(pass.HearPhones(), answer);
  }
}

}  // namespace meant
