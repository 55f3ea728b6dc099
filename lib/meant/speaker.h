// Enrolling a speaker and transcribing them, as `meant enroll` and `meant transcribe` do.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "meant/common.h"

namespace meant {
inline namespace v1 {

/// Each string is a path, and an empty one stands for the default.
struct EnrolmentSettings {
  /// The acoustic model. By default English, for the audio's bandwidth.
  std::string model;
  /// Pronunciations. By default CMUdict, and then the spelling.
  std::string lexicon;
  /// What the speaker may say, as an ARPA file. By default a bigram of the enrolment text, over its
  /// words and those of `lexicon` and `words`.
  std::string lm;
  /// A text file of more words that the speaker may say.
  std::string words;
  Listener listener;
};

/// All that is needed to transcribe one speaker. It is health data: see docs/formats.md.
class SpeakerProfile {
 public:
  /// `data` is a Kaldi data directory, or a folder of audio with a .txt beside each file. A
  /// recording that cannot be used is noted and left out. Commands in wav.scp are refused.
  static SpeakerProfile Enroll(const std::string& data, const EnrolmentSettings& settings = {});
  static SpeakerProfile Load(const std::string& path);

  /// Learns again, from this profile's recordings and those of `data`. With an empty `data`, only
  /// the words or the grammar change. A profile keeps its model, so the settings must name none.
  [[nodiscard]] SpeakerProfile Extended(const std::string& data,
                                        const EnrolmentSettings& settings = {}) const;

  /// Atomically, and readable by its owner alone.
  void Save(const std::string& path) const;

 private:
  friend class SpeakerTranscriber;
  struct State;
  explicit SpeakerProfile(std::shared_ptr<const State> state);

  std::shared_ptr<const State> state_;
};

struct TranscriptionSettings {
  /// "base", "mllr", "metamodel", "wfst", or all that helps this speaker.
  std::string method = "best";
  /// Fills Transcription::words, at the cost of a lattice and an alignment.
  bool word_details = false;
  /// The most sentences in Transcription::alternatives, up to 1000.
  int alternatives = 0;
};

struct Transcription {
  struct Word {
    std::string text;
    double start_seconds = 0;
    double end_seconds = 0;
    /// From 0 to 1, and not calibrated.
    double confidence = 0;
  };
  struct Alternative {
    std::string text;
    double probability = 0;
  };

  /// The words as the lexicon spells them, with spaces between. Empty if there was no speech.
  std::string text;
  std::vector<Word> words;
  /// The likeliest first.
  std::vector<Alternative> alternatives;
};

/// Making one takes a while, so keep it for all of a speaker's recordings.
class SpeakerTranscriber {
 public:
  explicit SpeakerTranscriber(const SpeakerProfile& profile,
                              const TranscriptionSettings& settings = {});

  /// A file of any format, rate and length that the program takes.
  Transcription Transcribe(const std::string& audio_path) const;
  /// One channel, with full scale at 1.
  Transcription Transcribe(const std::vector<float>& samples, int sample_rate) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace v1
}  // namespace meant
