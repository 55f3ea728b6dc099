#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "meant/companions/captions/context_vectors.h"
#include "meant/companions/captions/phone_chains.h"
#include "meant/companions/captions/word_breaks.h"
#include "meant/features/front_end.h"
#include "meant/hmm/acoustic/semi_continuous.h"

namespace meant {

/// A semi-continuous phone recogniser. The format is in docs/formats.md.
struct CaptionModel {
  static constexpr int kFormatVersion = 1;

  PhoneSet phones;
  /// Only its cepstra are used.
  FrontEnd front_end;
  /// The training speech's mean cepstrum, which stands in until a speaker has said enough.
  std::vector<float> mean;
  ContextOptions context;
  /// Multiply the context vectors, so that spherical kernels suit every dimension.
  std::vector<float> scales;

  PhoneChains chains;
  /// Monophones over the links of `chains`.
  HmmSet hmms;
  /// The codebook of a phone is number `phone - kSilence`.
  Codebooks codebooks;

  /// By phone: its share of the training speech. A phone with none is never heard.
  std::vector<float> priors;
  /// As Model's.
  Matrix phone_bigram;
  WordBreaks word_breaks;

  const Matrix& Codebook(Phone phone) const { return codebooks.centres[phone - kSilence]; }
  /// What the codebooks score, given cepstra less their mean.
  Matrix Features(const Matrix& cepstra) const;

  std::string Bytes() const;
  /// Whether a file claims to be one, rather than a Model or anything else.
  static bool IsKindOf(std::string_view bytes);
  /// Throws InputError for a damaged or newer file. `file` is for messages.
  static CaptionModel FromBytes(std::string_view bytes, const std::string& file);
};

/// Multiplies each column by its scale.
Matrix ScaleColumns(Matrix rows, const std::vector<float>& scales);

}  // namespace meant
