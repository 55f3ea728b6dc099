#include "meant/enrol/takes.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "meant/base/archive.h"
#include "meant/base/faults.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

void SortAndDropCopies(const Lexicon& lexicon, std::vector<Take>& takes, Reporter& reporter) {
  const auto key = [&](const Take& take) {
    std::string text;
    for (const Word word : take.words) text += FoldCase(lexicon.Spelling(word)) + ' ';
    return std::tuple(text, take.cepstra.rows(), take.cepstra.empty() ? 0 : take.cepstra(0, 1));
  };
  std::stable_sort(takes.begin(), takes.end(), [&](auto& a, auto& b) { return key(a) < key(b); });
  const auto end = std::unique(takes.begin(), takes.end(), [](const Take& a, const Take& b) {
    return a.words == b.words && a.cepstra == b.cepstra &&
           (!a.cepstra.empty() || a.checksum == b.checksum);
  });
  if (end == takes.end()) return;
  reporter.Note("left out " + Counted(takes.end() - end, "recording") +
                " that only repeated another, and would have made the folds look too good");
  takes.erase(end, takes.end());
}

std::uint32_t ChecksumOf(const Audio& audio) {
  return Crc32(audio.samples.data(), audio.samples.size() * sizeof(float));
}

void ReadAudioOf(Take& take, const FrontEnd& front_end) {
  AudioSource& source = take.recording.audio;
  Audio audio = ReadAudio(source);
  take.checksum = ChecksumOf(audio);
  if (source.is_file()) {
    take.file = std::filesystem::absolute(source.path).lexically_normal();
  } else {
    take.held = std::make_shared<Audio>(audio);
    source.in_memory.reset();
  }
  if (auto speech = FindSpeech({std::move(audio)}))
    take.cepstra = front_end.Cepstra(std::move(speech->audio));
}

/// A profile of version 1 has no checksums.
bool HasSameSound(const Take& a, const Take& b) {
  return a.checksum == b.checksum || (!a.cepstra.empty() && a.cepstra == b.cepstra);
}

/// If `found` is an earlier take in another file, points that take at it.
bool Follow(const Take& found, Span<Take> earlier) {
  for (Take& take : earlier) {
    if (found.file.empty() || take.file == found.file) continue;
    if (take.words != found.words || !HasSameSound(take, found)) continue;
    take.recording.audio = found.recording.audio;
    take.file = found.file;
    take.checksum = found.checksum;
    return true;
  }
  return false;
}

}  // namespace

void ReadTakes(const std::vector<Recording>& recordings, const FrontEnd& front_end,
               Lexicon& lexicon, std::vector<Take>& takes, Reporter& reporter) {
  std::vector<Take> added;
  for (const Recording& recording : recordings) added.push_back({recording});
  for (std::vector<Take>* list : {&takes, &added}) {
    for (Take& take : *list) {
      if (take.words.empty())
        take.words = LookUpTranscript(take.recording, lexicon, reporter).value_or(take.words);
    }
  }
  const std::vector<std::string> faults = ParallelMap(
      Size(added), [&](int i) { return FaultOf([&] { ReadAudioOf(added[i], front_end); }); });
  const std::size_t earlier = takes.size();
  int moved = 0;
  for (int i = 0; i < Size(added); ++i) {
    if (!faults[i].empty()) {
      reporter.Note(faults[i] + "; skipped");
    } else if (Follow(added[i], {takes.data(), earlier})) {
      ++moved;
    } else if (!CleanWords(added[i].recording.words, lexicon).empty()) {
      takes.push_back(std::move(added[i]));
    }
  }
  if (moved > 0) reporter.Note("found " + Counted(moved, "earlier recording") + " in a new place");
  SortAndDropCopies(lexicon, takes, reporter);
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

}  // namespace meant
