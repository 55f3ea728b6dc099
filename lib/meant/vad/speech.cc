#include "meant/vad/speech.h"

#include <algorithm>
#include <cmath>

namespace meant {

WordTime Speech::ToRecording(const WordTime& word) const {
  constexpr double kMostOverreach = 0.1;
  const double reach = std::min(kMostOverreach, (word.end_seconds - word.start_seconds) / 2);
  const auto inside = [&](double edge, double step) {
    const double plain = ToRecording(edge), moved = ToRecording(edge + step) - step;
    return std::abs(moved - plain) > kMostOverreach ? moved : plain;
  };
  return {inside(word.start_seconds, reach), inside(word.end_seconds, -reach)};
}

Speech Joined(Speech first, const Speech& second) {
  std::vector<float>& samples = first.audio.samples;
  // Cepstra lack the end of their audio, which must go for the two to keep in step.
  if (!first.cepstra.empty() && !samples.empty())
    samples.resize(static_cast<std::size_t>(first.cepstra.rows()) * first.audio.sample_rate / 100);
  const double joint = first.seconds();
  if (first.times.stretches.empty()) first.times.stretches.push_back({0, 0});
  first.times.stretches.push_back({joint, second.ToRecording(0) - first.start_seconds});
  for (const auto& [trimmed, original] : second.times.stretches)
    first.times.stretches.push_back(
        {joint + trimmed, second.start_seconds + original - first.start_seconds});
  samples.insert(samples.end(), second.audio.samples.begin(), second.audio.samples.end());
  first.cepstra = Stacked<float>({first.cepstra, second.cepstra});
  first.is_overloaded |= second.is_overloaded;
  first.is_far |= second.is_far;
  first.is_own |= second.is_own;
  return first;
}

Speech Trimmed(Piece piece) {
  Speech speech{{}, {}, piece.start_seconds};
  speech.audio = TrimSilences(std::move(piece.audio), &speech.times);
  return speech;
}

std::optional<Speech> FindSpeech(Piece piece) {
  if (!HasSpeech(piece.audio)) return std::nullopt;
  return Trimmed(std::move(piece));
}

}  // namespace meant
