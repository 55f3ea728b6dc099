#include "meant/hmm/timed_transcript.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "meant/audio/frame_runs.h"
#include "meant/base/quantile.h"
#include "meant/base/text.h"
#include "meant/features/front_end.h"
#include "meant/graph/small_graphs.h"
#include "meant/hmm/shortfall.h"
#include "meant/hmm/train/corpus_shards.h"
#include "meant/search/aligner.h"
#include "meant/search/decoder.h"

namespace meant {
namespace {

TimedTranscript TimesOf(const std::optional<Path>& path, const Recording& recording,
                        const Lexicon& lexicon, const Speech& segment) {
  const auto spans = path ? WordSpans(*path, lexicon) : std::nullopt;
  if (!path || !spans)
    throw InputError(recording.audio.path + " does not sound like its transcript");
  const auto label = [&](Label what, int start, int end) -> TimedLabel {
    return {what, segment.ToRecording(FrameSeconds(start)), segment.ToRecording(FrameSeconds(end))};
  };
  TimedTranscript timed;
  for (const auto& [phone, start, end] : path->phones) {
    if (phone != kSilence) timed.phones.push_back(label(phone, start, end));
  }
  for (const auto& [start, end] : *spans)
    timed.words.push_back(label(path->words[timed.words.size()], start, end));
  return timed;
}

/// Lets silence stand for any speech, at a cost a frame of some allowance over the best of all
/// states.
class LenientScorer final : public FrameScorer {
 public:
  LenientScorer(FrameScorer& strict, const HmmSet& hmms, const Matrix& cepstra)
      : strict_(strict),
        hmms_(hmms),
        cepstra_(cepstra),
        phones_(hmms.PhonesOfPdfs()),
        best_(BestCosts(strict)) {}

  int num_frames() const override { return strict_.num_frames(); }
  int num_pdfs() const override { return strict_.num_pdfs(); }
  void ScoreBlock(int block, int pdf, float* costs) override {
    strict_.ScoreBlock(block, pdf, costs);
    const int first = block * kBlockFrames, count = std::min(kBlockFrames, num_frames() - first);
    for (int i = 0; phones_[pdf] == kSilence && i < count; ++i)
      costs[i] = std::min(costs[i], best_[first + i] + allowance_);
  }

  std::optional<Path> Search(const StaticGraph& graph) {
    constexpr SearchOptions kSearch{{0.1F, 0}, /*beam=*/60};
    const SearchResult result = Decoder(hmms_, graph).Decode(*this, kSearch);
    return result.complete ? std::optional(BestPath(result.lattice, kSearch.weights))
                           : std::nullopt;
  }

  /// Sets the allowance by how well this speaker's words mostly fit.
  void Calibrate(const Path& path) {
    constexpr float kOverUsual = 1.6F;
    const std::vector<float> typical = Shortfalls(SpeechOnly(StatesOf(path), hmms_));
    if (!typical.empty())
      allowance_ = kOverUsual * std::reduce(typical.begin(), typical.end()) /
                   static_cast<float>(typical.size());
  }

  /// The stretches of speech that the path takes for silence.
  std::vector<FrameRun> Unlisted(const Path& path) {
    constexpr int kLeastFrames = 40, kLeastLoudFrames = 10;
    const std::vector<float> shortfalls = Shortfalls(StatesOf(path));
    // A breath, or the hush of a noise gate, fits silence badly too.
    const float weak = EnergyOfWeakSpeech(path);
    const auto is_loud = [&](int frame) { return cepstra_(frame, 0) > weak; };
    std::vector<FrameRun> stretches;
    std::vector<int> misfits;
    const auto end_silence = [&] {
      if (Size(misfits) >= kLeastFrames &&
          std::count_if(misfits.begin(), misfits.end(), is_loud) >= kLeastLoudFrames)
        stretches.push_back({misfits.front(), misfits.back() + 1});
      misfits.clear();
    };
    for (const auto& [phone, start, end] : path.phones) {
      if (phone != kSilence) end_silence();
      for (int frame = start; phone == kSilence && frame < end; ++frame) {
        if (shortfalls[frame] > allowance_) misfits.push_back(frame);
      }
    }
    end_silence();
    return stretches;
  }

 private:
  float EnergyOfWeakSpeech(const Path& path) const {
    constexpr double kWeakShare = 0.33;
    std::vector<float> energies;
    for (const auto& [phone, start, end] : path.phones) {
      for (int frame = start; phone != kSilence && frame < end; ++frame)
        energies.push_back(cepstra_(frame, 0));
    }
    return energies.empty() ? std::numeric_limits<float>::lowest() : Quantile(energies, kWeakShare);
  }
  std::vector<Occupancy> StatesOf(const Path& path) {
    return Occupancies(AlignStates(hmms_, path.phones, strict_), hmms_);
  }
  std::vector<float> Shortfalls(const std::vector<Occupancy>& states) {
    FrameCosts costs(strict_);
    return MapEach(states,
                   [&](const Occupancy& at) { return costs(at.frame, at.pdf) - best_[at.frame]; });
  }

