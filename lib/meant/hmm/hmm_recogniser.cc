#include "meant/hmm/hmm_recogniser.h"

#include <set>

#include "meant/graph/grammar.h"
#include "meant/graph/small_graphs.h"
#include "meant/graph/word_graph.h"
#include "meant/hmm/shortfall.h"
#include "meant/search/aligner.h"
#include "meant/search/n_best.h"

namespace meant {

class HmmRecogniser::HmmResult final : public DecodeResult {
 public:
  HmmResult(const HmmRecogniser& recogniser, Matrix cepstra, Found found, double slowness)
      : recogniser_(recogniser),
        cepstra_(std::move(cepstra)),
        scorer_(std::move(found.scorer)),
        spoken_(std::move(found.spoken)),
        slowness_(slowness) {
    hypotheses = std::move(found.hypotheses);
    for (const Phone phone : found.heard)
      phones.push_back(recogniser.space_->model.phones.Name(phone));
  }

  std::vector<SoundCost> Score(const std::vector<Hypothesis>& sentences,
                               const Lexicon& lexicon) override {
    std::vector<std::vector<Word>> list;
    for (const Hypothesis& each : sentences) list.push_back(lexicon.Words(each.words));
    std::vector<SoundCost> costs(sentences.size(), {kFarWorse});
    if (!scorer_) return costs;
    const std::vector<Hypothesis> found = recogniser_.SearchList(
        cepstra_, *scorer_, lexicon, BuildWordGraph(lexicon, BuildListGrammar(list)), Size(list));
    for (const Hypothesis& each : found) {
      for (int i = 0; i < Size(sentences); ++i) {
        if (sentences[i].words == each.words)
          costs[i].total = std::min<double>(each.cost - found[0].cost, kFarWorse);
      }
    }
    return costs;
  }

  std::vector<WordTime> Time(const Sentence& sentence) override {
    return MapEach(Place(sentence).words, [&](const std::pair<int, int>& frames) {
      return WordTime{slowness_ * FrameSeconds(frames.first),
                      slowness_ * FrameSeconds(frames.second)};
    });
  }

  /// Words that are left out or forced in show as a bad stretch, so the misfit is that of the
  /// worst.
  ConfidenceFeatures FeaturesOfBest() override {
    constexpr int kStretch = 25;
    const Placing& placing = Place(hypotheses[0].words);
    const SearchSpace& space = *recogniser_.space_;
    const bool is_spoken = space.lexicon.Spellings(spoken_.words) == placing.sentence;
    const Shortfall shortfall(
        is_spoken ? AlignStates(space.model.hmms, spoken_.phones, *scorer_) : placing.states,
        space.model.hmms, cepstra_, *scorer_);
    return {MapEach(placing.words,
                    [&](const auto& word) {
                      return WordFeatures{shortfall.Mean(word.first, word.second)};
                    }),
            shortfall.Worst(kStretch)};
  }

 private:
  struct Placing {
    Sentence sentence;
    std::vector<std::pair<int, int>> words;
    Alignment states;
  };

  /// If the speaker left out so many sounds that the words do not fit, they share the time evenly,
  /// and have no states.
  const Placing& Place(const Sentence& sentence) {
    if (placing_ && placing_->sentence == sentence) return *placing_;
    const SearchSpace& space = *recogniser_.space_;
    Placing& placing = placing_.emplace(Placing{sentence, {}, {}});
    for (int i = 0, all = scorer_->num_frames(); i < Size(sentence); ++i)
      placing.words.emplace_back(i * all / Size(sentence), (i + 1) * all / Size(sentence));
    const StaticGraph graph = BuildTranscriptGraph(space.lexicon, space.lexicon.Words(sentence));
    if (auto aligned = Align(space.model.hmms, graph, *scorer_)) {
      placing.words = WordSpans(aligned->path, space.lexicon).value_or(placing.words);
      placing.states = std::move(aligned->states);
    }
    return placing;
  }

