// OpenAI's Whisper: an encoder, and a decoder that reads its output with attention.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "meant/pretrained/pretrained.h"
#include "meant/pretrained/weight_cache.h"
#include "meant/pretrained/whisper/model.h"
#include "meant/pretrained/whisper/network.h"

namespace meant::whisper {

class Whisper final : public Pretrained {
 public:
  /// `folder` is in Hugging Face's layout. Throws InputError.
  explicit Whisper(const std::string& folder, const LoadOptions& options = {},
                   const Thinning& thinning = {});

  const Tokeniser& tokeniser() const override { return model_->tokeniser; }
  const Locale& locale() const override { return model_->locale; }
  int most_samples() const override {
    return model_->config.sizes.encoder.positions * kSamplesPerFrame;
  }
  bool Fits(const std::string& text) const override {
    return Size(model_->TokensOf(text)) <= model_->room();
  }
  bool is_frame_synchronous() const override { return false; }
  /// For whisper-small, an encoding takes 4 MB a second.
  std::unique_ptr<Encoding> Encode(Span<const float> samples) const override;

  std::unique_ptr<Pretrained> Clone() const override { return std::make_unique<Whisper>(*this); }
  Linears linears() override;
  LoraOptions default_lora_options() const override;
  double AddGradient(const std::vector<Example>& batch, Random* augment) override;

  /// For tests.
  const Model& model() const { return *model_; }
  const Network& network() const { return network_; }

 private:
  std::shared_ptr<const Model> model_;
  Network network_;
};

}  // namespace meant::whisper
