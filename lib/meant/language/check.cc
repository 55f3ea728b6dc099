#include "meant/language/check.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "meant/audio/endpoints.h"
#include "meant/audio/splitter.h"
#include "meant/base/files.h"
#include "meant/base/parallel.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/corpus/data_layouts.h"
#include "meant/language/arpa.h"
#include "meant/language/foreign_text.h"
#include "meant/language/lexicon_reader.h"
#include "meant/language/spelling.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

constexpr std::size_t kNamesShown = 10;
/// Three states of 10 ms.
constexpr double kShortestPhoneSeconds = 0.03;
constexpr double kMostClippedShare = 0.001;

struct Sound {
  std::string fault;
  double seconds = 0;
  double clipped_seconds = 0;
  bool has_speech = false;
  bool telephone_band = false;
};

Sound Listen(const AudioSource& source) {
  Sound sound;
  const auto add = [&](const Piece& piece) {
    const Audio& audio = piece.audio;
    const auto is_clipped = [](float sample) { return std::abs(sample) >= 32767; };
    sound.seconds += audio.seconds();
    sound.clipped_seconds += std::count_if(audio.samples.begin(), audio.samples.end(), is_clipped) /
                             static_cast<double>(audio.sample_rate);
    if (sound.has_speech || !HasSpeech(audio)) return;
    sound.has_speech = true;
    sound.telephone_band = IsTelephoneBand(audio);
  };
  sound.fault = FaultOf([&] { ForEachPiece(source, add); });
  return sound;
}

/// The readers' notes become its warnings.
class Checker final : private Reporter {
 public:
  explicit Checker(const CheckedFiles& files) : files_(files) {}

  Findings Run(Reporter& progress) {
    const bool has_words = !files_.data.empty() && files_.data_options.need_transcripts;
    if (has_words || !files_.lexicon.empty() || !files_.lm.empty()) {
      Tolerate(&found_.faults, [&] { CheckLexicon(); });
    }
    if (!files_.lm.empty()) Tolerate(&found_.faults, [&] { CheckLanguageModel(); });
    if (!files_.data.empty()) Tolerate(&found_.faults, [&] { CheckData(progress); });
    for (const std::string& file : {files_.lexicon, files_.lm, TranscriptFileIn(files_.data)}) {
      CheckEncoding(file);
    }
    return std::move(found_);
  }

 private:
  void Note(const std::string& message) override { found_.warnings.push_back(message); }
  void Fault(std::string message) { found_.faults.push_back(std::move(message)); }

  void CheckEncoding(const std::string& file) {
    if (!IsFile(file)) return;  // A pipe has been used up.
    Faults known;
    Tolerate(&known, [&] {
      for (TextReader in(file); in.Next();) {
        if (in.line().find("\uFFFD") != std::string_view::npos) {
          return Note(in.Where() + ": a character is damaged in " + Quoted(in.line()) +
                      "; retype it");
        }
      }
    });
  }

  void CheckLexicon() {
    const bool own = !files_.lexicon.empty();
    Faults* faults = own ? &found_.faults : nullptr;
    if (!files_.phones) {
      lexicon_ = ReadDictionary(files_.lexicon, files_.locale, *this, faults);
    } else if (own || files_.locale.is_english()) {
      lexicon_ =
          ReadLexicon(own ? files_.lexicon : DefaultLexiconPath(), *files_.phones, *this, faults);
    } else {
      lexicon_.emplace(*files_.phones);
    }
    lexicon_->set_locale(files_.locale);
  }

  /// Without one, every word is pronounced from its spelling, and that is no news.
  bool has_dictionary() const { return !files_.lexicon.empty() || files_.locale.is_english(); }

  void CheckLanguageModel() {
    const NgramModel model = ReadArpa(files_.lm, &found_.faults);
    const std::vector<int>& unigrams = model.orders[0].words;
    if (std::count(unigrams.begin(), unigrams.end(), NgramModel::kSentenceEnd) == 0) {
      Note(files_.lm +
           ": it has no </s>; estimate it again with the marks of sentences, as meant lm does");
    }
    std::vector<std::string> lacking;
    int known = 0;
    for (const std::string& word : model.vocabulary) {
      lm_words_.insert(FoldCase(word));
      if (!lexicon_ || !has_dictionary() || StartsWith(word, "<")) continue;
      if (lexicon_->Find(word)) {
        ++known;
      } else {
        lacking.push_back(word);
      }
    }
    if (lacking.empty()) return;
    (known == 0 ? found_.faults : found_.warnings)
        .push_back(
            fmt::format("{}: the lexicon lacks {} of its words, which can never be recognised: "
                        "{}; add them to the lexicon",
                        files_.lm, known == 0 ? "all" : std::to_string(lacking.size()),
                        FirstFew(lacking, kNamesShown)));
  }

