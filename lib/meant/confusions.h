// Learning a speaker's confusions from any recogniser's phones, and correcting them. No audio and
// no acoustic model are needed. docs/confusions.md has the method.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "meant/common.h"

namespace meant {
inline namespace v1 {

/// One utterance. Each side is phone names with spaces between, as in "K AE T".
struct ConfusionExample {
  std::string intended;
  std::string heard;
};

struct ConfusionSettings {
  /// The path of a speaker-independent matrix, from `meant confusion si`. It guides the alignment,
  /// fills in what the examples lack, and gives the phones.
  std::string si;
  /// λ, the weight of that matrix, from 0 to 1.
  double si_weight = 0.25;
  /// Without `si`: more phones than those of the examples, with spaces between. Name all that the
  /// lexicon has, and all that may be heard.
  std::string phones;
};

/// P(heard | intended) for one speaker.
class SpeakerConfusions {
 public:
  static SpeakerConfusions Learn(const std::vector<ConfusionExample>& examples,
                                 const ConfusionSettings& settings = {});
  /// Reads what Save or `meant confusion smooth` wrote.
  static SpeakerConfusions Load(const std::string& path);

  /// An empty `heard` asks about a deletion, and an empty `intended` about an insertion.
  double Probability(const std::string& intended, const std::string& heard) const;

  /// Both write atomically, for the owner alone: as text, and as an OpenFst file with symbol tables
  /// that reads heard phones and writes intended ones.
  void Save(const std::string& path) const;
  void SaveTransducer(const std::string& path) const;

 private:
  friend class PhoneCorrector;
  struct State;
  explicit SpeakerConfusions(std::shared_ptr<const State> state);

  std::shared_ptr<const State> state_;
};

struct PhoneCorrectorSettings {
  /// The path of an ARPA file. By default any words of the lexicon may follow each other.
  std::string lm;
  /// κ, the weight of the confusions against the grammar.
  double confusion_scale = 1;
  /// A cost for each word. More gives fewer words.
  double word_penalty = 0;
  Listener listener;
};

/// Composes a speaker's confusions with a lexicon and a grammar.
class PhoneCorrector {
 public:
  PhoneCorrector(const SpeakerConfusions& confusions, const std::string& lexicon_path,
                 const PhoneCorrectorSettings& settings = {});

  /// The words likeliest to have been heard as these phones, with spaces between. Throws for a
  /// phone that the confusions lack, or if no words could have been heard so.
  std::string Correct(const std::string& heard) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace v1
}  // namespace meant
