#pragma once

#include <vector>

#include "meant/base/reporter.h"
#include "meant/corpus/data_dir.h"
#include "meant/corpus/lexicon.h"
#include "meant/features/front_end.h"
#include "meant/train/matrix_file.h"

namespace meant {

/// The recordings that can be trained on, with their cepstra.
class TrainingSet {
 public:
  struct Utterance {
    Recording recording;
    std::vector<Word> words;
    int speaker = 0;
    MatrixFile::Entry cepstra;

    int num_frames() const { return cepstra.rows; }
  };

  /// Names and skips what cannot be used, and throws if that is everything. The lexicon gains the
  /// words that it lacked. A recording with no speaker counts as a speaker of its own.
  TrainingSet(const std::vector<Recording>& recordings, Lexicon lexicon, const FrontEnd& front_end,
              Reporter& reporter);

  int size() const { return Size(utterances_); }
  const Utterance& operator[](int index) const { return utterances_[index]; }
  const Lexicon& lexicon() const { return lexicon_; }
  /// The utterances of each speaker.
  const std::vector<std::vector<int>>& speakers() const { return speakers_; }
  double num_frames() const { return num_frames_; }

  /// Less the speaker's mean.
  Matrix Cepstra(int index) const;
  /// Evenly spaced utterances that hold about this many frames, or all.
  std::vector<int> Sample(double frames) const;

 private:
  Lexicon lexicon_;
  MatrixFile file_;
  std::vector<Utterance> utterances_;
  std::vector<std::vector<int>> speakers_;
  std::vector<std::vector<float>> speaker_means_;
  double num_frames_ = 0;
};

/// Throws an InputError unless `frames` could hold the shortest way to say the words.
void RequireRoomFor(const std::vector<Word>& words, const Lexicon& lexicon, int frames,
                    const Recording& recording);

}  // namespace meant