  const HmmRecogniser& recogniser_;
  Matrix cepstra_;
  std::unique_ptr<FrameScorer> scorer_;
  Path spoken_;
  /// The frames of the speech that each of the cepstra stands for.
  double slowness_;
  std::optional<Placing> placing_;
};

const StaticGraph& SearchSpace::PlainGraph() const {
  std::call_once(made_plain_,
                 [&] { plain_graph_ = WithoutPositions(word_graph, model.phones.size()); });
  return plain_graph_;
}

SearchOptions WordSearch(const Weights& weights, bool with_lattice) {
  return {weights, /*beam=*/14, /*max_active=*/1300, /*lattice_beam=*/with_lattice ? 7.0F : 0,
          /*boundary_step=*/3};
}

std::unique_ptr<DecodeResult> HmmRecogniser::Decode(const Speech& speech,
                                                    const Request& request) const {
  Matrix cepstra = CepstraOf(speech);
  Found found = cepstra.empty() ? Found() : Search(cepstra, request);
  const double slowness = speech.is_own ? SlownessOf(cepstra, Size(found.heard)) : 1;
  if (slowness > 1) {
    std::vector<int> kept;
    while (Size(kept) * slowness < cepstra.rows())
      kept.push_back(static_cast<int>(Size(kept) * slowness));
    found = Search(cepstra = cepstra.PickRows(kept), request);
  }
  // A grammar may allow silence, and a strained voice can fit that better than any word.
  const auto is_empty = [](const Hypothesis& each) { return each.words.empty(); };
  if (speech.is_own && !found.hypotheses.empty()) {
    constexpr int kEnough = 2;
    if (request.count < kEnough && is_empty(found.hypotheses[0]))
      found = Search(cepstra, {kEnough});
    std::vector<Hypothesis>& all = found.hypotheses;
    all.erase(std::remove_if(all.begin(), all.end(), is_empty), all.end());
  }
  // As if of all the frames, so that it can be compared with another decoded.
  const double rest = found.hypotheses.empty() ? 0
                                               : (slowness - 1) * tuning_.acoustic_scale *
                                                     found.hypotheses[0].acoustic_cost;
  for (Hypothesis& each : found.hypotheses) each.cost += rest;
  return std::make_unique<HmmResult>(*this, std::move(cepstra), std::move(found), slowness);
}

/// Drawn-out sounds outweigh the grammar, and come out as extra words. One word says too little of
/// the pace.
double HmmRecogniser::SlownessOf(const Matrix& cepstra, int phones) const {
  constexpr int kLeastPhones = 7;
  constexpr double kFarSlower = 1.6, kMost = 4;
  if (typical_phone_frames_ == 0 || phones < kLeastPhones) return 1;
  const double slowness = LoudFrames(cepstra) / (phones * typical_phone_frames_);
  return slowness < kFarSlower ? 1 : std::min(slowness, kMost);
}

int HmmRecogniser::LoudFrames(const Matrix& cepstra) {
  constexpr float kThirtyDbDown = -7;
  int frames = 0;
  for (int t = 0; t < cepstra.rows(); ++t) frames += cepstra(t, 0) > kThirtyDbDown ? 1 : 0;
  return frames;
}

Matrix HmmRecogniser::CepstraOf(const Speech& speech) const {
  return speech.cepstra.empty() ? front_end().Cepstra(speech.audio) : speech.cepstra;
}

std::vector<Hypothesis> HmmRecogniser::Hypotheses(const Lattice& lattice, const Lexicon& lexicon,
                                                  const Request& request) const {
  std::vector<Hypothesis> hypotheses;
  const auto add = [&](const auto& path) {
    Hypothesis& added = hypotheses.emplace_back(
        Hypothesis{lexicon.Spellings(path.words), 0, path.acoustic_cost, 0, path.graph_cost});
    added.cost = tuning_.CostOf(added);
  };
  if (!request.for_tuning) {
    for (const auto& path : NBest(lattice, ForSearch(tuning_), request.count)) add(path);
    return hypotheses;
  }
  std::set<double> seen;
  for (const Tuning& tuning : tuning_.Neighbours()) {
    const Path path = BestPath(lattice, ForSearch(tuning));
    if (seen.insert(path.graph_cost + path.acoustic_cost).second) add(path);
  }
  return hypotheses;
}

std::vector<Hypothesis> HmmRecogniser::SearchList(const Matrix& /*cepstra*/, FrameScorer& scorer,
                                                  const Lexicon& lexicon, const StaticGraph& list,
                                                  int count) const {
  const TwoPassDecoders decoders(space_->model.hmms, list);
  return Hypotheses(decoders.Decode(scorer, ListSearch(), kFullContext).lattice, lexicon, {count});
}

SearchOptions HmmRecogniser::ListSearch() const {
  return {{tuning_.acoustic_scale, 0},
          /*beam=*/2 * kFarWorse,
          /*max_active=*/2000,
          /*lattice_beam=*/kFarWorse,
          /*boundary_step=*/3};
}

HmmRecogniser::Found HmmRecogniser::SearchWords(std::unique_ptr<FrameScorer> scorer,
                                                const Request& request) const {
  const SearchOptions search = WordSearch(ForSearch(tuning_), NeedsLattice(request));
  const Lattice lattice = space_->decoders.Decode(*scorer, search, kFullContext).lattice;
  return {Hypotheses(lattice, space_->lexicon, request),
          BestPath(lattice, search.weights).SpeechPhones(), std::move(scorer)};
}

}  // namespace meant
