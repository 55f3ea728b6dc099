#include "meant/hmm/hmm_recogniser.h"

#include <set>

#include "meant/graph/grammar.h"
#include "meant/graph/small_graphs.h"
#include "meant/graph/word_graph.h"
#include "meant/search/aligner.h"
#include "meant/search/n_best.h"

namespace meant {

class HmmRecogniser::HmmHearing final : public Hearing {
 public:
  HmmHearing(const HmmRecogniser& recogniser, Matrix cepstra, std::unique_ptr<FrameScorer> scorer)
      : recogniser_(recogniser), cepstra_(std::move(cepstra)), scorer_(std::move(scorer)) {}

  std::vector<double> Score(const std::vector<Candidate>& sentences,
                            const Lexicon& lexicon) override {
    std::vector<std::vector<Word>> list;
    for (const Candidate& each : sentences) list.push_back(lexicon.Words(each.words));
    std::vector<double> costs(sentences.size(), kFarWorse);
    if (!scorer_) return costs;
    const std::vector<Candidate> found = recogniser_.SearchList(
        cepstra_, *scorer_, lexicon, BuildWordGraph(lexicon, BuildListGrammar(list)), Size(list));
    for (const Candidate& each : found) {
      for (int i = 0; i < Size(sentences); ++i) {
        if (sentences[i].words == each.words)
          costs[i] = std::min<double>(each.cost - found[0].cost, kFarWorse);
      }
    }
    return costs;
  }

  /// If the speaker left out so many sounds that the words do not fit, they share the time evenly.
  std::vector<WordTime> Time(const Sentence& sentence) override {
    const SearchSpace& space = *recogniser_.space_;
    const Lexicon& lexicon = space.lexicon;
    const std::vector<Word> words = lexicon.Words(sentence);
    std::vector<std::pair<int, int>> frames;
    for (int i = 0, all = scorer_->num_frames(); i < Size(sentence); ++i) {
      frames.emplace_back(i * all / Size(sentence), (i + 1) * all / Size(sentence));
    }
    const auto aligned = Align(space.model.hmms, BuildTranscriptGraph(lexicon, words), *scorer_);
    if (aligned) frames = WordSpans(aligned->path, lexicon).value_or(frames);
    std::vector<WordTime> times;
    for (const auto& [start, end] : frames)
      times.push_back({FrameSeconds(start), FrameSeconds(end)});
    return times;
  }

 private:
  const HmmRecogniser& recogniser_;
  Matrix cepstra_;
  std::unique_ptr<FrameScorer> scorer_;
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

std::unique_ptr<Hearing> HmmRecogniser::Listen(const Speech& speech, const Request& request) const {
  Matrix cepstra = CepstraOf(speech);
  Found found = cepstra.empty() ? Found() : Search(cepstra, request);
  auto hearing = std::make_unique<HmmHearing>(*this, std::move(cepstra), std::move(found.scorer));
  hearing->candidates = std::move(found.candidates);
  for (const Phone phone : found.heard) hearing->phones.push_back(space_->model.phones.Name(phone));
  return hearing;
}

Matrix HmmRecogniser::CepstraOf(const Speech& speech) const {
  return speech.cepstra.empty() ? front_end().Cepstra(speech.audio) : speech.cepstra;
}

std::vector<Candidate> HmmRecogniser::Candidates(const Lattice& lattice, const Lexicon& lexicon,
                                                 const Request& request) const {
  std::vector<Candidate> candidates;
  const auto add = [&](const auto& path) {
    Candidate& added = candidates.emplace_back(
        Candidate{lexicon.Spellings(path.words), 0, path.acoustic_cost, 0, path.graph_cost});
    added.cost = tuning_.CostOf(added);
  };
  if (!request.for_tuning) {
    for (const auto& path : NBest(lattice, ForSearch(tuning_), request.count)) add(path);
    return candidates;
  }
  std::set<double> seen;
  for (const Tuning& tuning : tuning_.Neighbours()) {
    const Path path = BestPath(lattice, ForSearch(tuning));
    if (seen.insert(path.graph_cost + path.acoustic_cost).second) add(path);
  }
  return candidates;
}

std::vector<Candidate> HmmRecogniser::SearchList(const Matrix& /*cepstra*/, FrameScorer& scorer,
                                                 const Lexicon& lexicon, const StaticGraph& list,
                                                 int count) const {
  const TwoPassDecoders decoders(space_->model.hmms, list);
  return Candidates(decoders.Decode(scorer, ListSearch(), kFullContext).lattice, lexicon, {count});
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
  return {Candidates(lattice, space_->lexicon, request),
          BestPath(lattice, search.weights).SpeechPhones(), std::move(scorer)};
}

}  // namespace meant
