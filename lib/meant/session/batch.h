// Sessions on many recordings at once.
#pragma once

#include <functional>
#include <vector>

#include "meant/corpus/data_dir.h"
#include "meant/hmm/unenrolled.h"
#include "meant/session/session.h"

namespace meant {

/// Throws InputError if the audio cannot be read.
Transcription Transcribe(const AudioSource& source, const Pipeline& pipeline,
                         const SessionOptions& options = {});

/// Gets the results in order. Audio that cannot be read gives one with a fault.
using ResultCallback = std::function<void(int index, const Transcription&)>;

/// No result depends on the other recordings.
void TranscribeEach(const std::vector<Recording>& recordings, const Pipeline& pipeline,
                    const SessionOptions& options, const ResultCallback& callback,
                    Reporter& reporter);

/// The recordings of one named speaker share their cepstral mean and their transform. The
/// pipeline's recogniser must be an UnenrolledRecogniser.
void TranscribeBySpeaker(const std::vector<Recording>& recordings, const Pipeline& pipeline,
                         const SessionOptions& options, const ResultCallback& callback,
                         Reporter& reporter);

}  // namespace meant
