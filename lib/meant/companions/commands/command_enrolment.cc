#include "meant/companions/commands/command_enrolment.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "meant/base/decompositions.h"
#include "meant/base/error.h"
#include "meant/base/faults.h"
#include "meant/base/multiply.h"
#include "meant/base/parallel.h"
#include "meant/base/quantile.h"
#include "meant/base/text.h"
#include "meant/companions/commands/command_matcher.h"
#include "meant/features/deltas.h"
#include "meant/features/dtw.h"
#include "meant/hmm/default_models.h"

namespace meant {
namespace {

constexpr int kCepstra = CommandTemplates::kCepstra;
constexpr int kDimension = CommandTemplates::kDimension;

/// The log energy's weight, as a share of the cepstra's spread, which differs between front ends.
constexpr double kEnergyWeight = 0.1;
constexpr float kDeltaWeight = 2;
/// The takes' own scatter gets at most this share beside a sphere, and half of it from so many
/// frames.
constexpr double kMostScatterShare = 0.7;
constexpr double kHalfScatterFrames = 100;

/// How far apart two words of a speaker usually lie. It stands in where there is only one command.
constexpr float kDefaultStranger = 1.2F;
/// The threshold where unknown words lie 1 away. Among takes 0 to 19 of the Free Spoken Digit
/// Dataset it rejects 4% of the known words, which leaves room for later days to stray further.
constexpr float kThreshold = 0.91F;

struct Take : CommandTake {
  /// For messages.
  std::string name;
  int command;
};

/// As typed, but for a sentence's punctuation. CleanWords would read numbers in English.
std::string CommandName(const Recording& recording) {
  std::string name = Join(recording.words, " ");
  std::replace_if(
      name.begin(), name.end(), [](unsigned char byte) { return byte < ' '; }, ' ');
  std::vector<std::string> words = SplitWords(name);
  for (std::string& word : words) {
    const std::size_t last = word.find_last_not_of(".,;:!?");
    if (last != std::string::npos) word.erase(last + 1);
  }
  return Join(words, " ");
}

/// Also fills in the commands.
std::vector<Take> ReadTakes(const std::vector<Recording>& recordings, CommandTemplates& templates,
                            Reporter& reporter) {
  std::vector<CommandTake> read(recordings.size());
  const std::vector<std::string> faults = ParallelMap(Size(recordings), [&](int i) {
    return FaultOf([&] { read[i] = templates.Analyse(recordings[i].audio); });
  });

  std::vector<Take> takes;
  std::map<std::string, int> numbers;
  for (int i = 0; i < Size(recordings); ++i) {
    const std::string name = CommandName(recordings[i]), path = recordings[i].audio.path;
    const auto same = std::find_if(takes.begin(), takes.end(), [&](const Take& take) {
      return take.cepstra == read[i].cepstra;
    });
    if (!faults[i].empty()) {
      reporter.Note(faults[i] + "; skipped");
    } else if (read[i].cepstra.empty()) {
      reporter.Note(path + " holds no speech; skipped");
    } else if (name.empty()) {
      reporter.Note(recordings[i].origin + ": the transcript has no words; skipped");
    } else if (same != takes.end()) {
      reporter.Note(path + " is a copy of " + same->name + "; skipped");
    } else {
      const auto [entry, added] = numbers.emplace(FoldCase(name), Size(numbers));
      if (added) templates.commands.push_back({name, {}});
      templates.commands[entry->second].takes.push_back(read[i]);
      takes.push_back({std::move(read[i]), path, entry->second});
    }
  }
  return takes;
}

/// Takes the speaker's mean from a frame, and weighs its energy, cepstra and deltas.
Matrix CentringTransform(const std::vector<Take>& takes) {
  std::vector<double> sums(kCepstra);
  double frames = 0, squares = 0;
  for (const Take& take : takes) {
    for (int t = 0; t < take.cepstra.rows(); ++t) {
      const float* frame = take.cepstra.Row(t);
      for (int i = 0; i < kCepstra; ++i) sums[i] += frame[i];
      squares += Dot(frame + 1, frame + 1, kCepstra - 1);
      ++frames;
    }
  }
  squares -= std::inner_product(sums.begin() + 1, sums.end(), sums.begin() + 1, 0.0) / frames;
  const double spread = std::sqrt(std::max(squares / frames, 1e-4));

  Matrix transform(kDimension, kDimension + 1);
  for (int i = 0; i < kCepstra; ++i) {
    const double weight = i == 0 ? kEnergyWeight : 1 / spread;
    transform(i, i) = static_cast<float>(weight);
    transform(i, kDimension) = static_cast<float>(-weight * sums[i] / frames);
    transform(kCepstra + i, kCepstra + i) = kDeltaWeight * transform(i, i);
  }
  return transform;
}

/// How the aligned frames of each take and the next of its command differ, smoothed towards a
/// sphere. Its mean variance is one.
DoubleMatrix ScatterOfTakes(const std::vector<SpokenCommand>& commands, const Matrix& centring) {
  DoubleMatrix scatter(kDimension, kDimension);
  double frames = 0, trace = 0;
  for (const SpokenCommand& command : commands) {
    for (int take = 1; take < Size(command.takes); ++take) {
      const Matrix a = ApplyAffine(centring, AddDeltas(command.takes[take - 1].cepstra, 1));
      const Matrix b = ApplyAffine(centring, AddDeltas(command.takes[take].cepstra, 1));
      for (const auto& [s, t] : DtwPath(a, b)) {
        for (int i = 0; i < kDimension; ++i) {
          const double difference = a(s, i) - b(t, i);
          for (int j = 0; j < kDimension; ++j) scatter(i, j) += difference * (a(s, j) - b(t, j));
          trace += difference * difference;
        }
        ++frames;
      }
    }
  }
  const double share = kMostScatterShare * frames / (frames + kHalfScatterFrames);
  for (double& value : Span<double>(scatter)) value *= trace > 0 ? share * kDimension / trace : 0;
  for (int i = 0; i < kDimension; ++i) scatter(i, i) += 1 - share;
  return scatter;
}

Matrix LearnTransform(const std::vector<Take>& takes, const std::vector<SpokenCommand>& commands) {
  const Matrix centring = CentringTransform(takes);
  const DoubleMatrix scatter = ScatterOfTakes(commands, centring);
  // Any full set of these vectors makes the scatter a sphere.
  return Multiply(GeneralisedEigenvectors(scatter, scatter, kDimension), centring);
}

/// How near a word that was never enrolled comes to some command. Each take plays such a word, with
/// its own command left out. A tenth of the rest are nearer, so a long list is no stricter.
float StrangerDistance(const std::vector<Take>& takes,
                       const std::vector<std::vector<float>>& distances) {
  if (distances[0].size() == 1) return kDefaultStranger;
  std::vector<float> nearest;
  for (int i = 0; i < Size(takes); ++i) {
    std::vector<float> others = distances[i];
    others.erase(others.begin() + takes[i].command);
    std::sort(others.begin(), others.end());
    nearest.push_back(others[(others.size() - 1) / 10]);
  }
  return std::max(Quantile(nearest, 0.5), 1e-3F);
}

void ReportDoubtfulTakes(const std::vector<Take>& takes,
                         const std::vector<std::vector<float>>& distances,
                         const std::vector<SpokenCommand>& commands, Reporter& reporter) {
  for (int i = 0; i < Size(takes); ++i) {
    const SpokenCommand& own = commands[takes[i].command];
    const int nearest = ArgMin(distances[i]);
    if (nearest == takes[i].command || own.takes.size() == 1) continue;
    reporter.Note(
        fmt::format("{} sounds more like {} than like the rest of {}; it is kept, and "
                    "another take would help",
                    takes[i].name, Quoted(commands[nearest].words), Quoted(own.words)));
  }
}

std::optional<SoundFeatures> DefaultFeatures(Reporter& reporter) {
  try {
    const Model model = Model::Load(DefaultModelPath(kTelephoneRate));
    if (model.network) return SoundFeatures::From(model);
  } catch (const Error& error) {
    reporter.Note(error.what());
  }
  reporter.Note("with no default network, more unknown words will be taken for commands");
  return std::nullopt;
}

/// All of the templates but their takes.
void Fit(const std::vector<Take>& takes, CommandTemplates& templates, Reporter& reporter) {
  templates.transform = LearnTransform(takes, templates.commands);
  if (templates.features)
    templates.features->Centre(
        MapEach(takes, [](const Take& take) { return take.network_cepstra; }));

  const CommandMatcher matcher(templates, /*blends=*/false);
  ProgressCounter progress(reporter, "comparing takes", Size(takes));
  const auto distances = ParallelMap(Size(takes), [&](int i) {
    progress.Step();
    return matcher.Distances(takes[i], /*left_out=*/true);
  });
  // A few commands are a small sample of a speaker's words, so their distance counts for half, on a
  // log scale. How far takes of one sitting differ is left out, since it foretells next to nothing.
  const float threshold = kThreshold * std::sqrt(StrangerDistance(takes, distances));
  for (SpokenCommand& command : templates.commands) command.threshold = threshold;
  ReportDoubtfulTakes(takes, distances, templates.commands, reporter);
}

}  // namespace

CommandTemplates EnrolCommands(const std::vector<Recording>& recordings, Analysis analysis,
                               Reporter& reporter) {
  if (Size(recordings) > CommandTemplates::kMostTakes) {
    throw InputError(fmt::format("there are {} recordings, and at most {} can be templates",
                                 recordings.size(), CommandTemplates::kMostTakes));
  }
  CommandTemplates templates;
  templates.analysis = analysis;
  templates.features = DefaultFeatures(reporter);
  const std::vector<Take> takes = ReadTakes(recordings, templates, reporter);
  if (takes.empty()) throw InputError("no recording could be used as a template");
  Fit(takes, templates, reporter);
  return templates;
}

std::optional<CommandTemplates> WithCommand(std::optional<CommandTemplates> templates,
                                            const std::string& words,
                                            const std::vector<Audio>& recordings,
                                            Reporter& reporter) {
  if (!templates) templates.emplace().features = DefaultFeatures(reporter);
  std::vector<SpokenCommand>& commands = templates->commands;
  const auto is_replaced = [&](const SpokenCommand& each) { return each.words == words; };
  commands.erase(std::remove_if(commands.begin(), commands.end(), is_replaced), commands.end());
  if (!recordings.empty()) commands.push_back({words, {}});
  for (const Audio& audio : recordings) {
    if (commands.back().takes.emplace_back(templates->Analyse(audio, "a take")).cepstra.empty())
      throw InputError("a take was too short or too faint to be a command");
  }
  std::vector<Take> takes;
  for (int command = 0; command < Size(commands); ++command) {
    for (const CommandTake& take : commands[command].takes)
      takes.push_back({take, "a take", command});
  }
  if (takes.empty()) return std::nullopt;
  Fit(takes, *templates, reporter);
  return templates;
}

}  // namespace meant
