#include "meant/pretrained/whisper/whisper.h"

#include <algorithm>

#include "meant/base/text.h"
#include "meant/language/written.h"
#include "meant/pretrained/whisper/alignment.h"
#include "meant/pretrained/whisper/assembly.h"
#include "meant/pretrained/whisper/loss.h"
#include "meant/pretrained/whisper/search.h"
#include "meant/pretrained/word_times.h"

namespace meant::whisper {
namespace {

class WhisperEncoding final : public Encoding {
 public:
  WhisperEncoding(const Model& model, const Network& network, Span<const float> samples)
      : model_(model),
        decoder_(network.decoder),
        samples_(samples.begin(), samples.end()),
        window_(model.WindowFor(samples.size())),
        cross_(decoder_.CacheEncoded(
            network.encoder.Forward(model.log_mel.Compute(samples, window_.mel_frames), window_,
                                    nullptr, &phonetic_),
            window_)) {}

  ScoredTexts Search(const BeamOptions& options) override {
    const int most_tokens = std::min(
        MostTokens(1.0 * Size(samples_) / Pretrained::kSampleRate, model_.locale), model_.room());
    ScoredTexts found = SearchBeam(Predictor(), model_, most_tokens, options);
    // OpenAI's rule. Whisper doubts that a strained voice is speech, so that doubt alone is too
    // little.
    found.is_silence = found.no_speech > 0.6F && !found.list.empty() &&
                       found.list[0].log_probability < -Size(found.list[0].token_log_probabilities);
    return found;
  }

  std::vector<ScoredText> Score(const std::vector<std::string>& texts) override {
    std::vector<ScoredText> sentences;
    for (const std::string& text : texts) {
      sentences.push_back({text, model_.TokensOf(text), {}});
      model_.RequireRoom(sentences.back().tokens, text);
    }
    ScoreTokens(Predictor(), model_.config, sentences);
    return sentences;
  }

  std::vector<WordTime> Time(const std::vector<std::string>& words) override {
    std::vector<int> tokens, first_tokens{0};
    for (const std::string& word : InSentenceCase(words, model_.locale)) {
      for (const int token : model_.TokensOf(word)) tokens.push_back(token);
      first_tokens.push_back(Size(tokens));
    }
    model_.RequireRoom(tokens, Join(words, " "));
    if (window_.sounding == 0 || words.empty()) return std::vector<WordTime>(words.size(), {0, 0});
    const std::vector<int> starts =
        WarpRows(FitTokensToFrames(decoder_, model_.config, cross_, window_.sounding, tokens));
    const auto borders = MapEach(first_tokens, [&](int token) {
      return 1.0 * starts[token] * kSamplesPerFrame / Pretrained::kSampleRate;
    });
    return BetweenPauses(borders, MeasureActivity(samples_, Pretrained::kSampleRate));
  }

  SoundPattern Pattern() const override {
    return SoundPattern::Of(phonetic_, kSamplesPerFrame, samples_);
  }

 private:
  Predict Predictor() const {
    return
        [this](TokenTree& tree) { return decoder_.output.Forward(decoder_.Forward(tree, cross_)); };
  }

  const Model& model_;
  const Decoder& decoder_;
  std::vector<float> samples_;
  Window window_;
  Tensor phonetic_;
  CrossCache cross_;
};

}  // namespace

Whisper::Whisper(const std::string& folder, const LoadOptions& options, const Thinning& thinning)
    : model_(std::make_shared<Model>(folder, thinning, options.locale)),
      network_(Assemble(OpenCheckpoint(folder, model_->config), model_->config.sizes, options)) {}

std::unique_ptr<Encoding> Whisper::Encode(Span<const float> samples) const {
  return std::make_unique<WhisperEncoding>(*model_, network_, samples);
}

Pretrained::Linears Whisper::linears() { return NamedLinears(network_); }

LoraOptions Whisper::default_lora_options() const {
  // A step moves a wider model more.
  constexpr float kRateOfSmall = 8e-4F, kWidthOfSmall = 768;
  const auto width = static_cast<float>(model_->config.sizes.width);
  // A large model takes five times as long for a pass, and goes as far in two as others in three.
  const int passes = width > kWidthOfSmall ? 2 : 3;
  return {kRateOfSmall * kWidthOfSmall / width * 3 / static_cast<float>(passes), passes};
}

double Whisper::AddGradient(const std::vector<Example>& batch, Random* augment) {
  double loss = 0;
  for (const auto& [samples, text, weight] : batch) {
    const std::vector<int> tokens = model_->TokensOf(text);
    model_->RequireRoom(tokens, text);
    const Window window = model_->WindowFor(samples.size());
    Matrix mel = model_->log_mel.Compute(samples, window.mel_frames);
    // The padding is never masked in use.
    if (augment != nullptr) MaskBands(mel, Size(samples) / LogMel::kHop, *augment);
    loss += weight * AddLossGradient(network_, model_->config, mel, window, tokens, weight);
  }
  return loss;
}

}  // namespace meant::whisper
