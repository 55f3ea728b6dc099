#include "meant/pretrained/whisper/whisper.h"

#include <algorithm>
#include <utility>

#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/language/written.h"
#include "meant/pretrained/whisper/alignment.h"
#include "meant/pretrained/whisper/assembly.h"
#include "meant/pretrained/whisper/search.h"

namespace meant {

struct whisper::Encoded {
  std::vector<float> samples;
  CrossCache cross;
  /// The network that made it.
  std::shared_ptr<const Network> network;

  double seconds() const { return static_cast<double>(samples.size()) / LogMel::kSampleRate; }
  Predict Predictor() const {
    return [this](TokenTree& tree) {
      return network->decoder.output.Forward(network->decoder.Forward(tree, cross));
    };
  }
};

Whisper::Whisper(const std::string& folder, const WhisperOptions& options) {
  const Checkpoint checkpoint(folder);
  model_ = std::make_shared<whisper::Model>(checkpoint, options.thinning);
  network_ = std::make_shared<whisper::Network>(whisper::Assemble(
      checkpoint, options.precision == WhisperOptions::Precision::kFloats
                      ? whisper::ReadFloatWeights(checkpoint)
                      : whisper::ReadQuantisedWeights(checkpoint, options.cache_folder)));
}

Whisper Whisper::With(const Lora& adapter, const std::string& file) const {
  adapter.CheckFits(sizes(), file);
  auto network = std::make_shared<whisper::Network>(*network_);
  whisper::Attach(adapter, *network);
  Whisper adapted = *this;
  adapted.network_ = std::move(network);
  return adapted;
}

const WhisperSizes& Whisper::sizes() const { return model_->config.sizes; }

bool Whisper::Fits(const std::string& text) const {
  return Size(model_->TokensOf(text)) <= model_->room();
}

Whisper::Encoding Whisper::Encode(Span<const float> samples) const {
  const whisper::Window window = model_->WindowFor(samples.size());
  const nnet::Tensor encoded =
      network_->encoder.Forward(model_->log_mel.Compute(samples, window.mel_frames), window);
  return std::make_shared<whisper::Encoded>(whisper::Encoded{
      {samples.begin(), samples.end()}, network_->decoder.CacheEncoded(encoded, window), network_});
}

whisper::ScoredTexts Whisper::Search(const Encoding& encoding,
                                     const whisper::BeamOptions& options) const {
  if (options.width < 1) throw Error("a beam must be at least one sentence wide");
  const int most_tokens = std::min(whisper::MostTokens(encoding->seconds()), model_->room());
  return whisper::SearchBeam(encoding->Predictor(), *model_, most_tokens, options);
}

std::vector<whisper::ScoredText> Whisper::Score(const Encoding& encoding,
                                                const std::vector<std::string>& texts) const {
  std::vector<whisper::ScoredText> sentences;
  for (const std::string& text : texts) {
    sentences.push_back({text, model_->TokensOf(text), {}});
    model_->RequireRoom(sentences.back().tokens, text);
  }
  whisper::ScoreTokens(encoding->Predictor(), model_->config, sentences);
  return sentences;
}

std::vector<WordTime> Whisper::Time(const Encoding& encoding,
                                    const std::vector<std::string>& words) const {
  std::vector<int> tokens, first_tokens{0};
  for (const std::string& word : InSentenceCase(words)) {
    for (const int token : model_->TokensOf(word)) tokens.push_back(token);
    first_tokens.push_back(Size(tokens));
  }
  model_->RequireRoom(tokens, Join(words, " "));
  const int frames = model_->WindowFor(encoding->samples.size()).sounding;
  if (frames == 0 || words.empty()) return std::vector<WordTime>(words.size(), {0, 0});

  const std::vector<int> starts = whisper::WarpRows(whisper::FitTokensToFrames(
      encoding->network->decoder, model_->config, encoding->cross, frames, tokens));
  std::vector<double> borders;
  for (const int token : first_tokens)
    borders.push_back(1.0 * starts[token] * whisper::kSamplesPerFrame / LogMel::kSampleRate);
  return whisper::BetweenPauses(borders, MeasureActivity(encoding->samples, LogMel::kSampleRate));
}

}  // namespace meant
