#pragma once

#include <memory>
#include <string>
#include <vector>

#include "meant/companions/captions/captioner.h"
#include "meant/recogniser/recogniser.h"

namespace meant {

/// Captions in words, by a pretrained model. Threads may share one.
class WordCaptioner {
 public:
  /// Throws InputError if the model is not on disk.
  explicit WordCaptioner(const std::string& pretrained, const Locale& locale = {});

  /// No piece may be longer.
  double longest_seconds() const { return recogniser_->longest_seconds(); }
  /// Lines with capitals and punctuation.
  std::vector<Cue> Caption(Piece piece) const;
  /// The words' first pronunciations in `lexicon`, or else from their spelling.
  std::vector<Phone> Pronounce(Piece piece, const Lexicon& lexicon) const;

 private:
  /// The decoded is null if there are no words.
  std::pair<Speech, std::unique_ptr<DecodeResult>> Hear(Piece piece) const;

  std::shared_ptr<const Recogniser> recogniser_;
};

}  // namespace meant
