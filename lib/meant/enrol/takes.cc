#include "meant/enrol/takes.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <set>
#include <utility>

#include "meant/base/archive.h"
#include "meant/base/faults.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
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

/// If `found` is an earlier take in another file, points that take at it.
bool Follow(const Intake& found, Span<Intake> earlier) {
  for (Intake& each : earlier) {
    if (found.take.file.empty() || each.take.file == found.take.file || !IsSame(each, found))
      continue;
    each.take.recording.audio = found.take.recording.audio;
    each.take.file = found.take.file;
    each.take.checksum = found.take.checksum;
    return true;
  }
  return false;
}

void SortAndDropCopies(std::vector<Intake>& all, Reporter& reporter) {
  const auto order = [](const Intake& each) {
    const Matrix& cepstra = each.of_hmms.cepstra;
    return std::tuple(each.key, cepstra.rows(), cepstra.empty() ? 0 : cepstra(0, 1),
                      each.take.checksum);
  };
  std::stable_sort(all.begin(), all.end(), [&](auto& a, auto& b) { return order(a) < order(b); });
  const auto end = std::unique(all.begin(), all.end(), IsSame);
  if (end == all.end()) return;
  reporter.Note("left out " + Counted(all.end() - end, "recording") +
                " that only repeated another, and would have made the folds look too good");
  all.erase(end, all.end());
}

}  // namespace

void AddTakes(const std::vector<Recording>& recordings, Lexicon& lexicon, Profile& profile,
              Reporter& reporter) {
  std::optional<HmmSystem>& hmms = profile.hmms;
  const int earlier = Size(profile.takes);
  std::vector<HmmTake> of_hmms = hmms ? std::exchange(hmms->takes, {}) : std::vector<HmmTake>();
  of_hmms.resize(earlier);
  std::vector<Intake> offered;
  for (Take& take : std::exchange(profile.takes, {}))
    offered.push_back({std::move(take), std::move(of_hmms[offered.size()])});
  for (const Recording& recording : recordings) offered.push_back({{recording}});
  for (auto& [take, own, key] : offered) {
    if (own.words.empty())
      own.words = LookUpTranscript(take.recording, lexicon, reporter).value_or(own.words);
    for (const std::string& word : CleanWords(take.recording.words, lexicon))
      key += FoldCase(word) + ' ';
  }
  const std::vector<std::string> faults = ParallelMap(Size(offered), [&](int n) {
    Intake& each = offered[n];
    return FaultOf([&] {
      if (n >= earlier) return Measure(ReadFirstTime(each.take), hmms, each);
      if (hmms && each.of_hmms.cepstra.empty() && each.take.seconds > 0)
        Measure(ReadAudioAgain(each.take), hmms, each);
    });
  });
  std::vector<Intake> all;
  int moved = 0;
  for (int n = 0; n < Size(offered); ++n) {
    if (!faults[n].empty()) {
      reporter.Note(faults[n] + (n < earlier ? "; skipped by the HMMs" : "; skipped"));
      offered[n].of_hmms.words.clear();
    }
    if (n >= earlier && (!faults[n].empty() || offered[n].key.empty())) continue;
    if (n >= earlier && Follow(offered[n], {all.data(), static_cast<std::size_t>(earlier)})) {
      ++moved;
    } else {
      all.push_back(std::move(offered[n]));
    }
  }
  if (moved > 0) reporter.Note("found " + Counted(moved, "earlier recording") + " in a new place");
  SortAndDropCopies(all, reporter);
  for (Intake& each : all) {
    profile.takes.push_back(std::move(each.take));
    if (hmms) hmms->takes.push_back(std::move(each.of_hmms));
  }
}

int CountMoved(const std::vector<Take>& before, const std::vector<Take>& after) {
  std::set<std::string> files;
  for (const Take& take : after) files.insert(take.file);
  return static_cast<int>(std::count_if(before.begin(), before.end(),
                                        [&](auto& take) { return files.count(take.file) == 0; }));
}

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
