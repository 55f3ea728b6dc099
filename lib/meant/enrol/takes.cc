#include "meant/enrol/takes.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <set>
#include <utility>

#include "meant/base/archive.h"
#include "meant/base/faults.h"
#include "meant/base/files.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/language/foreign_text.h"
#include "meant/language/spelling.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

struct Intake {
  Take take;
  HmmTake of_hmms{};
  /// Its words, in one case.
  std::string key{};
};

std::uint32_t ChecksumOf(const Audio& audio) {
  return Crc32(audio.samples.data(), audio.samples.size() * sizeof(float));
}

void Measure(Audio audio, const std::optional<HmmSystem>& hmms, Intake& intake) {
  std::optional<Speech> speech = FindSpeech({std::move(audio)});
  if (!speech) return;
  intake.take.seconds = static_cast<float>(speech->seconds());
  if (hmms) intake.of_hmms.cepstra = hmms->model.front_end.Cepstra(std::move(speech->audio));
}

Audio ReadFirstTime(Take& take) {
  AudioSource& source = take.recording.audio;
  Audio audio = ReadAudio(source);
  take.checksum = ChecksumOf(audio);
  if (source.is_file()) {
    take.file = std::filesystem::absolute(source.path).lexically_normal();
  } else {
    take.held = std::make_shared<Audio>(audio);
    source.in_memory.reset();
  }
  return audio;
}

/// A take whose audio was never kept is known only by its cepstra.
bool IsSame(const Intake& a, const Intake& b) {
  return a.key == b.key && (a.take.checksum == b.take.checksum ||
                            (!a.of_hmms.cepstra.empty() && a.of_hmms.cepstra == b.of_hmms.cepstra));
}

/// The earlier take that an offered one is; or else the one whose text it edits; or null.
Intake* EarlierOf(const Intake& found, Span<Intake> earlier, Span<const Intake> offered) {
  for (Intake& each : earlier) {
    if (IsSame(each, found)) return &each;
  }
  for (Intake& each : earlier) {
    if (each.take.checksum == found.take.checksum &&
        Every(offered, [&](const Intake& other) { return !IsSame(each, other); }))
      return &each;
  }
  return nullptr;
}

/// Points an earlier take at the file and the text of the same sound.
void Follow(const Intake& found, int batch, Intake& earlier) {
  Take& take = earlier.take;
  if (!found.take.file.empty()) take.recording.audio = found.take.recording.audio;
  if (!found.take.file.empty()) take.file = found.take.file;
  take.held = found.take.held;
  take.checksum = found.take.checksum;
  take.recording.words = found.take.recording.words;
  if (std::exchange(earlier.key, found.key) == found.key) return;
  earlier.of_hmms.words = found.of_hmms.words;
  take.batch = batch;
  take.awaits_training = true;
  take.is_mismatched = false;
  take.misfit.reset();
}

/// Returns how many there were.
int SortAndDropCopies(std::vector<Intake>& all) {
  const auto order = [](const Intake& each) {
    const Matrix& cepstra = each.of_hmms.cepstra;
    return std::tuple(each.key, cepstra.rows(), cepstra.empty() ? 0 : cepstra(0, 1),
                      each.take.checksum);
  };
  std::stable_sort(all.begin(), all.end(), [&](auto& a, auto& b) { return order(a) < order(b); });
  const auto end = std::unique(all.begin(), all.end(), IsSame);
  const auto copies = static_cast<int>(all.end() - end);
  all.erase(end, all.end());
  return copies;
}

/// The profile's takes, which it loses, and then the recordings, each with its words.
std::vector<Intake> IntakesOf(Profile& profile, const std::vector<Recording>& recordings,
                              Lexicon& lexicon, Reporter& reporter) {
  const int earlier = Size(profile.takes);
  std::vector<HmmTake> of_hmms =
      profile.hmms ? std::exchange(profile.hmms->takes, {}) : std::vector<HmmTake>();
  of_hmms.resize(earlier);
  std::vector<Intake> all;
  for (Take& take : std::exchange(profile.takes, {}))
    all.push_back({std::move(take), std::move(of_hmms[all.size()])});
  for (const Recording& recording : recordings) all.push_back({{recording}});
  PronounceAhead(CleanWords(TextOf(recordings), lexicon), lexicon);
  Reporter silent;
  for (int n = 0; n < Size(all); ++n) {
    auto& [take, own, key] = all[n];
    if (own.words.empty() && !take.is_mismatched)
      own.words = LookUpTranscript(take.recording, lexicon, n < earlier ? silent : reporter)
                      .value_or(own.words);
    for (const std::string& word : CleanWords(take.recording.words, lexicon))
      key += FoldCase(word) + ' ';
  }
  return all;
}

}  // namespace