  void CheckData(Reporter& reporter) {
    const auto recordings =
        ReadDataDirectory(files_.data, files_.data_options, *this, &found_.faults);
    if (lexicon_ && files_.data_options.need_transcripts) {
      const std::vector<std::string> text = TextOf(recordings);
      if (const std::string fault = ForeignTextFault(text, *lexicon_); !fault.empty())
        return Fault(files_.data + ": the text " + fault);
      PronounceAhead(CleanWords(text, *lexicon_), *lexicon_);
    }
    ProgressCounter progress(reporter, "listening", Size(recordings));
    const std::vector<Sound> sounds = ParallelMap(Size(recordings), [&](int i) {
      Sound sound = Listen(recordings[i].audio);
      progress.Step();
      return sound;
    });
    std::vector<std::string> narrow, wide;
    for (int i = 0; i < Size(recordings); ++i) {
      const std::optional<int> phones = CheckWords(recordings[i]);
      if (!CheckSound(recordings[i], sounds[i], phones.value_or(0)) || !phones) continue;
      ++found_.usable_recordings;
      found_.usable_seconds += sounds[i].seconds;
      if (sounds[i].has_speech)
        (sounds[i].telephone_band ? narrow : wide).push_back(recordings[i].id);
    }
    if (!narrow.empty() && !wide.empty()) {
      const bool few_narrow = narrow.size() <= wide.size();
      Note(
          fmt::format("{}: unlike the rest, these are {} band: {}; one model hears them all, so "
                      "record them as the others were",
                      files_.data, few_narrow ? "telephone" : "wide",
                      FirstFew(few_narrow ? narrow : wide, kNamesShown)));
    }
    if (!not_in_lm_.empty()) {
      Note(
          fmt::format("{}: it lacks {} of the transcripts, which can never be recognised: {}; add "
                      "sentences with them, and run meant lm",
                      files_.lm, Counted(not_in_lm_.size(), "word"),
                      FirstFew({not_in_lm_.begin(), not_in_lm_.end()}, kNamesShown)));
    }
  }

  /// The fewest phones that the transcript can be said in, or none if it cannot be used.
  std::optional<int> CheckWords(const Recording& recording) {
    if (!lexicon_ || !files_.data_options.need_transcripts) return 0;
    const std::vector<std::string> words = CleanWords(recording.words, *lexicon_);
    if (words.empty()) {
      Fault(recording.origin + ": the transcript has no words; type what was said, or remove it");
    }
    for (const std::string& doubt : AmbiguousNumbers(recording.words, *lexicon_))
      Note(recording.origin + ": " + doubt);
    bool usable = !words.empty();
    int phones = 0;
    for (const std::string& word : words) {
      if (!lm_words_.empty() && lm_words_.count(FoldCase(word)) == 0) not_in_lm_.insert(word);
      const int shortest = ShortestPronunciation(word, recording.origin);
      usable = usable && shortest > 0;
      phones += shortest;
    }
    return usable ? std::optional(phones) : std::nullopt;
  }

  /// 0 if there is none.
  int ShortestPronunciation(const std::string& spelling, const std::string& origin) {
    if (!lexicon_->Find(spelling)) {
      const std::string missing = origin + ": " + Quoted(spelling) + " is not in the lexicon";
      const auto guess = PronounceSpelling(spelling, lexicon_->phones(), files_.locale);
      if (!guess) {
        Fault(missing + ", and cannot be pronounced from its spelling; spell it out, or add it");
        return 0;
      }
      std::string names;
      for (const Phone phone : *guess) names += " " + lexicon_->phones().Name(phone);
      if (has_dictionary())
        Note(missing + ", so it is taken as" + names + "; if that is wrong, respell it or add it");
      lexicon_->Add(spelling, {*guess});
    }
    return lexicon_->FewestPhones(*lexicon_->Find(spelling));
  }

  bool CheckSound(const Recording& recording, const Sound& sound, int phones) {
    const std::string name = recording.audio.path + " (" + recording.id + ")";
    const std::size_t faults_before = found_.faults.size();
    if (!sound.fault.empty()) {
      const bool has_remedy = sound.fault.find("; ") != std::string::npos;
      Fault(sound.fault + (has_remedy ? "" : "; mend or remove " + recording.id));
    } else if (sound.seconds < phones * kShortestPhoneSeconds) {
      Fault(
          fmt::format("{}: {:.2f} s is too short for the transcript at {}; see that they belong "
                      "together",
                      name, sound.seconds, recording.origin));
    } else if (!sound.has_speech) {
      (files_.data_options.need_transcripts ? found_.faults : found_.warnings)
          .push_back(name + ": holds no speech; check the microphone, and record it again");
    } else if (sound.clipped_seconds > kMostClippedShare * sound.seconds) {
      Note(fmt::format("{}: {:.1f}% of its samples are clipped; record it again with less gain",
                       name, 100 * sound.clipped_seconds / sound.seconds));
    }
    return found_.faults.size() == faults_before;
  }

  const CheckedFiles& files_;
  Findings found_;
  std::optional<Lexicon> lexicon_;
  /// With their case folded.
  std::set<std::string> lm_words_;
  std::set<std::string> not_in_lm_;
};

}  // namespace

Findings Check(const CheckedFiles& files, Reporter& reporter) {
  return Checker(files).Run(reporter);
}

}  // namespace meant
