// NVIDIA's Parakeet TDT: a FastConformer encoder, and a transducer that walks through its frames.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "meant/pretrained/parakeet/encoder.h"
#include "meant/pretrained/parakeet/log_mel.h"
#include "meant/pretrained/parakeet/transducer.h"

namespace meant::parakeet {

/// Whether it is among the 25 of the multilingual model.
bool HasLanguage(const Locale& locale);

class Parakeet final : public Pretrained {
 public:
  /// `folder` is in Hugging Face's layout. The model takes no language, and drifts to others on
  /// unclear speech, so it may write only the language's own letters, and a to z; unless
  /// `is_exact`, which gives the numbers of transformers. Throws InputError.
  explicit Parakeet(const std::string& folder, const LoadOptions& options = {},
                    bool is_exact = false);

  const Tokeniser& tokeniser() const override { return *tokeniser_; }
  const Locale& locale() const override { return locale_; }
  /// Attention takes the square of the length.
  int most_samples() const override { return 30 * kSampleRate; }
  bool Fits(const std::string& text) const override;
  bool is_frame_synchronous() const override { return true; }
  std::unique_ptr<Encoding> Encode(Span<const float> samples) const override;

  std::unique_ptr<Pretrained> Clone() const override { return std::make_unique<Parakeet>(*this); }
  Linears linears() override { return encoder_.linears(); }
  LoraOptions default_lora_options() const override;
  double AddGradient(const std::vector<Example>& batch, Random* augment) override;

  /// For tests.
  Matrix FeaturesOf(Span<const float> samples) const;
  const Encoder& encoder() const { return encoder_; }
  const Transducer& transducer() const { return transducer_; }

 private:
  class Frames;
  struct Files;

  Parakeet(const Files& files, const LoadOptions& options, bool is_exact);
  /// Less what cannot be written.
  std::vector<int> LabelsOf(const std::string& text) const;
  double AddGradientOfAll(Span<const Example> examples, Random* augment);

  std::shared_ptr<const Tokeniser> tokeniser_;
  Locale locale_;
  LogMel log_mel_;
  Encoder encoder_;
  Transducer transducer_;
  /// By label. In another script, a to z serve only to score names that others have proposed.
  std::vector<bool> is_foreign_;
  /// See TdtLattice.
  float beam_;
};

}  // namespace meant::parakeet
