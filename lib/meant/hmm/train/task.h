// The passes of training over one shard. They see nothing but their task and their shard, so they
// can run on any machine.
#pragma once

#include <vector>

#include "meant/hmm/acoustic/model.h"
#include "meant/hmm/train/shard.h"

namespace meant {

struct Task {
  /// With what each answers, in the encoding of hmm/train/answers.h.
  enum Kind {
    /// Stores the cepstra, and drops what cannot be used. Answers with Strings, the faults.
    kReadAudio,
    kAlign,
    /// Each speaker's fMLLR transform.
    kAdaptSpeakers,
    /// GmmStats of the alignments.
    kSumGaussians,
    /// GmmStats over all paths, for Baum-Welch.
    kSumAllPaths,
    /// GmmStats of the features before the speakers' transforms.
    kSumUntransformed,
    /// GmmStats of each of two groups of voices, as if there were no transforms.
    kSumVoiceGroups,
    kSumContexts,  ///< TreeStats.
    kSumLda,       ///< LdaStats.
    kSumMllt,      ///< RowStats.
    /// PhonePairs, of the alignments and of what the phone loop hears.
    kHearPhones,
  };
  /// What is done to the alignments first.
  enum Start { kKeep, kSpreadEvenly, kSearch };

  Kind kind = kAlign;
  Start start = kKeep;
  /// Of the utterances, evenly spaced.
  float share = 1;
  /// For kSumLda.
  int window = 0;
  /// For kSumVoiceGroups: from FindVoiceAxis.
  std::vector<float> voice_axis{};

  bool changes_shard() const {
    return start != kKeep || kind == kReadAudio || kind == kAdaptSpeakers;
  }

  /// With the parts of the model that tasks use, whether or not they fit each other yet.
  void Write(const Model& model, BinaryWriter& out) const;
  static Task Read(BinaryReader& in, Model& model);
};

/// The shard's words are those of the model's lexicon.
void Perform(const Task& task, const Model& model, Shard& shard, MatrixFile& cepstra,
             BinaryWriter& answer);

}  // namespace meant
