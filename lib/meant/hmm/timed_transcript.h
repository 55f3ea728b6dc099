// When each word and phone of a transcript was said.
#pragma once

#include <string>
#include <vector>

#include "meant/corpus/data_dir.h"
#include "meant/graph/graph.h"
#include "meant/graph/hmm_set.h"
#include "meant/language/lexicon.h"
#include "meant/search/frame_scorer.h"
#include "meant/vad/speech.h"

namespace meant {

/// A phone or a word, with its times in the recording.
struct TimedLabel {
  Label label;
  double start_seconds;
  double end_seconds;
};

struct TimedTranscript {
  /// Without silence.
  std::vector<TimedLabel> phones;
  std::vector<TimedLabel> words;
  /// Where the recording and its transcript part, for the user.
  std::vector<std::string> notes{};
};

/// Fits every word. Throws InputError if they cannot be fitted to the frames.
TimedTranscript AlignTranscript(const Recording& recording, const std::vector<Word>& words,
                                const Lexicon& lexicon, const HmmSet& hmms, const Speech& segment,
                                FrameScorer& scorer);

/// The same, unless the transcript plainly lacks some of the speech or has words that were not
/// said. Those are then passed over and noted, so that the others keep their times. `segment` needs
/// its cepstra.
TimedTranscript AlignWhatWasSaid(const Recording& recording, const std::vector<Word>& words,
                                 const Lexicon& lexicon, const HmmSet& hmms, const Speech& segment,
                                 FrameScorer& scorer);

}  // namespace meant
