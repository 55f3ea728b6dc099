// What all the HMM recognisers have in common.
#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "meant/hmm/acoustic/model.h"
#include "meant/recogniser/recogniser.h"
#include "meant/search/tuning.h"
#include "meant/search/two_pass.h"

namespace meant {

/// A model, what may be said, and the speaker's cepstral mean. Recognisers that share one also
/// share what their searches have expanded of the graph.
class SearchSpace {
 public:
  /// The first three must outlive it.
  SearchSpace(const Model& acoustics, const Lexicon& words, const StaticGraph& graph,
              std::vector<float> mean)
      : model(acoustics),
        lexicon(words),
        word_graph(graph),
        decoders(model.hmms, graph),
        mean_(std::move(mean)) {}

  Matrix Features(const Matrix& cepstra) const { return model.front_end.Features(cepstra, mean_); }
  /// The word graph without positions, made when it is first wanted.
  const StaticGraph& PlainGraph() const;

  const Model& model;
  const Lexicon& lexicon;
  const StaticGraph& word_graph;
  const TwoPassDecoders decoders;

 private:
  std::vector<float> mean_;
  mutable std::once_flag made_plain_;
  mutable StaticGraph plain_graph_;
};

inline Weights ForSearch(const Tuning& tuning) {
  return {tuning.acoustic_scale, tuning.word_penalty};
}

/// A search of a graph of words, at the beams that the paper's methods share.
SearchOptions WordSearch(const Weights& weights, bool with_lattice);

class HmmRecogniser : public Recogniser {
 public:
  std::unique_ptr<DecodeResult> Decode(const Speech& speech, const Request& request) const final;
  const FrontEnd& front_end() const { return space_->model.front_end; }

 protected:
  struct Found {
    std::vector<Hypothesis> hypotheses;
    /// Without silence.
    std::vector<Phone> heard;
    /// For timing the words.
    std::unique_ptr<FrameScorer> scorer;
    /// If the search went through C: its best path, with the phones as the speaker says them.
    Path spoken{};
  };

  HmmRecogniser(std::shared_ptr<const SearchSpace> space, const Tuning& tuning)
      : space_(std::move(space)), tuning_(tuning) {}

  /// The cepstra have the speaker's mean in, and at least one frame.
  virtual Found Search(const Matrix& cepstra, const Request& request) const = 0;
  /// The best `count` sentences of a small graph, with the scorer that Search gave.
  virtual std::vector<Hypothesis> SearchList(const Matrix& cepstra, FrameScorer& scorer,
                                             const Lexicon& lexicon, const StaticGraph& list,
                                             int count) const;
  SearchOptions ListSearch() const;

  static bool NeedsLattice(const Request& request) {
    return request.count > 1 || request.for_tuning;
  }
  static int LoudFrames(const Matrix& cepstra);
  Matrix CepstraOf(const Speech& speech) const;
  std::vector<Hypothesis> Hypotheses(const Lattice& lattice, const Lexicon& lexicon,
                                     const Request& request) const;
  /// One search of the word graph as it is.
  Found SearchWords(std::unique_ptr<FrameScorer> scorer, const Request& request) const;

  std::shared_ptr<const SearchSpace> space_;
  Tuning tuning_;
  /// The speaker's LoudFrames for each phone, if it is known. Far slower speech is then quickened.
  double typical_phone_frames_ = 0;

 private:
  double SlownessOf(const Matrix& cepstra, int phones) const;

  class HmmResult;
  /// Beyond this, one misfit says no more than another.
  static constexpr float kFarWorse = 16;
};

}  // namespace meant
