// meant caption train and rules; and cluster and nearest, which compare speakers by their
// codebooks.
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <iostream>

#include "inputs.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/companions/captions/caption_training.h"
#include "meant/companions/captions/spelling_rules.h"
#include "meant/companions/captions/spelling_tables.h"
#include "meant/hmm/default_models.h"
#include "meant/language/lexicon_reader.h"
#include "meant/report/speaker_map.h"

namespace meant::cli {
namespace {

MapShape ParseShape(const std::string& text) {
  const std::size_t times = text.find('x');
  const auto rows = ParseInt(text.substr(0, times));
  const auto columns = ParseInt(text.substr(times + 1));
  if (times == std::string::npos || !rows || !columns)
    throw UsageError("--map takes rows and columns, as in 7x10");
  return {*rows, *columns};
}

int RunCaptionTrain(Flags& flags, Reporter& reporter) {
  std::string out, guide_path, lexicon_path, rules, front_end, shape = "7x10", most_states = "9";
  int sample_rate = 0;
  CaptionTrainingOptions options;
  RecordingFlags input(flags, true);
  flags.Required("out", "MODEL", &out, "the caption model to write")
      .Optional("guide", "MODEL", &guide_path,
                "from meant train, to segment the speech at first (default: English; with "
                "--lexicon or --rules, one is trained)")
      .Optional("lexicon", "FILE", &lexicon_path, "(default: CMUdict)")
      .Optional("rules", "TABLE", &rules, "pronounce by finnish or a file, in place of a lexicon")
      .Optional("sample-rate", "HZ", &sample_rate,
                "8000 is the telephone band (default: by the audio)")
      .Choice("front-end", {"mfcc", "plp", "lpc"}, &front_end, "of a guide that is trained")
      .Optional("cepstra", "N", &options.context.cepstra, "to keep of each frame")
      .Optional("context-gap", "FRAMES", &options.context.gap,
                "add the cepstra this far before and after; 0 for none")
      .Optional("delta-window", "FRAMES", &options.context.delta_window, "add deltas; 0 for none")
      .Optional("acceleration-window", "FRAMES", &options.context.acceleration_window,
                "with deltas, add theirs; 0 for none")
      .Optional("map", "ROWSxCOLUMNS", &shape, "each phone's codebook")
      .Choice("most-states", {"3", "6", "9"}, &most_states, "for a long phone")
      .Optional("passes", "N", &options.segmental.passes, "of segmental k-means")
      .Parse();
  options.segmental.map = ParseShape(shape);
  options.segmental.most_links = ParseInt(most_states).value_or(0) / kHmmStates;
  if (!rules.empty() && !lexicon_path.empty()) throw UsageError("give --lexicon or --rules");
  if (!guide_path.empty() && (sample_rate != 0 || !(rules + front_end).empty()))
    throw UsageError("--guide cannot be given with --sample-rate, --front-end or --rules");
  const bool flat_start = guide_path.empty() && !(lexicon_path + rules).empty();
  if (!flat_start && (!front_end.empty() || (sample_rate != 0 && sample_rate != kTelephoneRate &&
                                             sample_rate != kWideBandRate))) {
    throw UsageError(
        "the English guides have MFCCs at 8000 or 16000 Hz; for others, give --lexicon");
  }
  if (flat_start) options.Check(MfccOptions().num_cepstra);
  CheckWritable(out);
  const std::vector<Recording> recordings = input.Read({}, reporter);
  if (sample_rate == 0 && guide_path.empty()) sample_rate = SampleRateFor(recordings);

  Model guide;
  Lexicon lexicon;
  if (flat_start) {
    lexicon = rules.empty() ? ReadLexicon(lexicon_path, reporter)
                            : PronounceByRules(recordings, RuleTable::Load(rules));
    guide = TrainGuide(recordings, lexicon, sample_rate, AnalysisNamed(front_end), reporter);
  } else {
    guide = Model::Load(guide_path.empty() ? DefaultModelPath(sample_rate) : guide_path);
    lexicon = LexiconFor(lexicon_path, guide.lexicon, reporter);
  }
  const CaptionModel model =
      TrainCaptionModel(recordings, std::move(lexicon), guide, options, reporter);
  // One speaker's model describes a voice, as a profile does.
  WriteFileAtomically(out, model.Bytes(), Access::kOwnerOnly);
  reporter.Note("wrote " + out);
  return 0;
}

int RunCaptionRules(Flags& flags, Reporter& /*reporter*/) {
  const std::string wanted = flags.Parse(1, 1)[0];
  std::vector<std::string> names;
  for (const auto& [name, text] : kSpellingTables) {
    names.emplace_back(name);
    if (wanted != name) continue;
    std::cout << text;
    return 0;
  }
  throw UsageError("the built-in rules are " + Join(names, " and ") + Suggestion(wanted, names));
}

int Cluster(Flags& flags, Reporter& /*reporter*/) {
  int count = 4;
  std::string picture;
  const auto paths = flags.Optional("clusters", "N", &count, "how many to make")
                         .Optional("map", "SVG", &picture, "also draw the Sammon map")
                         .Parse(2, Flags::kAnyNumber);
  if (count < 1 || count > Size(paths))
    throw UsageError("--clusters takes a number from 1 to the number of models");
  if (!picture.empty()) CheckWritable(picture);

  const SammonMap map = MapBySammon(CodebookDistances(LoadComparable(paths)));
  const std::vector<int> clusters = ClusterPoints(map.points, count);
  std::vector<std::string> names;
  for (int n = 0; n < Size(paths); ++n) {
    names.push_back(std::filesystem::path(paths[n]).stem());
    std::cout << fmt::format("{} {:.3f} {:.3f} {}\n", clusters[n] + 1, map.points(n, 0),
                             map.points(n, 1), paths[n]);
  }
  if (!picture.empty()) WriteFileAtomically(picture, DrawSpeakerMap(map, names, clusters));
  return 0;
}

int Nearest(Flags& flags, Reporter& /*reporter*/) {
  const std::vector<std::string> paths = flags.Parse(2, Flags::kAnyNumber);
  const std::vector<CaptionModel> models = LoadComparable(paths);
  std::vector<std::pair<double, std::string>> ranked;
  for (int n = 1; n < Size(paths); ++n)
    ranked.emplace_back(CodebookDistance(models[0], models[n]), paths[n]);
  std::sort(ranked.begin(), ranked.end());
  for (const auto& [distance, path] : ranked)
    std::cout << fmt::format("{:.3f} {}\n", distance, path);
  return 0;
}

const Registration kCaptionTrainCommand(
    {"caption train", Command::Group::kStep,
     "Train a semi-continuous phone recogniser for captions",
     "--data DIR [--guide MODEL] [--lexicon FILE | --rules TABLE] --out MODEL",
     "meant caption train --data recordings --rules finnish --out speaker.captions",
     RunCaptionTrain});
const Registration kCaptionRulesCommand(
    {"caption rules", Command::Group::kStep, "Print a built-in table of spelling rules, to edit",
     "english|finnish", "meant caption rules english >rules.txt", RunCaptionRules});
const Registration kCluster({"caption cluster", Command::Group::kStep,
                             "Group speakers by the codebooks of their caption models",
                             "[--clusters N] [--map SVG] MODEL MODEL...",
                             "meant caption cluster --map speakers.svg speakers/*.captions",
                             Cluster});

const Registration kNearest({"caption nearest", Command::Group::kStep,
                             "Rank caption models by their distance from the first",
                             "MODEL OTHER...",
                             "meant caption nearest new.captions clusters/*.captions", Nearest});

}  // namespace
}  // namespace meant::cli
