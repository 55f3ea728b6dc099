#include "meant/hmm/train/shard.h"

#include <algorithm>

namespace meant {

std::vector<int> Shard::Sample(float share) const {
  const double step = std::max(1.0, 1.0 / share);
  std::vector<int> sample;
  while (Size(sample) * step < Size(utterances)) {
    sample.push_back(static_cast<int>(Size(sample) * step));
  }
  return sample;
}

std::vector<int> Shard::UtterancesOf(int speaker) const {
  auto next = std::partition_point(utterances.begin(), utterances.end(),
                                   [&](const Member& each) { return each.speaker < speaker; });
  std::vector<int> own;
  for (; next != utterances.end() && next->speaker == speaker; ++next) {
    own.push_back(static_cast<int>(next - utterances.begin()));
  }
  return own;
}

void Shard::Write(BinaryWriter& out) const {
  out.Int(Size(speakers));
  for (const Speaker& speaker : speakers) {
    out.Array(speaker.mean);
    out.Floats(speaker.transform);
  }
  out.Int(Size(utterances));
  std::vector<MatrixFile::Entry> cepstra;
  for (const Member& utterance : utterances) {
    utterance.recording.audio.Write(out);
    out.Flag(utterance.recording.audio.is_command);
    out.String(utterance.recording.origin);
    out.Array(utterance.words);
    out.Int(utterance.speaker);
    out.Array(utterance.alignment);
    cepstra.push_back(utterance.cepstra);
  }
  out.Array(cepstra);
}

Shard Shard::Read(BinaryReader& in) {
  Shard shard;
  shard.speakers.resize(in.Count());
  for (Speaker& speaker : shard.speakers) speaker = {in.Array<float>(), in.Floats()};
  shard.utterances.resize(in.Count());
  for (Member& utterance : shard.utterances) {
    utterance.recording.audio = AudioSource::Read(in);
    utterance.recording.audio.is_command = in.Flag();
    utterance.recording.origin = in.String();
    utterance.words = in.Array<Word>();
    utterance.speaker = in.Int(0, Size(shard.speakers) - 1);
    utterance.alignment = in.Array<AlignedPhone>();
  }
  const auto cepstra = in.Array<MatrixFile::Entry>();
  in.Require(cepstra.size() == shard.utterances.size(), "a recording has no cepstra");
  for (int n = 0; n < Size(cepstra); ++n) shard.utterances[n].cepstra = cepstra[n];
  return shard;
}

}  // namespace meant
