// Whisper as a recogniser. To teach it a speaker, see pretrained/trainer.h.
//
// No result depends on the number of threads. On another kind of processor, near ties may fall
// differently.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "meant/base/environment.h"
#include "meant/base/span.h"
#include "meant/pretrained/lora.h"
#include "meant/pretrained/scored_text.h"
#include "meant/pretrained/whisper/window.h"
#include "meant/vad/speech.h"

namespace meant {

namespace whisper {
struct Model;
struct Network;
struct Encoded;
}  // namespace whisper

struct WhisperOptions {
  enum class Precision { kEightBits, kFloats };

  Precision precision = Precision::kEightBits;
  /// Where the 8-bit weights are kept from run to run. With "" they are not.
  std::string cache_folder = UserCacheFolder() + "/meant";
  whisper::Thinning thinning{};
};

/// Immutable, so threads may share one. Copies are cheap.
class Whisper {
 public:
  /// What the encoder made of a recording: for whisper-small, 4 MB a second. It can be searched and
  /// scored any number of times, from any thread, by the model that made it.
  using Encoding = std::shared_ptr<const whisper::Encoded>;

  /// `folder` is in Hugging Face's layout. Throws InputError.
  explicit Whisper(const std::string& folder, const WhisperOptions& options = {});

  /// The same pretrained weights with this adapter, and no other. Throws an InputError that names
  /// `file` if it does not fit.
  Whisper With(const Lora& adapter, const std::string& file = "the adapter") const;

  const WhisperSizes& sizes() const;
  /// The most that Encode takes: 30 s for OpenAI's models.
  int most_samples() const { return sizes().encoder.positions * whisper::kSamplesPerFrame; }
  /// Whether the decoder has room for `text`. Score, Time and Tune throw Error if it has not.
  bool Fits(const std::string& text) const;

  /// The samples are at 16 kHz, on the 16-bit scale. Throws Error if there are too many.
  Encoding Encode(Span<const float> samples) const;
  whisper::ScoredTexts Search(const Encoding& encoding,
                              const whisper::BeamOptions& options = {}) const;
  /// In the order of `texts`, which are scored just as they are written. The cost is that of their
  /// distinct beginnings, so score all in one call.
  std::vector<whisper::ScoredText> Score(const Encoding& encoding,
                                         const std::vector<std::string>& texts) const;
  /// When each word was said, in order and without overlap. The words need not be Whisper's own.
  std::vector<WordTime> Time(const Encoding& encoding, const std::vector<std::string>& words) const;

  /// For training, tests and benchmarks.
  const whisper::Model& model() const { return *model_; }
  const whisper::Network& network() const { return *network_; }

 private:
  std::shared_ptr<const whisper::Model> model_;
  std::shared_ptr<const whisper::Network> network_;
};

}  // namespace meant
