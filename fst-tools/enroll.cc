#include "meant/enrol/enroll.h"

#include "inputs.h"
#include "meant/base/environment.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/enrol/enroll_output.h"
#include "meant/language/lexicon_reader.h"
#include "meant/pretrained/hub/model_sets.h"
#include "meant/report/transcript_formats.h"
#include "meant/speaker.h"
#include "output_flags.h"

namespace meant::cli {
namespace {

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

int EnrollFromOutput(const HeardFlags& heard, const LanguagePaths& said, const std::string& out,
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
  Language language = ReadLanguage(said, std::move(lexicon), nullptr, reporter);
  language.NoteIfNarrow(reporter);
  const EnrolledOutput enrolment = Enroll(output, options.symbols, transcripts, std::move(language),
                                          std::move(heard_lexicon), reporter);
  enrolment.profile.Save(out);
  for (const std::string& line : enrolment.summary) reporter.Note(line);
  return 0;
}

int RunEnroll(Flags& flags, Reporter& reporter) {
  std::vector<std::string> part_names, without;
  for (const auto& part : EnrollOptions().Parts()) part_names.push_back(part.first);
  LanguagePaths said;
  HeardFlags heard;
  std::string model_path, pretrained, adapter, from, out, summary, lambda, rate, language,
      heard_from = "loop";
  bool afresh = false, training = true;
  RecordingFlags input(flags, true);
  flags.Required("out", "PROFILE", &out, "the profile to write")
      .Optional("summary", "FILE", &summary,
                "also write, as JSON, the errors to expect and what to record next")
      .Optional("language", "CODE", &language,
                "the speaker's, such as es or pt-BR (default: English, or that of --from)")
      .Optional("model", "MODEL", &model_path, "(default: English, for the audio's bandwidth)")
      .Optional("pretrained", "auto|NAME|DIR[,...]|none", &pretrained,
                "pretrained models to teach as well (default: $MEANT_PRETRAINED; or else none for "
                "English, and auto for other languages)")
      .Optional("adapter", "DIR", &adapter, "PEFT adapters for them, instead of learning them")
      .Optional("rate", "X", &rate,
                "the adapters' peak rate of learning (default: each model's own)")
      .Optional("lexicon", "FILE", &said.lexicon, "pronunciations (default: CMUdict, or eSpeak NG)")
      .Optional("lm", "ARPA", &said.lm,
                "what the speaker may say (default: a bigram of the enrolment text)")
      .Optional("phrases", "FILE", &said.phrases,
                "instead: the speaker's own sentences and names, to lean to")
      .Optional("words", "FILE", &said.words, "more words that the speaker may say")
      .Optional("from", "PROFILE", &from, "add the recordings or words to those of this profile")
      .SwitchOff("no-training", &training,
                 "the recordings are corrections: learn from them at once, and train later")
      .Switch("afresh", &afresh,
              "with --from: train again from all the recordings, instead of going on")
      .Choice("heard-from", {"loop", "words"}, &heard_from,
              "the recogniser that wfst and metamodel correct")
      .Optional("lambda", "X", &lambda,
                "weight of the speaker-independent confusions (default: chosen in the folds)")
      .Optional("without", "PART", &without,
                "switch a part off; may be repeated: " + Join(part_names, ", "));
  heard.Add(flags);
  flags.Parse();
  if (!heard.paths.empty()) {
    if (!(input.data + model_path + pretrained + adapter + said.phrases + from + summary + lambda +
          rate + language)
             .empty() ||
        !without.empty() || heard_from != "loop" || afresh || !training) {
      throw UsageError(
          "--heard needs no audio, so leave out --data, --model, --pretrained, --adapter, --rate, "
          "--language, --phrases, --from, --no-training, --afresh, --summary, --heard-from, "
          "--lambda and "
          "--without");
    }
    return EnrollFromOutput(heard, said, out, reporter);
  }
  if (heard.any_but_paths()) {
    throw UsageError("--text, --units, --heard-lexicon, --symbols and --ranked-ids need --heard");
  }
  for (const std::string& part : without) {
    if (std::count(part_names.begin(), part_names.end(), part) == 0)
      throw UsageError("there is no part " + part + Suggestion(part, part_names));
  }
  if (!rate.empty() && !ParseDouble(rate)) throw UsageError("--rate takes a number");
  if (afresh && !training) throw UsageError("give --afresh or --no-training, not both");
  if (pretrained.empty()) pretrained = Variable(kPretrainedVariable);
  const EnrolmentSettings settings{model_path,
                                   said.lexicon,
                                   said.lm,
                                   said.words,
                                   ListenerFor(reporter),
                                   /*threads=*/0,
                                   input.options.allow_commands,
                                   input.noise_reference,
                                   without,
                                   ParseLambda(lambda),
                                   heard_from == "words",
                                   pretrained,
                                   adapter,
                                   said.phrases,
                                   training,
                                   afresh,
                                   Exists(out) && !IsFile(out) ? "" : out + ".resume",
                                   ParseDouble(rate),
                                   language};
  CheckWritable(out);
  if (!summary.empty()) CheckWritable(summary);
  if (from.empty() && input.data.empty()) throw UsageError("--data is required");

  Enrolment enrolment =
      from.empty() ? Enrolment(settings) : Enrolment(SpeakerProfile::Load(from), settings);
  if (!input.data.empty()) enrolment.AddFolder(input.data);
  const SpeakerProfile profile = enrolment.Fit();
  profile.Save(out);
  if (training) TrainingStates(settings.resume).Remove();
  if (!summary.empty())
    WriteFileAtomically(summary, FormatSummary(profile.Summary()), Access::kOwnerOnly);
  if (pretrained.empty() && from.empty() && profile.LanguageCode() == "en")
    reporter.Note(
        "the speaker could say anything with --pretrained auto, for which meant fetch "
        "auto would get " +
        SetsThatSuit().front().names);
  return 0;
}

const Registration kEnrollCommand(
    {"enroll", Command::Group::kMainJob, "Learn one speaker from recordings and their transcripts",
     "(--data DIR [--model MODEL] | --heard PATH --text FILE) [--lexicon FILE] [--lm ARPA] "
     "--out PROFILE",
     "meant enroll --data recordings --lm phrases.arpa --out speaker.profile", RunEnroll});

}  // namespace
}  // namespace meant::cli
