#include "meant/pretrained/trainer.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/base/error.h"
#include "meant/base/random.h"
#include "meant/base/text.h"
#include "meant/nnet/adamw.h"
#include "meant/pretrained/whisper/assembly.h"
#include "meant/pretrained/whisper/loss.h"
#include "meant/pretrained/whisper/model.h"

namespace meant {
namespace {

constexpr float kWidthOfSmall = 768;

void Check(const LoraOptions& options) {
  if (options.rank < 1 || options.passes < 1 || options.batch < 1 || !(options.rate > 0)) {
    throw Error("an adapter's rank, passes, batch and rate must all be positive");
  }
}

/// Gives an update that as yet changes nothing to each layer that should learn and has none, and a
/// gradient to each layer with an update.
nnet::AdamW StartLearning(whisper::Network& network, const LoraOptions& options, Random& random) {
  nnet::AdamW optimiser;
  for (const auto& [name, linear] : whisper::NamedLinears(network)) {
    const int inputs = linear->weights().inputs(), outputs = linear->weights().outputs();
    nnet::LowRank& update = linear->update;
    if (update.rank() == 0) {
      if (!options.decoder && !StartsWith(name, "encoder")) continue;
      update = {Matrix(options.rank, inputs), Matrix(options.rank, outputs), options.scale};
      const float bound = 1 / std::sqrt(static_cast<float>(inputs));
      for (float& value : Span<float>(update.down)) value = random.Uniform(-bound, bound);
    }
    linear->gradient = {Matrix(update.rank(), inputs), Matrix(update.rank(), outputs)};
    optimiser.Add(update.down, linear->gradient.down);
    optimiser.Add(update.up, linear->gradient.up);
  }
  return optimiser;
}

/// The lessons in the order of learning.
std::vector<int> Order(int examples, int passes, Random& random) {
  std::vector<int> order, pass(examples);
  std::iota(pass.begin(), pass.end(), 0);
  while (Size(order) < passes * examples) {
    random.Shuffle(pass);
    order.insert(order.end(), pass.begin(), pass.end());
  }
  return order;
}

/// Of the mean loss over a text's tokens. A sentence teaches more than a word, but less than as
/// many words would.
float WeightOf(const std::vector<int>& tokens) {
  constexpr float kTypicalLength = 4, kPower = 0.7F;
  return std::pow(static_cast<float>(tokens.size() + 1) / kTypicalLength, kPower);
}

float RateAt(int step, int steps, const LoraOptions& options) {
  const auto share = [&](int count) {
    return static_cast<float>(count) / static_cast<float>(steps);
  };
  return options.rate * std::min({share(step + 1) / options.warm_up,
                                  share(steps - step) / (1 - options.warm_up), 1.0F});
}

/// In tenths of a second of sound. The window's padding and the decoder cost the same for all.
int EffortOf(const TrainingSet::Example& example) {
  constexpr int kOverhead = 18;
  return kOverhead + static_cast<int>(10 * example.seconds);
}

}  // namespace

Lora TrainLora(const Whisper& start, const TrainingSet& examples, const LoraOptions& options,
               Reporter& reporter) {
  Check(options);
  const whisper::Model& model = start.model();
  std::vector<std::vector<int>> tokens;
  int done = 0, total = 0;
  for (const TrainingSet::Example& example : examples.list) {
    model.RequireRoom(tokens.emplace_back(model.TokensOf(example.text)), example.text);
    total += options.passes * EffortOf(example);
  }

  Random random(options.seed);
  whisper::Network network = start.network();
  nnet::AdamW optimiser = StartLearning(network, options, random);
  whisper::Loss loss(network, model.config);
  const std::vector<int> order = Order(Size(tokens), options.passes, random);
  for (int turn = 0; turn < Size(order); ++turn) {
    const int example = order[turn];
    const std::vector<float> samples =
        options.augmentation.Vary(examples.samples(example), start.most_samples(), random);
    const whisper::Window window = model.WindowFor(samples.size());
    Matrix mel = model.log_mel.Compute(samples, window.mel_frames);
    options.augmentation.Mask(mel, Size(samples) / LogMel::kHop, random);
    loss.AddGradient(mel, window, tokens[example],
                     WeightOf(tokens[example]) / static_cast<float>(options.batch));
    if ((turn + 1) % options.batch == 0 || turn + 1 == Size(order)) {
      optimiser.Step(
          kWidthOfSmall / static_cast<float>(start.sizes().width) *
          RateAt(turn / options.batch, nnet::Parts(Size(order), options.batch), options));
    }
    reporter.Progress(kTuningTask, done += EffortOf(examples.list[example]), total);
  }
  return whisper::LoraOf(network);
}

}  // namespace meant
