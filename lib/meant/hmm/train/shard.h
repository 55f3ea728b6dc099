#pragma once

#include <string>
#include <vector>

#include "meant/base/binary.h"
#include "meant/corpus/data_dir.h"
#include "meant/hmm/train/matrix_file.h"
#include "meant/language/lexicon.h"
#include "meant/search/alignment.h"

namespace meant {

/// Some speakers of a corpus, and all that training knows of them but their cepstra. Shards live on
/// disk, and are in memory only while they are worked on.
struct Shard {
  struct Member {
    /// Only its audio and origin.
    Recording recording;
    std::vector<Word> words;
    /// Index into `speakers`.
    int speaker = 0;
    /// In the shard's MatrixFile.
    MatrixFile::Entry cepstra;
    /// Empty if it could not be aligned.
    Alignment alignment;
  };
  struct Speaker {
    /// Of the cepstra.
    std::vector<float> mean;
    /// fMLLR; empty for none.
    Matrix transform;
  };

  /// Those of a speaker lie together.
  std::vector<Member> utterances;
  std::vector<Speaker> speakers;

  /// Evenly spaced utterances, which are this share of all.
  std::vector<int> Sample(float share) const;
  std::vector<int> UtterancesOf(int speaker) const;

  void Write(BinaryWriter& out) const;
  static Shard Read(BinaryReader& in);
};

}  // namespace meant
