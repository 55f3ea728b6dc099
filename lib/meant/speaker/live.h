// Transcription of audio as it is spoken, a sentence at a time.
#pragma once

#include <functional>

#include "meant/audio/stream.h"
#include "meant/speaker/unenrolled.h"

namespace meant {

/// A pause this long ends a sentence, unless the caller knows the speaker better.
constexpr double kUsualPauseSeconds = 0.5;

/// Gets each sentence that has words, before any more audio is read. Times count from the start of
/// the stream. Nothing depends on how fast the audio comes.
using SentenceCallback = std::function<void(const Transcript&)>;

/// Both run until the stream ends, in memory that does not grow, and throw InputError as it does.
void TranscribeLive(AudioStream& stream, const Profile& profile, const Recogniser& recogniser,
                    const DetailOptions& details, double pause_seconds,
                    const SentenceCallback& callback);
void TranscribeLive(AudioStream& stream, const UnenrolledTranscriber& transcriber,
                    double pause_seconds, const SentenceCallback& callback);

}  // namespace meant
