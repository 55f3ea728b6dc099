#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "meant/features/front_end.h"
#include "meant/gmm/gmm.h"
#include "meant/graph/hmm_set.h"
#include "meant/language/lexicon.h"
#include "meant/language/ngram.h"
#include "meant/nnet/tdnn.h"

namespace meant {

/// All that training learns. The format is in docs/formats.md.
struct Model {
  static constexpr int kFormatVersion = 2;

  PhoneSet phones;
  FrontEnd front_end;
  HmmSet hmms;
  /// Speaker-independent, for features with no transform.
  GmmSet gmms;
  /// Other means for `gmms`: none, or one set for each group of GroupVoices.
  std::vector<Matrix> gender_means;
  /// From speaker-adaptive training, for features under a speaker's transform.
  std::optional<GmmSet> adaptive_gmms;
  std::optional<Tdnn> network;

  /// For BuildPhoneLoop.
  Matrix phone_bigram;
  /// P_SI(heard | intended), as the phone loop hears the training speakers.
  DoubleMatrix si_confusions;

  /// The words and the bigram of the training text, for a user who brings neither.
  Lexicon lexicon;
  NgramModel grammar;

  const GmmSet& GmmsForTransforms() const { return adaptive_gmms ? *adaptive_gmms : gmms; }

  std::string Bytes() const;
  /// Throws InputError for a damaged or newer file. `file` is for messages.
  static Model FromBytes(std::string_view bytes, const std::string& file);
  static Model Load(const std::string& path);
};

}  // namespace meant
