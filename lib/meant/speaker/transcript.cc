#include "meant/speaker/transcript.h"

#include <algorithm>
#include <cmath>

#include "meant/audio/splitter.h"
#include "meant/graph/small_graphs.h"
#include "meant/score/edit_alignment.h"
#include "meant/search/aligner.h"

namespace meant {
namespace {

using Alternatives = std::vector<Transcript::Alternative>;

Alternatives WithProbabilities(const std::vector<Correction>& answers) {
  Alternatives alternatives;
  double total = 0;
  for (const Correction& answer : answers) {
    alternatives.push_back({answer.words, std::exp(answers[0].cost - answer.cost)});
    total += alternatives.back().probability;
  }
  for (auto& alternative : alternatives) alternative.probability /= total;
  return alternatives;
}

std::vector<double> Confidences(const Alternatives& alternatives) {
  const std::vector<Word>& best = alternatives[0].words;
  std::vector<double> confidences(best.size());
  for (const Transcript::Alternative& other : alternatives) {
    const auto differ = [&](int i, int j) { return best[i] == other.words[j] ? 0 : 1; };
    for (const Edit& edit : AlignSequences(Size(best), Size(other.words), {differ, 1, 1})) {
      if (edit.is_insertion() || edit.is_deletion() || differ(edit.reference, edit.hypothesis) != 0)
        continue;
      confidences[edit.reference] = std::min(1.0, confidences[edit.reference] + other.probability);
    }
  }
  return confidences;
}

/// The first frame of each word and the one after its last. If the speaker left out so many sounds
/// that the words do not fit, they share the time evenly.
std::vector<std::pair<int, int>> WordFrames(const std::vector<Word>& words, const HmmSet& hmms,
                                            const Lexicon& lexicon, FrameScorer& scorer) {
  std::vector<std::pair<int, int>> frames;
  const auto aligned = Align(hmms, BuildTranscriptGraph(lexicon, words), scorer);
  for (int i = 0; i < Size(words); ++i) {
    frames.emplace_back(i * scorer.num_frames() / Size(words),
                        (i + 1) * scorer.num_frames() / Size(words));
  }
  return aligned ? WordSpans(aligned->path, lexicon).value_or(frames) : frames;
}

/// The best `count` ways to follow one of `before` with one of `after`.
Alternatives Joined(Alternatives before, const Alternatives& after, int count) {
  struct Pair {
    int first;
    int second;
    double probability;
  };
  std::vector<Pair> pairs;
  for (int i = 0; i < Size(before); ++i) {
    // Both lists are sorted, so (i + 1)(j + 1) pairs are at least as likely as this one.
    for (int j = 0; j < Size(after) && (i + 1) * (j + 1) <= count; ++j) {
      pairs.push_back({i, j, before[i].probability * after[j].probability});
    }
  }
  std::stable_sort(pairs.begin(), pairs.end(),
                   [](auto& a, auto& b) { return a.probability > b.probability; });
  pairs.resize(std::min(count, Size(pairs)));
  std::vector<int> uses(before.size());
  for (const Pair& pair : pairs) ++uses[pair.first];
  Alternatives joined;
  for (const auto& [first, second, probability] : pairs) {
    std::vector<Word> words =
        --uses[first] == 0 ? std::move(before[first].words) : before[first].words;
    words.insert(words.end(), after[second].words.begin(), after[second].words.end());
    joined.push_back({std::move(words), probability});
  }
  return joined;
}

}  // namespace

double Segment::SecondsAt(int frame) const {
  return start_seconds + times.ToOriginal(static_cast<double>(frame) / FrontEnd::kFramesPerSecond);
}

void ForEachSegment(const AudioSource& source, const FrontEnd& front_end,
                    const std::function<void(Segment)>& callback) {
  ForEachPiece(source, [&](Piece piece) {
    if (!HasSpeech(piece.audio)) return;
    Segment segment{{}, piece.start_seconds, {}};
    segment.cepstra = front_end.Cepstra(TrimSilences(std::move(piece.audio), &segment.times));
    if (!segment.cepstra.empty()) callback(std::move(segment));
  });
}

int DetailOptions::num_answers() const {
  constexpr int kEnoughForProbabilities = 50;
  return word_details || num_alternatives > 0 ? std::max(kEnoughForProbabilities, num_alternatives)
                                              : 1;
}

void Transcript::Append(const Segment& segment, const Recognition& recognition, const HmmSet& hmms,
                        const Lexicon& lexicon, const DetailOptions& options) {
  heard.insert(heard.end(), recognition.heard.begin(), recognition.heard.end());
  if (recognition.answers.empty() || !recognition.answers[0].found()) return;
  const Alternatives answers = WithProbabilities(recognition.answers);
  const std::vector<Word>& best = answers[0].words;
  words.insert(words.end(), best.begin(), best.end());
  if (alternatives.empty()) alternatives.push_back({{}, 1});
  alternatives = Joined(std::move(alternatives), answers, options.num_alternatives);
  if (!options.word_details) return;
  const std::vector<double> confidences = Confidences(answers);
  const auto frames = WordFrames(best, hmms, lexicon, *recognition.scorer);
  for (int i = 0; i < Size(best); ++i) {
    details.push_back(
        {segment.SecondsAt(frames[i].first), segment.SecondsAt(frames[i].second), confidences[i]});
  }
}

Transcript Transcribe(const AudioSource& source, const Profile& profile,
                      const Recogniser& recogniser, const DetailOptions& options) {
  const Model& model = profile.model;
  Transcript transcript;
  ForEachSegment(source, model.front_end, [&](Segment segment) {
    const Matrix features = model.front_end.Features(std::move(segment.cepstra), profile.mean);
    transcript.Append(segment, recogniser.Recognise(features, options.num_answers()), model.hmms,
                      profile.lexicon, options);
  });
  return transcript;
}

}  // namespace meant
