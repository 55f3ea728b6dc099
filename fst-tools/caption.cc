#include <iostream>
#include <optional>

#include "live_input.h"
#include "meant/audio/speak.h"
#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/companions/captions/typed_replies.h"
#include "meant/companions/captions/word_captioner.h"
#include "meant/language/lexicon_reader.h"
#include "meant/pretrained/hub/cache.h"
#include "meant/pretrained/hub/model_sets.h"
#include "meant/report/transcript_formats.h"
#include "step_flags.h"

namespace meant::cli {
namespace {

/// Takes a piece of the output as soon as it is known.
using Sink = std::function<void(const std::string&)>;

/// What is heard in a piece of one stream: lines, or for --format phones, their names.
struct PieceHeard {
  std::vector<Cue> lines;
  std::vector<std::string> phones;
};
using Ear = std::function<PieceHeard(Piece)>;

struct Captioner {
  /// `id` is shown if it is not empty.
  template <typename Stream>
  void Caption(Stream& audio, SplitOptions split, const std::string& id, const Sink& write) const {
    if (format == "vtt") write(kWebVttHeader);
    if (format == "phones") write(id);
    split.longest_seconds = std::min(split.longest_seconds, longest_seconds);
    const Ear hear = new_ear();
    SplitStream(
        audio, [&](Piece piece) { write(Format(hear(std::move(piece)), id)); }, split);
    if (format == "phones") write("\n");
  }

  std::string Format(const PieceHeard& heard, const std::string& id) const {
    std::string text;
    for (const std::string& phone : heard.phones) text += ' ' + phone;
    for (const Cue& cue : heard.lines)
      text += format == "vtt" ? FormatWebVtt(cue) : id + (id.empty() ? "" : " ") + cue.text + '\n';
    return text;
  }

  std::string format;
  std::function<Ear()> new_ear;
  double longest_seconds = SplitOptions().longest_seconds;
};

Captioner BySound(const std::vector<std::string>& models, const std::string& rules,
                  const std::string& format, Reporter& reporter) {
  const auto listeners = std::make_shared<const Listeners>(LoadListeners(models));
  const PhoneSet& phones = listeners->front()->phones();
  const bool spells = format != "phones";
  Reporter silent;
  const Speller speller = rules.empty() ? Speller::For(phones, spells ? reporter : silent)
                                        : Speller(RuleTable::Load(rules), phones, reporter);
  const WordBreaks breaks = listeners->front()->Breaks();
  return {format, [=, &phones]() -> Ear {
            return [&, stream = PhoneStream(*listeners)](Piece piece) mutable -> PieceHeard {
              const std::vector<HeardPhone> heard = stream.Hear(std::move(piece));
              if (spells) return {MakeCues(heard, breaks, speller), {}};
              return {{}, MapEach(heard, [&](auto& each) { return phones.Name(each.phone); })};
            };
          }};
}

Captioner InWords(const std::string& pretrained, const std::string& lexicon_path,
                  const std::string& format, const Locale& locale, Reporter& reporter) {
  const WordCaptioner words(pretrained, locale);
  const bool spells = format != "phones";
  const Lexicon lexicon = spells ? Lexicon() : ReadDictionary(lexicon_path, locale, reporter);
  return {format,
          [=]() -> Ear {
            return [&](Piece piece) -> PieceHeard {
              if (spells) return {words.Caption(std::move(piece)), {}};
              return {{}, MapEach(words.Pronounce(std::move(piece), lexicon), [&](Phone phone) {
                        return lexicon.phones().Name(phone);
                      })};
            };
          },
          words.longest_seconds()};
}

/// Says typed lines. One that cannot be said is reported, and the captions go on.
struct Voice {
  void Say(const std::string& line) {
    try {
      const Audio audio = Synthesise(line, language);
      if (file.empty()) return Play(audio);
      said.sample_rate = audio.sample_rate;
      said.samples.insert(said.samples.end(), audio.samples.begin(), audio.samples.end());
      WriteWav(file, said);
    } catch (const Error& error) {
      reporter.Note(error.what());
      failed = true;
    }
  }