  FrameScorer& strict_;
  const HmmSet& hmms_;
  const Matrix& cepstra_;
  std::vector<Phone> phones_;
  std::vector<float> best_;
  float allowance_ = 12;
};

/// A transcript's graph, in which a silence may also lead past some words. It then writes
/// lexicon.size() plus their number.
StaticGraph WithSkips(const Lexicon& lexicon, const std::vector<Word>& words) {
  constexpr int kFewest = 2, kMost = 60;
  constexpr float kSkipCost = 20, kCostOfEach = 0.25F;
  const StaticGraph plain = BuildTranscriptGraph(lexicon, words);
  GraphBuilder graph(plain.final_costs());
  std::vector<StateId> gaps;
  for (StateId state = 0; state < plain.num_states(); ++state) {
    for (const Arc& arc : plain.Arcs(state)) {
      graph.AddArc(state, arc);
      if (arc.next == state) gaps.push_back(state);
    }
  }
  for (int from = 0; from < Size(gaps); ++from) {
    for (int count = kFewest; count <= kMost && from + count < Size(gaps); ++count) {
      graph.AddArc(gaps[from],
                   {kSilence, lexicon.size() + count,
                    kSkipCost + kCostOfEach * static_cast<float>(count), gaps[from + count]});
    }
  }
  return graph.Build();
}

/// The first word and the number of words of each run that was not said. Words that are skipped
/// where speech is passed over too were probably said, however unclearly, so they do not count.
std::vector<std::pair<int, int>> FindUnsaid(const std::vector<Word>& words, const Lexicon& lexicon,
                                            LenientScorer& scorer) {
  const StaticGraph graph = WithSkips(lexicon, words);
  std::optional<Path> path = scorer.Search(graph);
  if (path) scorer.Calibrate(*path);
  if (!path || !(path = scorer.Search(graph))) return {};
  const std::vector<Word> labels = std::exchange(path->words, {});
  std::copy_if(labels.begin(), labels.end(), std::back_inserter(path->words),
               [&](Word label) { return label < lexicon.size(); });
  const auto spans = WordSpans(*path, lexicon);
  if (!spans) return {};
  const auto unlisted = scorer.Unlisted(*path);
  std::vector<std::pair<int, int>> runs;
  int place = 0, kept = 0;
  for (const Word label : labels) {
    const int skipped = label - lexicon.size();
    if (skipped < 0) {
      ++place, ++kept;
      continue;
    }
    const int from = kept > 0 ? (*spans)[kept - 1].second : 0;
    const int to = kept < Size(*spans) ? (*spans)[kept].first : scorer.num_frames();
    if (Every(unlisted, [&](auto& stretch) { return stretch.begin < from || stretch.begin >= to; }))
      runs.emplace_back(place, skipped);
    place += skipped;
  }
  return runs;
}

}  // namespace

TimedTranscript AlignTranscript(const Recording& recording, const std::vector<Word>& words,
                                const Lexicon& lexicon, const HmmSet& hmms, const Speech& segment,
                                FrameScorer& scorer) {
  RequireRoomFor(words, lexicon, scorer.num_frames(), recording);
  const auto aligned = Align(hmms, BuildTranscriptGraph(lexicon, words), scorer);
  return TimesOf(aligned ? std::optional(aligned->path) : std::nullopt, recording, lexicon,
                 segment);
}

TimedTranscript AlignWhatWasSaid(const Recording& recording, const std::vector<Word>& words,
                                 const Lexicon& lexicon, const HmmSet& hmms, const Speech& segment,
                                 FrameScorer& scorer) {
  // With fewer, there is no telling how well this speaker's words usually fit.
  constexpr int kFewestWords = 6;
  if (Size(words) < kFewestWords)
    return AlignTranscript(recording, words, lexicon, hmms, segment, scorer);
  RequireRoomFor(words, lexicon, scorer.num_frames(), recording);
  LenientScorer lenient(scorer, hmms, segment.cepstra);
  std::vector<std::string> notes;
  std::vector<Word> said = words;
  for (const auto& [first, count] : FindUnsaid(words, lexicon, lenient)) {
    const auto begin = said.end() - (Size(words) - first);
    notes.push_back(fmt::format("{}: words {} to {}, {}, were not heard in {}; left out",
                                recording.origin, first + 1, first + count,
                                Quoted(Join(lexicon.Spellings({begin, begin + count}), " ")),
                                recording.audio.path));
    said.erase(begin, begin + count);
  }
  const std::optional<Path> path = lenient.Search(BuildTranscriptGraph(lexicon, said));
  const auto unlisted = path ? lenient.Unlisted(*path) : std::vector<FrameRun>();
  for (const auto& [begin, end] : unlisted) {
    notes.push_back(
        fmt::format("{}: the sound from {:.1f} s to {:.1f} s is not in the transcript; left out",
                    recording.audio.path, segment.ToRecording(FrameSeconds(begin)),
                    segment.ToRecording(FrameSeconds(end))));
  }
  TimedTranscript timed = unlisted.empty()
                              ? AlignTranscript(recording, said, lexicon, hmms, segment, scorer)
                              : TimesOf(path, recording, lexicon, segment);
  timed.notes = std::move(notes);
  return timed;
}

}  // namespace meant
