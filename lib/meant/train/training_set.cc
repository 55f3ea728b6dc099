#include "meant/train/training_set.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "meant/acoustic/hmm_set.h"
#include "meant/audio/endpoints.h"
#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/corpus/transcripts.h"

namespace meant {

void RequireRoomFor(const std::vector<Word>& words, const Lexicon& lexicon, int frames,
                    const Recording& recording) {
  int phones = 0;
  for (const Word word : words) {
    int shortest = std::numeric_limits<int>::max();
    for (const Pronunciation& way : lexicon.Pronunciations(word)) {
      shortest = std::min(shortest, Size(way.phones));
    }
    phones += shortest;
  }
  if (frames >= kHmmStates * std::max(phones, 1)) return;
  throw InputError(fmt::format("{} holds {:.1f} s of audio, too little for its {} word{}",
                               recording.audio.path, 1.0 * frames / FrontEnd::kFramesPerSecond,
                               words.size(), words.size() == 1 ? "" : "s"));
}

TrainingSet::TrainingSet(const std::vector<Recording>& recordings, Lexicon lexicon,
                         const FrontEnd& front_end, Reporter& reporter)
    : lexicon_(std::move(lexicon)) {
  std::vector<Utterance> candidates;
  for (const Recording& recording : recordings) {
    if (auto words = LookUpTranscript(recording, lexicon_, reporter)) {
      candidates.push_back({recording, std::move(*words), 0, {}});
    }
  }

  std::vector<SpeechMean> means(candidates.size());
  std::vector<std::string> faults(candidates.size());
  ProgressCounter progress(reporter, "reading audio", Size(candidates));
  ParallelFor(Size(candidates), [&](int index) {
    Utterance& utterance = candidates[index];
    try {
      const Matrix cepstra = front_end.Cepstra(TrimSilences(ReadAudio(utterance.recording.audio)));
      RequireRoomFor(utterance.words, lexicon_, cepstra.rows(), utterance.recording);
      means[index].Add(cepstra);
      utterance.cepstra = file_.Append(cepstra);
    } catch (const InputError& error) {
      faults[index] = error.what();
    }
    progress.Step();
  });

  std::map<std::string, int> numbers;
  std::vector<SpeechMean> pooled;
  for (int index = 0; index < Size(candidates); ++index) {
    if (!faults[index].empty()) {
      reporter.Note(faults[index] + "; skipped");
      continue;
    }
    Utterance& utterance = utterances_.emplace_back(std::move(candidates[index]));
    const Recording& recording = utterance.recording;
    const std::string& name = recording.speaker.empty() ? recording.id : recording.speaker;
    utterance.speaker = numbers.emplace(name, Size(numbers)).first->second;
    speakers_.resize(numbers.size());
    pooled.resize(numbers.size());
    speakers_[utterance.speaker].push_back(size() - 1);
    pooled[utterance.speaker] += means[index];
    num_frames_ += utterance.num_frames();
  }
  if (utterances_.empty()) throw InputError("no recording can be used for training");
  for (const SpeechMean& mean : pooled) speaker_means_.push_back(mean.Mean());
}

Matrix TrainingSet::Cepstra(int index) const {
  Matrix cepstra = file_.Read(utterances_[index].cepstra);
  SubtractMean(speaker_means_[utterances_[index].speaker], cepstra);
  return cepstra;
}

std::vector<int> TrainingSet::Sample(double frames) const {
  const double step = std::max(1.0, num_frames_ / frames);
  std::vector<int> sample;
  while (Size(sample) * step < size()) sample.push_back(static_cast<int>(Size(sample) * step));
  return sample;
}

}  // namespace meant