int AddTakes(const std::vector<Recording>& recordings, bool are_confirmed, Lexicon& lexicon,
             Profile& profile, Reporter& reporter) {
  std::optional<HmmSystem>& hmms = profile.hmms;
  const int earlier = Size(profile.takes), batch = profile.LastBatch() + 1;
  std::set<std::uint32_t> known;
  for (const Take& take : profile.takes) known.insert(take.checksum);
  std::vector<Intake> all = IntakesOf(profile, recordings, lexicon, reporter);
  const std::vector<std::string> faults = ParallelMap(Size(all), [&](int n) {
    Intake& each = all[n];
    return FaultOf([&] {
      if (n >= earlier) {
        Audio audio = ReadFirstTime(each.take);
        if (known.count(each.take.checksum) == 0) Measure(std::move(audio), hmms, each);
      } else if (hmms && each.of_hmms.cepstra.empty() && each.take.seconds > 0) {
        Measure(ReadAudioAgain(each.take), hmms, each);
      }
    });
  });
  std::vector<Intake> offered;
  for (int n = 0; n < Size(all); ++n) {
    if (!faults[n].empty()) {
      reporter.Note(faults[n] + (n < earlier ? "; skipped by the HMMs" : "; skipped"));
      all[n].of_hmms.words.clear();
    } else if (n >= earlier && !all[n].key.empty()) {
      offered.push_back(std::move(all[n]));
    }
  }
  all.resize(earlier);
  int moved = 0, edited = 0, copies = 0;
  for (Intake each : offered) {
    if (Intake* same = EarlierOf(each, {all.data(), static_cast<std::size_t>(earlier)}, offered)) {
      ++(same->key != each.key                                          ? edited
         : !each.take.file.empty() && same->take.file != each.take.file ? moved
                                                                        : copies);
      Follow(each, batch, *same);
      continue;
    }
    if (known.count(each.take.checksum) > 0) Measure(ReadAudioAgain(each.take), hmms, each);
    each.take.batch = batch;
    each.take.is_confirmed = are_confirmed;
    each.take.awaits_training = true;
    all.push_back(std::move(each));
  }
  if (moved > 0) reporter.Note("found " + Counted(moved, "earlier recording") + " in a new place");
  if (edited > 0)
    reporter.Note("took a new transcript for " + Counted(edited, "earlier recording"));
  if ((copies += SortAndDropCopies(all)) > 0) {
    reporter.Note("left out " + Counted(copies, "recording") +
                  " that only repeated another, and would have made the folds look too good");
  }
  for (Intake& each : all) {
    profile.takes.push_back(std::move(each.take));
    if (hmms) hmms->takes.push_back(std::move(each.of_hmms));
  }
  return moved + edited;
}

int ForgetTakes(const std::function<bool(const Take&)>& goes, Language& language,
                Profile& profile) {
  const int before = Size(profile.takes);
  std::set<std::string> unused;
  for (int n = before - 1; n >= 0; --n) {
    if (!goes(profile.takes[n])) continue;
    for (std::string& word : CleanWords(profile.takes[n].recording.words, language.lexicon))
      unused.insert(std::move(word));
    profile.rescoring.Forget(profile.takes[n].checksum);
    profile.takes.erase(profile.takes.begin() + n);
    if (profile.hmms) profile.hmms->takes.erase(profile.hmms->takes.begin() + n);
  }
  // Those of the other takes stay in any case.
  for (const std::string& line : language.biasing.words) {
    for (const std::string& word : CleanWords(SplitWords(line), language.lexicon))
      unused.erase(word);
  }
  std::vector<std::string>& words = language.extra_words;
  words.erase(std::remove_if(words.begin(), words.end(),
                             [&](auto& word) { return unused.count(word) > 0; }),
              words.end());
  return before - Size(profile.takes);
}

bool HasAudio(const Take& take) { return take.held || IsFile(take.file); }

Audio ReadAudioAgain(const Take& take) {
  const AudioSource& source = take.recording.audio;
  if (!take.held && take.file.empty()) throw InputError(source.path + " has no known file");
  Audio audio = take.held ? *take.held : ReadAudio(source);
  if (ChecksumOf(audio) != take.checksum)
    throw InputError(source.path + " has changed since it was enrolled");
  return audio;
}

Audio ReadPartAgain(const Take& take, const WordTime& part) {
  if (take.held) {
    const Audio& all = *take.held;
    const auto at = [&](double seconds) {
      return all.samples.begin() +
             std::min<std::ptrdiff_t>(Size(all.samples), std::lround(seconds * all.sample_rate));
    };
    return {{at(part.start_seconds), at(part.end_seconds)}, all.sample_rate};
  }
  AudioSource source = take.recording.audio;
  source.end_seconds = source.start_seconds + part.end_seconds;
  source.start_seconds += part.start_seconds;
  return ReadAudio(source);
}

}  // namespace meant
