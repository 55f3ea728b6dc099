#include "meant/hmm/steps.h"

#include <map>

#include "meant/base/faults.h"
#include "meant/base/parallel.h"

namespace meant {
namespace {

std::vector<Speech> ReadSegments(const AudioSource& source, const FrontEnd& front_end,
                                 RecordingSet::Cut cut) {
  std::vector<Speech> segments;
  const auto add = [&](Speech speech) {
    speech.cepstra = front_end.Cepstra(std::move(speech.audio));
    if (cut != RecordingSet::Cut::kPieces || !speech.cepstra.empty())
      segments.push_back(std::move(speech));
  };
  if (cut == RecordingSet::Cut::kPieces) {
    ForEachPiece(source, [&](Piece piece) {
      if (auto speech = FindSpeech(std::move(piece))) add(std::move(*speech));
    });
  } else if (cut == RecordingSet::Cut::kNothing) {
    add({ReadAudio(source)});
  } else if (auto speech = FindSpeech({ReadAudio(source)})) {
    add(std::move(*speech));
  } else {
    throw InputError(source.path + " holds no speech");
  }
  return segments;
}

}  // namespace

RecordingSet::RecordingSet(const std::vector<Recording>& recordings, const FrontEnd& front_end,
                           Cut cut, const std::vector<float>& mean)
    : front_end_(front_end), entries_(recordings.size()) {
  const std::vector<SpeechMean> own_means = ParallelMap(Size(recordings), [&](int i) {
    Entry& entry = entries_[i];
    entry.fault =
        FaultOf([&] { entry.segments = ReadSegments(recordings[i].audio, front_end, cut); });
    SpeechMean own;
    for (const Speech& segment : entry.segments) own.Add(segment.cepstra);
    return own;
  });
  std::map<std::string, SpeechMean> speakers;
  for (int i = 0; i < Size(recordings); ++i) speakers[recordings[i].speaker] += own_means[i];
  for (int i = 0; i < Size(recordings); ++i) {
    const std::string& speaker = recordings[i].speaker;
    const SpeechMean& speech = speaker.empty() ? own_means[i] : speakers[speaker];
    entries_[i].mean = mean.empty() ? speech.Mean() : mean;
  }
}

const std::vector<Speech>& RecordingSet::Segments(int recording) const {
  const Entry& entry = entries_[recording];
  if (!entry.fault.empty()) throw InputError(entry.fault);
  return entry.segments;
}

Matrix RecordingSet::Features(int recording, const Speech& segment) const {
  return front_end_.Features(segment.cepstra, entries_[recording].mean);
}

Heard Concatenate(const std::vector<Heard>& pieces) {
  Heard whole{{{0}, {}}, {}};
  Lattice& lattice = whole.lattice;
  for (const Heard& piece : pieces) {
    whole.phones.insert(whole.phones.end(), piece.phones.begin(), piece.phones.end());
    // The piece's start is the end so far.
    const int joint = lattice.num_nodes() - 1;
    for (int node = 1; node < piece.lattice.num_nodes(); ++node) {
      lattice.frames.push_back(lattice.frames[joint] + piece.lattice.frames[node]);
    }
    for (LatticeArc arc : piece.lattice.arcs) {
      arc.from += joint;
      arc.to += joint;
      lattice.arcs.push_back(arc);
    }
  }
  return whole;
}

}  // namespace meant
