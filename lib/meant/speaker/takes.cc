#include "meant/speaker/takes.h"

#include <algorithm>

#include "meant/audio/endpoints.h"
#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/language/transcripts.h"
#include "meant/train/training_set.h"

namespace meant {
namespace {

void SortAndDropCopies(const Lexicon& lexicon, std::vector<Take>& takes, Reporter& reporter) {
  const auto key = [&](const Take& take) {
    std::string text;
    for (const Word word : take.words) text += FoldCase(lexicon.Spelling(word)) + ' ';
    return std::tuple(text, take.cepstra.rows(), take.cepstra(0, 1));
  };
  std::stable_sort(takes.begin(), takes.end(), [&](auto& a, auto& b) { return key(a) < key(b); });
  const auto end = std::unique(takes.begin(), takes.end(), [](const Take& a, const Take& b) {
    return a.words == b.words && a.cepstra == b.cepstra;
  });
  if (end == takes.end()) return;
  reporter.Note("left out " + Counted(takes.end() - end, "recording") +
                " that only repeated another, and would have made the folds look too good");
  takes.erase(end, takes.end());
}

}  // namespace

void ReadTakes(const std::vector<Recording>& recordings, const FrontEnd& front_end,
               Lexicon& lexicon, std::vector<Take>& takes, Reporter& reporter) {
  std::vector<Take> read(recordings.size());
  for (int i = 0; i < Size(recordings); ++i) {
    read[i].name = recordings[i].audio.path;
    if (auto words = LookUpTranscript(recordings[i], lexicon, reporter))
      read[i].words = std::move(*words);
  }
  const std::vector<std::string> faults = ParallelMap(Size(recordings), [&](int i) -> std::string {
    if (read[i].words.empty()) return "";
    try {
      Audio audio = ReadAudio(recordings[i].audio);
      const bool has_speech = HasSpeech(audio);
      Matrix cepstra =
          front_end.Cepstra(has_speech ? TrimSilences(std::move(audio)) : std::move(audio));
      RequireRoomFor(read[i].words, lexicon, cepstra.rows(), recordings[i]);
      if (!has_speech) throw InputError(read[i].name + " holds no speech");
      read[i].cepstra = std::move(cepstra);
      return "";
    } catch (const InputError& error) {
      return error.what();
    }
  });
  for (int i = 0; i < Size(recordings); ++i) {
    if (!faults[i].empty()) reporter.Note(faults[i] + "; skipped");
    if (!read[i].cepstra.empty()) takes.push_back(std::move(read[i]));
  }
  SortAndDropCopies(lexicon, takes, reporter);
}

}  // namespace meant
