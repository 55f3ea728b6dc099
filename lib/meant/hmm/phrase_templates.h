#pragma once

#include <map>
#include <vector>

#include "meant/base/matrix.h"
#include "meant/search/hypothesis.h"

namespace meant {

/// The speaker's own takes, as a second opinion on answers that were enrolled as they stand. A take
/// holds a word's timing and the course of its sounds, which the HMMs forget. Threads may share
/// one.
class PhraseTemplates {
 public:
  /// Only so many of the first answers can win, so the winner is the same however many follow.
  static constexpr int kMostRescored = 5;

  /// The speaker's fMLLR transform, which may be empty. Features are given without it.
  explicit PhraseTemplates(Matrix transform) : transform_(std::move(transform)) {}

  void Add(const Sentence& words, const Matrix& features);
  bool Has(const Sentence& words) const { return takes_.count(words) > 0; }

  /// Adds to the acoustic cost of each answer how much further its takes lie from the recording
  /// than those of the first answer, and sorts them anew. An answer with no take neither gains nor
  /// loses, and if that is the first, nothing changes.
  void Rescore(const Matrix& features, float acoustic_scale,
               std::vector<Hypothesis>& answers) const;

 private:
  Matrix Pattern(const Matrix& features) const;
  float Distance(const Matrix& pattern, const Sentence& words) const;

  Matrix transform_;
  std::map<Sentence, std::vector<Matrix>> takes_;
};

}  // namespace meant
