#include "meant/speaker/enroll.h"

#include "inputs.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/language/arpa.h"
#include "meant/language/lexicon_reader.h"
#include "meant/outside/enroll_output.h"
#include "meant/report/enrolment_summary.h"
#include "output_flags.h"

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

/// What the speaker may say.
struct LanguageFlags {
  /// `earlier` may be null.
  Language Read(Lexicon pronunciations, const Profile* earlier, Reporter& reporter) const {
    Language language{std::move(pronunciations), {}, {}};
    if (!lm.empty()) language.grammar = ReadArpa(lm);
    if (earlier != nullptr) language.Inherit(*earlier);
    if (!words.empty()) language.AddWords(words, reporter);
    if (!language.grammar && !lexicon.empty()) language.AllowWholeLexicon();
    if (!language.grammar && language.extra_words.empty()) {
      reporter.Note(
          "with no --lm, --lexicon or --words, the profile knows only the words of the enrolment "
          "text");
    }
    return language;
  }

  std::string lexicon, lm, words;
};

/// Enrolment from another recogniser's output.
struct HeardFlags {
  void Add(Flags& flags) {
    flags
        .Optional("heard", "PATH", &paths,
                  "another recogniser's output, in place of --data; may be repeated")
        .Optional("text", "FILE", &text, "with --heard: what was really said")
        .Choice("units", {"words", "phones", "ipa"}, &units,
                "what the recogniser writes (default: judged by its output)")
        .Optional("heard-lexicon", "FILE", &lexicon,
                  "how its words sound (default: --lexicon, then CMUdict, then spelling)");
    form.Add(flags);
  }

  bool any_but_paths() const { return !(text + units + lexicon).empty() || form.given(); }

  std::vector<std::string> paths;
  std::string text, units, lexicon;
  OutputFlags form;
};

int EnrollFromOutput(const HeardFlags& heard, const LanguageFlags& said, const std::string& out,
                     Reporter& reporter) {
  if (heard.text.empty()) throw UsageError("--heard needs --text, with what was really said");
  OutputOptions options = heard.form.Options({});
  if (!heard.units.empty()) {
    options.units = heard.units == "words" ? Units::kWords
                    : heard.units == "ipa" ? Units::kIpa
                                           : Units::kPhones;
  }
  std::optional<Lexicon> heard_lexicon;
  if (!heard.lexicon.empty()) {
    if (options.units.value_or(Units::kWords) != Units::kWords) {
      throw UsageError("--heard-lexicon is for a recogniser that writes words");
    }
    options.units = Units::kWords;
    heard_lexicon = ReadLexicon(heard.lexicon, reporter);
  }
  CheckWritable(out);

  const RecogniserOutput output = ReadRecogniserOutput(heard.paths, options);
  const std::vector<Recording> transcripts = ReadTranscripts(heard.text);
  Lexicon lexicon =
      ReadLexicon(said.lexicon.empty() ? DefaultLexiconPath() : said.lexicon, reporter);
  const OutputEnrolment enrolment = EnrollOutput(output, options.symbols, transcripts,
                                                 said.Read(std::move(lexicon), nullptr, reporter),
                                                 std::move(heard_lexicon), reporter);
  enrolment.profile.Save(out);
  for (const std::string& line : enrolment.summary) reporter.Note(line);
  return 0;
}

int Run(Flags& flags, Reporter& reporter) {
  EnrollOptions options;
  const std::map<std::string, bool*> parts = PartsOf(options);
  std::vector<std::string> part_names, without;
  for (const auto& part : parts) part_names.push_back(part.first);
  LanguageFlags said;
  HeardFlags heard;
  std::string model_path, from, out, lambda, heard_from = "loop";
  RecordingFlags input(flags, true);
  flags.Required("out", "PROFILE", &out, "the profile to write")
      .Optional("model", "MODEL", &model_path, "(default: English, for the audio's bandwidth)")
      .Optional("lexicon", "FILE", &said.lexicon, "pronunciations (default: CMUdict)")
      .Optional("lm", "ARPA", &said.lm,
                "what the speaker may say (default: a bigram of the enrolment text)")
      .Optional("words", "FILE", &said.words, "more words that the speaker may say")
      .Optional("from", "PROFILE", &from, "add the recordings or words to those of this profile")
      .Choice("heard-from", {"loop", "words"}, &heard_from,
              "the recogniser that wfst and metamodel correct")
      .Optional("lambda", "X", &lambda,
                "weight of the speaker-independent confusions (default: chosen in the folds)")
      .Optional("without", "PART", &without,
                "switch a part off; may be repeated: " + Join(part_names, ", "));
  heard.Add(flags);
  flags.Parse();
  if (!heard.paths.empty()) {
    if (!(input.data + model_path + from + lambda).empty() || !without.empty() ||
        heard_from != "loop") {
      throw UsageError(
          "--heard needs no audio, so leave out --data, --model, --from, --heard-from, --lambda "
          "and --without");
    }
    return EnrollFromOutput(heard, said, out, reporter);
  }
  if (heard.any_but_paths()) {
    throw UsageError("--text, --units, --heard-lexicon, --symbols and --ranked-ids need --heard");
  }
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
  Language language = said.Read(LexiconFor(said.lexicon, earlier.model, reporter),
                                from.empty() ? nullptr : &earlier, reporter);

  const int offered = Size(earlier.takes) + Size(recordings);
  const Profile profile =
      Enroll(std::move(earlier), std::move(language), recordings, options, reporter);
  profile.Save(out);
  for (const std::string& line : SummariseEnrolment(profile, offered)) reporter.Note(line);
  return 0;
}

const Registration kRegistration(
    {"enroll", Command::Group::kMainJob, "Learn one speaker from recordings and their transcripts",
     "(--data DIR [--model MODEL] | --heard PATH --text FILE) [--lexicon FILE] [--lm ARPA] "
     "--out PROFILE",
     "meant enroll --data recordings --lm phrases.arpa --out speaker.profile", Run});

}  // namespace
}  // namespace meant::cli
