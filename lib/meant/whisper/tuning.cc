#include "meant/whisper/tuning.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "meant/base/error.h"
#include "meant/base/random.h"
#include "meant/base/text.h"
#include "meant/nnet/adamw.h"
#include "meant/whisper/assembly.h"
#include "meant/whisper/loss.h"
#include "meant/whisper/model.h"

namespace meant {
namespace {

void Check(const Lessons& lessons, const AdapterOptions& options) {
  if (options.rank < 1 || options.passes < 1 || options.batch < 1 || !(options.rate > 0)) {
    throw Error("an adapter's rank, passes, batch and rate must all be positive");
  }
  for (const Lessons::Lesson& lesson : lessons.list) {
    if (!(lesson.held_until >= 0 && lesson.held_until < 1)) {
      throw Error(Quoted(lesson.text) + " must be held back for a share from 0 to below 1");
    }
  }
}

/// Gives an update that as yet changes nothing to each layer that should learn and has none, and a
/// gradient to each layer with an update.
nnet::AdamW StartLearning(whisper::Network& network, const AdapterOptions& options,
                          Random& random) {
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

/// The lessons in the order of learning. Each comes once, at a random moment, in each of `passes`
/// equal parts of the time that is open to it.
std::vector<int> Timetable(const Lessons& lessons, int passes, Random& random) {
  std::multimap<double, int> moments;
  for (int lesson = 0; lesson < Size(lessons.list); ++lesson) {
    const double first = lessons.list[lesson].held_until;
    for (int pass = 0; pass < passes; ++pass) {
      moments.emplace(first + (1 - first) * (pass + double{random.Uniform()}) / passes, lesson);
    }
  }
  std::vector<int> order;
  for (const auto& [moment, lesson] : moments) order.push_back(lesson);
  return order;
}

float RateAt(int step, int steps, const AdapterOptions& options) {
  const auto share = [&](int count) {
    return static_cast<float>(count) / static_cast<float>(steps);
  };
  return options.rate * std::min({share(step + 1) / options.warm_up,
                                  share(steps - step) / (1 - options.warm_up), 1.0F});
}

/// In tenths of a second of sound. The window's padding and the decoder cost the same for all.
int EffortOf(const Lessons::Lesson& lesson) {
  constexpr int kOverhead = 18;
  return kOverhead + static_cast<int>(10 * lesson.seconds);
}

}  // namespace

Adapter LearnAdapter(const Whisper& start, const Lessons& lessons, const AdapterOptions& options,
                     Reporter& reporter) {
  Check(lessons, options);
  const whisper::Model& model = start.model();
  std::vector<std::vector<int>> tokens;
  std::map<std::string, std::vector<int>> unseen;
  int done = 0, total = 0;
  for (const Lessons::Lesson& lesson : lessons.list) {
    unseen[lesson.text].push_back(Size(tokens));
    model.RequireRoom(tokens.emplace_back(model.TokensOf(lesson.text)), lesson.text);
    total += options.passes * EffortOf(lesson);
  }

  Random random(options.seed);
  whisper::Network network = start.network();
  nnet::AdamW optimiser = StartLearning(network, options, random);
  whisper::Loss loss(network, model.config);
  const std::vector<int> order = Timetable(lessons, options.passes, random);
  for (int turn = 0; turn < Size(order); ++turn) {
    const int lesson = order[turn];
    const auto first_time = unseen.extract(lessons.list[lesson].text);
    if (first_time && lessons.before_learning) {
      const Whisper so_far = start.With(whisper::AdapterOf(network));
      for (const int same : first_time.mapped()) lessons.before_learning(same, so_far);
    }

    const std::vector<float> samples =
        options.augmentation.Vary(lessons.samples(lesson), start.most_samples(), random);
    const whisper::Window window = model.WindowFor(samples.size());
    Matrix mel = model.log_mel.Compute(samples, window.mel_frames);
    options.augmentation.Mask(mel, Size(samples) / LogMel::kHop, random);
    loss.AddGradient(mel, window, tokens[lesson], 1 / static_cast<float>(options.batch));
    if ((turn + 1) % options.batch == 0 || turn + 1 == Size(order)) {
      optimiser.Step(
          RateAt(turn / options.batch, nnet::Parts(Size(order), options.batch), options));
    }
    reporter.Progress("tuning Whisper", done += EffortOf(lessons.list[lesson]), total);
  }
  return whisper::AdapterOf(network);
}

}  // namespace meant
