#pragma once

#include <functional>
#include <vector>

#include "meant/audio/endpoints.h"
#include "meant/speaker/recogniser.h"

namespace meant {

/// A stretch of speech short enough to search at once.
struct Segment {
  /// With the speaker's mean still in.
  Matrix cepstra;
  double start_seconds = 0;
  TimeMap times;

  /// In the recording.
  double SecondsAt(int frame) const;
};

/// Cuts a recording at its pauses if it is long, and passes over what holds no speech.
void ForEachSegment(const AudioSource& source, const FrontEnd& front_end,
                    const std::function<void(Segment)>& callback);

struct DetailOptions {
  /// Times and confidences of words, which cost a lattice and an alignment.
  bool word_details = false;
  int num_alternatives = 0;

  /// How many a Recogniser must give for that.
  int num_answers() const;
};

struct Transcript {
  struct WordDetail {
    double start_seconds;
    double end_seconds;
    /// The share of the probability of all answers that have this word here.
    double confidence;
  };
  struct Alternative {
    std::vector<Word> words;
    double probability;
  };

  std::vector<Word> words;
  std::vector<Phone> heard;
  /// One for each word, if asked for.
  std::vector<WordDetail> details;
  /// The likeliest first, if asked for.
  std::vector<Alternative> alternatives;

  /// Adds the next segment of the recording.
  void Append(const Segment& segment, const Recognition& recognition, const HmmSet& hmms,
              const Lexicon& lexicon, const DetailOptions& options);
};

/// Throws InputError if the audio cannot be read.
Transcript Transcribe(const AudioSource& source, const Profile& profile,
                      const Recogniser& recogniser, const DetailOptions& options = {});

}  // namespace meant
