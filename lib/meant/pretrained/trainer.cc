#include "meant/pretrained/trainer.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "meant/audio/perturbation.h"
#include "meant/base/digest.h"
#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/nnet/adamw.h"

namespace meant {
namespace {

/// Gives an update that as yet changes nothing to each layer that should learn and has none, and a
/// gradient to each layer with an update.
nnet::AdamW StartLearning(Pretrained& model, const LoraOptions& options, Random& random) {
  nnet::AdamW optimiser;
  for (const auto& [name, linear] : model.linears()) {
    const int inputs = linear->weights().inputs(), outputs = linear->weights().outputs();
    nnet::LowRank& update = linear->update;
    if (update.rank() == 0) {
      if (!StartsWith(name, options.layers)) continue;
      update = {Matrix(options.rank, inputs), Matrix(options.rank, outputs)};
      const float bound = 1 / std::sqrt(static_cast<float>(inputs));
      for (float& value : Span<float>(update.down)) value = random.Uniform(-bound, bound);
    }
    linear->gradient = {Matrix(update.rank(), inputs), Matrix(update.rank(), outputs)};
    optimiser.Add(update.down, linear->gradient.down);
    optimiser.Add(update.up, linear->gradient.up);
  }
  return optimiser;
}

std::vector<int> Order(int examples, int passes, Random& random) {
  std::vector<int> order, pass(examples);
  std::iota(pass.begin(), pass.end(), 0);
  while (Size(order) < passes * examples) {
    random.Shuffle(pass);
    order.insert(order.end(), pass.begin(), pass.end());
  }
  return order;
}

/// So that the voice is learnt, rather than the recording.
std::vector<float> Augmented(std::vector<float> samples, int most_samples, Random& random) {
  Perturbation change = Perturbation::DrawTake(random);
  if (static_cast<float>(samples.size()) / change.speed >= static_cast<float>(most_samples))
    change.speed = 1;
  return Resample(change.Apply({std::move(samples), Pretrained::kSampleRate}, random),
                  Pretrained::kSampleRate)
      .samples;
}

/// A sentence teaches more than a word, but less than as many words would.
float WeightOf(const std::string& text, const Tokeniser& tokeniser) {
  constexpr float kTypicalLength = 4, kPower = 0.7F;
  return std::pow(static_cast<float>(tokeniser.EncodeSentence(text).size() + 1) / kTypicalLength,
                  kPower);
}

/// In tenths of a second of sound. Some of the work is the same for any length.
int EffortOf(const TrainingSet::Item& item) {
  constexpr int kOverhead = 18;
  return kOverhead + static_cast<int>(10 * item.seconds);
}

std::string KeyOf(const Lora& start, const TrainingSet& examples, const LoraOptions& options) {
  BinaryWriter all;
  start.Write(all);
  all.Strings({examples.identity, options.layers, std::to_string(options.seed)});
  all.Strings(MapEach(examples.list, [](const TrainingSet::Item& item) { return item.text; }));
  all.Float(options.rate);
  all.Array(std::vector{options.passes, options.batch, options.rank});
  return Digest().Add(all.bytes()).Finish();
}

}  // namespace

Lora TrainLora(const Pretrained& start, const TrainingSet& examples, const LoraOptions& options,
               Reporter& reporter, TrainingStates& states) {
  constexpr float kWarmUp = 0.1F;
  if (options.rank < 1 || options.passes < 1 || options.batch < 1 || !(options.rate > 0))
    throw Error("an adapter's rank, passes, batch and rate must all be positive");
  int done = 0, total = 0;
  for (const TrainingSet::Item& item : examples.list) total += options.passes * EffortOf(item);

  Random random(options.seed);
  const std::unique_ptr<Pretrained> model = start.Clone();
  nnet::AdamW optimiser = StartLearning(*model, options, random);
  const std::vector<int> order = Order(Size(examples.list), options.passes, random);
  const int steps = nnet::Parts(Size(order), options.batch);
  const std::string key = KeyOf(model->Adapter(), examples, options);
  int step = 0;
  std::optional<Lora> learnt;
  states.Read(key, [&](BinaryReader& in) {
    if ((step = in.Int(0, steps)) == steps) {
      learnt = Lora::Read(in);
      return;
    }
    const std::vector<Random> drawn = in.Array<Random>();
    in.Require(drawn.size() == 1, "it lacks its random numbers");
    random = drawn[0];
    optimiser.Read(in);
    for (int turn = 0; turn < step * options.batch; ++turn)
      done += EffortOf(examples.list[order[turn]]);
  });
  if (learnt) return *learnt;
  for (; step < steps; ++step) {
    states.Keep(key, /*is_last=*/false, [&](BinaryWriter& out) {
      out.Int(step);
      out.Array(std::vector{random});
      optimiser.Write(out);
    });
    std::vector<Pretrained::Example> batch;
    for (int turn = step * options.batch; turn < std::min((step + 1) * options.batch, Size(order));
         ++turn) {
      const TrainingSet::Item& item = examples.list[order[turn]];
      batch.push_back(
          {Augmented(examples.samples(order[turn]), model->most_samples(), random), item.text,
           WeightOf(item.text, model->tokeniser()) / static_cast<float>(options.batch)});
      done += EffortOf(item);
    }
    model->AddGradient(batch, &random);
    optimiser.Step(options.rate * nnet::ShareOfPeakRate(step, steps, kWarmUp));
    reporter.Progress(kTuningTask, done, total);
  }
  states.Keep(key, /*is_last=*/true, [&](BinaryWriter& out) {
    out.Int(steps);
    model->Adapter().Write(out);
  });
  return model->Adapter();
}

}  // namespace meant
