// What a family of pretrained models must do. All else is written once: see pretrained_recogniser.h
// and trainer.h.
//
// No result depends on the number of threads. On another kind of processor, near ties may fall
// differently.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "meant/base/random.h"
#include "meant/language/locale.h"
#include "meant/nnet/layers.h"
#include "meant/pretrained/lora.h"
#include "meant/pretrained/scored_text.h"
#include "meant/pretrained/tokeniser.h"
#include "meant/recogniser/sound_pattern.h"
#include "meant/vad/speech.h"

namespace meant {

/// What an encoder made of a recording. It belongs to one thread, and needs its model.
class Encoding {
 public:
  virtual ~Encoding() = default;
  virtual ScoredTexts Search(const BeamOptions& options) = 0;
  /// In the order of `texts`, which must fit the model and are scored just as they are written.
  /// Shared beginnings are read once, so score all in one call.
  virtual std::vector<ScoredText> Score(const std::vector<std::string>& texts) = 0;
  /// When each word was said, in order and without overlap. The words need not be the model's own.
  virtual std::vector<WordTime> Time(const std::vector<std::string>& words) = 0;
  virtual SoundPattern Pattern() const = 0;
};

/// Threads may share a const one. Samples are at kSampleRate, on the 16-bit scale.
class Pretrained {
 public:
  static constexpr int kSampleRate = 16000;
  /// By their names in transformers, such as "encoder.layers.0.self_attn.q_proj".
  using Linears = std::map<std::string, nnet::Linear*>;

  struct Example {
    std::vector<float> samples;
    /// Empty if nobody spoke.
    std::string text;
    /// Of the mean loss over its tokens.
    float weight = 1;
  };

  virtual ~Pretrained() = default;

  virtual const Tokeniser& tokeniser() const = 0;
  /// The language that it was opened for.
  virtual const Locale& locale() const = 0;
  /// The most that Encode takes, and whether there is room to write a text. Beyond these, the other
  /// methods throw Error.
  virtual int most_samples() const = 0;
  virtual bool Fits(const std::string& text) const = 0;
  /// Whether it reads the audio frame by frame, and so cannot loop or stop early.
  virtual bool is_frame_synchronous() const = 0;
  virtual std::unique_ptr<Encoding> Encode(Span<const float> samples) const = 0;

  /// It shares the pretrained weights, and so costs little.
  virtual std::unique_ptr<Pretrained> Clone() const = 0;
  virtual Linears linears() = 0;
  virtual LoraOptions default_lora_options() const = 0;
  /// Adds the gradient of the batch's loss to each layer that has one, and returns that loss.
  /// With `augment`, some bands of the spectrum are masked.
  virtual double AddGradient(const std::vector<Example>& batch, Random* augment) = 0;

  /// A copy with this adapter, and no other. Throws an InputError that names `file` if it does not
  /// fit.
  std::unique_ptr<Pretrained> With(const Lora& adapter,
                                   const std::string& file = "the adapter") const;
  /// The one that it has.
  Lora Adapter();
};

}  // namespace meant
