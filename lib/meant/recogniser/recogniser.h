// All that a session knows of a recogniser: samples go in, and words come out as text.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "meant/language/lexicon.h"
#include "meant/recogniser/sound_pattern.h"
#include "meant/search/hypothesis.h"
#include "meant/vad/speech.h"

namespace meant {

struct SoundCost {
  double total = 0;
  /// Empty if the recogniser cannot tell.
  std::vector<float> words{};
};

struct Request {
  /// The most hypotheses to give. With 0, the result is wanted only for scoring.
  int count = 1;
  /// Rather, give every hypothesis that a tuning near the recogniser's own would put first.
  bool for_tuning = false;
  /// Spoken commands, which are far likelier than their words would be otherwise.
  Span<const Sentence> commands{};
};

struct WordFeatures {
  /// How badly it fits its own sound, in the recogniser's units.
  float sound = 0;
  /// The probability that the most doubtful pretrained model, by itself, gives to other words.
  float dissent = 0;
  /// Its part of how much likelier the speaker is to say the sentence than anyone is, in nats.
  float lift = 0;
};

/// What speaks for and against the best sentence, beside its rivals.
struct ConfidenceFeatures {
  std::vector<WordFeatures> words;
  /// How much better the sound would be accounted for if there were no grammar.
  float misfit = 0;
};

/// What a recogniser made of some speech. It belongs to one thread, and needs its recogniser.
class DecodeResult {
 public:
  virtual ~DecodeResult() = default;
  /// When each word of a hypothesis was said, from the start of the speech's audio.
  virtual std::vector<WordTime> Time(const Sentence& words) = 0;
  /// How well each sentence fits by its sound alone, whoever proposed it. `lexicon` has their
  /// words. Those that fit far worse than the best may all cost the same.
  virtual std::vector<SoundCost> Score(const std::vector<Hypothesis>& sentences,
                                       const Lexicon& lexicon) = 0;
  /// There must be a hypothesis.
  virtual ConfidenceFeatures FeaturesOfBest() = 0;
  /// By which to know the same sound again; empty if the recogniser has no such thing.
  virtual SoundPattern Pattern() const { return {}; }

  /// The best first. None if nothing fits.
  std::vector<Hypothesis> hypotheses;
  /// The phones that were heard, without silence, if the recogniser knows of phones.
  std::vector<std::string> phones;
  /// The probability that nobody spoke, if the recogniser can tell.
  std::optional<float> no_speech;
};

/// Immutable, so threads may share one.
class Recogniser {
 public:
  virtual ~Recogniser() = default;
  virtual std::unique_ptr<DecodeResult> Decode(const Speech& speech,
                                               const Request& request) const = 0;
  /// A recogniser that has also learnt from speech whose words nobody gave; or null, if this one
  /// learns nothing that way.
  virtual std::shared_ptr<const Recogniser> Adapted(const Speech& /*speech*/) const { return {}; }
  /// One that also leans to the words of a text; or null, if this one cannot.
  virtual std::shared_ptr<const Recogniser> WithHints(const std::string& /*hints*/) const {
    return {};
  }
  /// A quicker and rougher one, for showing words while they are said; or null, if there is none.
  virtual std::shared_ptr<const Recogniser> ForDrafts() const { return {}; }
  /// Words that the speaker may have meant in place of one of a sentence, the likeliest first.
  virtual Sentence SoundAlikes(const Sentence& /*words*/, int /*place*/, int /*count*/) const {
    return {};
  }
  /// Longer audio is cut at a pause.
  virtual double longest_seconds() const { return SplitOptions().longest_seconds; }
  /// Whether it must account for every frame, which makes its word times the better ones.
  virtual bool is_frame_synchronous() const { return true; }
  /// The language that a pretrained model writes.
  virtual Locale locale() const { return {}; }
};

using Recognisers = std::vector<std::shared_ptr<const Recogniser>>;

}  // namespace meant
