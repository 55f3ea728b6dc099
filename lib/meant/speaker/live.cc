#include "meant/speaker/live.h"

#include <utility>

#include "meant/audio/splitter.h"

namespace meant {
namespace {

void ForEachSentence(AudioStream& stream, const FrontEnd& front_end, double pause_seconds,
                     const std::function<void(const Segment&)>& callback) {
  SplitOptions options;
  options.pause_seconds = pause_seconds;
  const auto take = [&](Piece piece) {
    if (!HasSpeech(piece.audio)) return;
    Segment segment{{}, piece.start_seconds, {}};
    segment.cepstra = front_end.Cepstra(TrimSilences(std::move(piece.audio), &segment.times));
    if (!segment.cepstra.empty()) callback(segment);
  };
  ForEachPiece(stream, take, options);
}

}  // namespace

void TranscribeLive(AudioStream& stream, const Profile& profile, const Recogniser& recogniser,
                    const DetailOptions& details, double pause_seconds,
                    const SentenceCallback& callback) {
  const FrontEnd& front_end = profile.model.front_end;
  ForEachSentence(stream, front_end, pause_seconds, [&](const Segment& segment) {
    const Recognition recognition = recogniser.Recognise(
        front_end.Features(segment.cepstra, profile.mean), details.num_answers());
    Transcript sentence;
    sentence.Append(segment, recognition, profile.model.hmms, profile.lexicon, details);
    if (!sentence.words.empty()) callback(sentence);
  });
}

void TranscribeLive(AudioStream& stream, const UnenrolledTranscriber& transcriber,
                    double pause_seconds, const SentenceCallback& callback) {
  UnenrolledTranscriber::Session session(transcriber);
  ForEachSentence(stream, transcriber.front_end(), pause_seconds, [&](const Segment& segment) {
    const Transcript sentence = session.Transcribe(segment);
    if (sentence.words.empty()) return;
    callback(sentence);
    session.Adapt(segment);
  });
}

}  // namespace meant
