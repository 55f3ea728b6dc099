// The steps from audio to features, intended phones and heard phones, one at a time.
#pragma once

#include <string>
#include <vector>

#include "meant/corpus/data_dir.h"
#include "meant/hmm/phone_recogniser.h"

namespace meant {

/// The cepstra of some recordings, and the means that normalise them.
class RecordingSet {
 public:
  enum class Cut {
    kNothing,
    /// As for enrolment: long silences are shortened, and a recording without speech is a fault.
    kSilences,
    /// As for transcription: also into pieces, of which a recording without speech has none.
    kPieces,
  };

  /// If `mean` is empty, the recordings of one named speaker share theirs. `front_end` must outlive
  /// the set.
  RecordingSet(const std::vector<Recording>& recordings, const FrontEnd& front_end, Cut cut,
               const std::vector<float>& mean);

  /// Throws the InputError of a recording that could not be read.
  const std::vector<Speech>& Segments(int recording) const;
  Matrix Features(int recording, const Speech& segment) const;

 private:
  struct Entry {
    std::vector<Speech> segments;
    std::vector<float> mean;
    std::string fault;
  };

  const FrontEnd& front_end_;
  std::vector<Entry> entries_;
};

/// What was heard in the pieces of a recording, one after another.
Heard Concatenate(const std::vector<Heard>& pieces);

}  // namespace meant