  Reporter& reporter;
  std::string language{};
  std::string file{};
  Audio said{};
  bool failed = false;
};

void Print(const std::string& text) {
  if (!(std::cout << text << std::flush)) throw Error("cannot write to standard output");
}

int RunCaption(Flags& flags, Reporter& reporter) {
  std::vector<std::string> models;
  std::string pretrained, lexicon, rules, replies_path, language, format = "text";
  double delay = 5;
  Voice voice{reporter};
  RecordingFlags input(flags, false);
  LiveInput live_input(flags, /*default_pause_seconds=*/0.3);
  const auto files =
      flags.Optional("delay", "SECONDS", &delay, "for -: the longest wait for a pause")
          .Optional("model", "MODEL", &models,
                    "from meant caption train or meant train; several vote (default: English)")
          .Optional("pretrained", "NAME|DIR", &pretrained,
                    "instead: caption in words, with this pretrained model")
          .Optional("language", "CODE", &language, kLanguageHelp)
          .Optional("lexicon", "FILE", &lexicon, "for its phones (default: CMUdict)")
          .Optional("rules", "TABLE", &rules,
                    "english, finnish or a file (default: the one that fits the model)")
          .Choice("format", {"text", "vtt", "phones"}, &format, "vtt is WebVTT")
          .Optional("replies", "FILE", &replies_path,
                    "speak each line typed there; /dev/tty is the keyboard")
          .Optional("voice", "LANGUAGE", &voice.language,
                    "of the replies, as in fi (default: --language)")
          .Optional("speak-to", "WAV", &voice.file, "write the replies there, and play nothing")
          .Parse(0, Flags::kAnyNumber);
  const bool live = live_input.IsWanted(files, !input.data.empty());
  if (delay < 1 || delay > 30) throw UsageError("--delay takes 1 to 30 seconds");
  const Locale locale = Locale::Named(language);
  if (voice.language.empty()) voice.language = ToLower(locale.tag());
  // The default HMMs are English.
  if (!locale.is_english() && pretrained.empty() && models.empty() && rules.empty())
    pretrained = kAutoPretrained;
  if (pretrained == kNoPretrained) pretrained.clear();
  if (!pretrained.empty() && !(models.empty() && rules.empty()))
    throw UsageError("--pretrained writes words, so leave out --model and --rules");
  if (!lexicon.empty() && pretrained.empty()) throw UsageError("--lexicon needs --pretrained");
  if (!voice.file.empty() && replies_path.empty()) throw UsageError("--speak-to needs --replies");
  if (!voice.file.empty()) CheckWritable(voice.file);
  const auto recordings = live ? std::vector<Recording>() : input.Read(files, reporter);
  if (format == "vtt" && recordings.size() > 1) throw UsageError("WebVTT holds only one recording");

  std::optional<Microphone> microphone;
  if (live) microphone.emplace(live_input.Open(input.noise_reference));
  if (models.empty() && pretrained.empty()) {
    const bool narrow = live && microphone->sample_rate() <= kTelephoneRate;
    models = {DefaultModelPath(narrow ? kTelephoneRate : SampleRateFor(recordings))};
  }
  const Captioner captioner = pretrained.empty()
                                  ? BySound(models, rules, format, reporter)
                                  : InWords(pretrained, lexicon, format, locale, reporter);
  std::optional<TypedReplies> replies;
  if (!replies_path.empty())
    replies.emplace(replies_path, [&](const std::string& line) { voice.Say(line); });

  int status = 0;
  if (live) {
    captioner.Caption(*microphone, {delay, live_input.pause_seconds}, format == "phones" ? "-" : "",
                      Print);
    if (replies) replies->Stop();
  } else {
    const bool with_ids = format == "phones" || !input.data.empty() || files.size() > 1;
    const auto text_of = [&](int i) {
      std::string text;
      AudioStream audio(recordings[i].audio);
      captioner.Caption(audio, {}, with_ids ? recordings[i].id : "",
                        [&](const std::string& more) { text += more; });
      return text;
    };
    status = PrintEach(Size(recordings), text_of, reporter);
    std::cout.flush();
    if (replies) replies->Finish();
  }
  return voice.failed ? 1 : status;
}

const Registration kCaptionCommand(
    {"caption", Command::Group::kMainJob, "Caption speech in words, or spell it as it sounds",
     "[--pretrained NAME | --model MODEL... --rules TABLE] [--format text|vtt|phones]\n"
     "                     [--replies FILE] (- | --data DIR | AUDIO...)",
     "arecord -q -f S16_LE -r 16000 | meant caption --replies /dev/tty -", RunCaption});

}  // namespace
}  // namespace meant::cli
