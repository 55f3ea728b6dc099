#include "meant/speaker/enroll.h"

#include "inputs.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/corpus/arpa.h"
#include "meant/report/enrolment_summary.h"

namespace meant::cli {
namespace {

std::map<std::string, bool*> PartsOf(EnrollOptions& options) {
  auto& [paper, personal] = options;
  return {{"similarity-alignment", &paper.similarity_alignment},
          {"multi-phone-events", &paper.multi_phone_events},
          {"base-smoothing", &paper.base_smoothing},
          {"lattice", &paper.hearing.lattice},
          {"adapted-hearing", &paper.hearing.adapted},
          {"fmllr", &personal.fmllr},
          {"map", &personal.map},
          {"durations", &personal.durations},
          {"network", &personal.network},
          {"network-adaptation", &personal.network_adaptation},
          {"confusions", &personal.confusions},
          {"confusion-context", &personal.confusion_context},
          {"class-sharing", &personal.class_sharing},
          {"templates", &personal.templates}};
}

int Run(Flags& flags, Reporter& reporter) {
  EnrollOptions options;
  const std::map<std::string, bool*> parts = PartsOf(options);
  std::vector<std::string> part_names, without;
  for (const auto& part : parts) part_names.push_back(part.first);
  std::string model_path, lexicon, lm, words, from, out, lambda, heard_from = "loop";
  RecordingFlags input(flags, true);
  flags.Required("out", "PROFILE", &out, "the profile to write")
      .Optional("model", "MODEL", &model_path, "(default: English, for the audio's bandwidth)")
      .Optional("lexicon", "FILE", &lexicon, "pronunciations (default: CMUdict)")
      .Optional("lm", "ARPA", &lm,
                "what the speaker may say (default: a bigram of the enrolment text)")
      .Optional("words", "FILE", &words, "more words that the speaker may say")
      .Optional("from", "PROFILE", &from, "add the recordings or words to those of this profile")
      .Choice("heard-from", {"loop", "words"}, &heard_from,
              "the recogniser that wfst and metamodel correct")
      .Optional("lambda", "X", &lambda,
                "weight of the speaker-independent confusions (default: chosen in the folds)")
      .Optional("without", "PART", &without,
                "switch a part off; may be repeated: " + Join(part_names, ", "))
      .Parse();
  for (const std::string& part : without) {
    if (parts.count(part) == 0)
      throw UsageError("there is no part " + part + Suggestion(part, part_names));
    *parts.at(part) = false;
  }
  options.paper.hearing.from_words = heard_from == "words";
  options.paper.si_weight = ParseLambda(lambda);
  if (!from.empty() && !model_path.empty())
    throw UsageError("a profile keeps its model: give --from or --model");
  CheckWritable(out);

  const auto recordings =
      !from.empty() && input.data.empty() ? std::vector<Recording>() : input.Read({}, reporter);
  Profile earlier;
  if (from.empty()) {
    earlier.model = ModelFor(model_path, recordings);
  } else {
    earlier = Profile::Load(from);
  }
  Language language{LexiconFor(lexicon, earlier.model, reporter), {}, {}};
  if (!lm.empty()) language.grammar = ReadArpa(lm);
  if (!from.empty()) language.Inherit(earlier);
  if (!words.empty()) language.AddWords(words, reporter);
  if (!language.grammar && !lexicon.empty()) language.AllowWholeLexicon();
  if (!language.grammar && language.extra_words.empty()) {
    reporter.Note(
        "with no --lm, --lexicon or --words, the profile knows only the words of the enrolment "
        "text");
  }

  const int offered = Size(earlier.takes) + Size(recordings);
  const Profile profile =
      Enroll(std::move(earlier), std::move(language), recordings, options, reporter);
  profile.Save(out);
  for (const std::string& line : SummariseEnrolment(profile, offered)) reporter.Note(line);
  return 0;
}

const Registration kRegistration(
    {"enroll", Command::Group::kMainJob, "Learn one speaker from recordings and their transcripts",
     "--data DIR [--model MODEL] [--lexicon FILE] [--lm ARPA] --out PROFILE",
     "meant enroll --data recordings --lm phrases.arpa --out speaker.profile", Run});

}  // namespace
}  // namespace meant::cli
