#include "meant/companions/captions/captioner.h"

#include <algorithm>
#include <utility>

#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/companions/captions/voting.h"
#include "meant/language/tokens.h"
#include "meant/vad/speech.h"

namespace meant {
namespace {

/// How many frames the model's own mean counts for, and the most that the past does.
constexpr float kDefaultMeanFrames = 200;
constexpr float kRememberedFrames = 3000;
/// In frames of a unanimous vote.
constexpr double kChangeCost = 0.5;

/// A shorter silence may be the closure of a stop.
constexpr double kWordPauseSeconds = 0.15;
constexpr double kLinePauseSeconds = 0.5;
constexpr int kLineLength = 42;

/// A cue for each word.
std::vector<Cue> SpellWords(const std::vector<HeardPhone>& phones, const WordBreaks& breaks,
                            const Speller& speller) {
  std::vector<Cue> words;
  for (int first = 0; first < Size(phones);) {
    std::vector<Phone> run{phones[first].phone};
    for (int i = first + 1; i < Size(phones); ++i) {
      if (phones[i].start_seconds - phones[i - 1].end_seconds >= kWordPauseSeconds) break;
      run.push_back(phones[i].phone);
    }
    auto next = run.begin();
    for (const int length : breaks.Split(run)) {
      const Cue word{phones[first].start_seconds, phones[first + length - 1].end_seconds,
                     speller.Spell({next, next + length})};
      if (!word.text.empty()) words.push_back(word);
      first += length;
      next += length;
    }
  }
  return words;
}

}  // namespace

Listeners LoadListeners(const std::vector<std::string>& paths) {
  Listeners listeners;
  for (const std::string& path : paths) {
    listeners.push_back(LoadListener(path));
    if (!(listeners.back()->phones() == listeners[0]->phones()))
      throw InputError(path, "its phones are not those of " + paths[0] + ", so they cannot vote");
  }
  return listeners;
}

PhoneStream::PhoneStream(const Listeners& listeners) : listeners_(listeners) {
  for (const auto& listener : listeners) {
    const std::vector<float> usual = listener->DefaultMean();
    means_.push_back({usual, usual.empty() ? 0 : kDefaultMeanFrames});
  }
}

void PhoneStream::RunningMean::Add(const Matrix& cepstra) {
  SpeechMean speech;
  speech.Add(cepstra);
  const std::vector<float> latest = speech.Mean();
  const auto added = static_cast<float>(cepstra.rows());
  mean.resize(latest.size());
  for (int i = 0; i < Size(mean); ++i) mean[i] += (latest[i] - mean[i]) * added / (frames + added);
  frames = std::min(frames + added, kRememberedFrames);
}

std::vector<HeardPhone> PhoneStream::Hear(Piece piece) {
  const std::optional<Speech> speech = FindSpeech(std::move(piece));
  if (!speech) return {};
  const auto ballots = ParallelMap(Size(listeners_), [&](int n) {
    Matrix cepstra = listeners_[n]->front_end().Cepstra(speech->audio);
    if (cepstra.empty()) return std::vector<TimedPhone>();
    means_[n].Add(cepstra);
    SubtractMean(means_[n].mean, cepstra);
    return listeners_[n]->Hear(cepstra);
  });
  std::vector<HeardPhone> heard;
  for (const auto& [phone, start, end] :
       Vote(ballots, listeners_[0]->phones().size(), kChangeCost)) {
    if (phone != kSilence)
      heard.push_back({phone, speech->ToRecording(FrameSeconds(start)),
                       speech->ToRecording(FrameSeconds(end))});
  }
  return heard;
}

std::vector<Cue> MakeCues(const std::vector<HeardPhone>& phones, const WordBreaks& breaks,
                          const Speller& speller) {
  return InLines(SpellWords(phones, breaks, speller));
}

std::vector<Cue> InLines(const std::vector<Cue>& words) {
  std::vector<Cue> lines;
  for (const Cue& word : words) {
    if (lines.empty() || word.start_seconds - lines.back().end_seconds >= kLinePauseSeconds ||
        word.end_seconds - lines.back().start_seconds > kLongestCueSeconds ||
        Size(ToCodePoints(lines.back().text + ' ' + word.text)) > kLineLength) {
      lines.push_back(word);
    } else {
      lines.back().text = JoinTokens({lines.back().text, word.text});
      lines.back().end_seconds = word.end_seconds;
    }
  }
  return lines;
}

}  // namespace meant
