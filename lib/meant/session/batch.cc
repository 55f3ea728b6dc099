#include "meant/session/batch.h"

#include <map>
#include <mutex>

#include "meant/audio/stream.h"
#include "meant/base/faults.h"
#include "meant/base/parallel.h"
#include "meant/hmm/train/matrix_file.h"

namespace meant {
namespace {

/// A speaker's speech, between the pass that finds their mean and the one that recognises them.
/// All but the first minute wait on disk. Threads may add to different recordings.
class SpeechStore {
 public:
  explicit SpeechStore(int recordings) : recordings_(recordings) {}

  void Add(int recording, Speech speech) {
    constexpr std::int64_t kFramesInMemory = 6000;
    std::optional<MatrixFile::Entry> entry;
    if ((frames_ += speech.cepstra.rows()) > kFramesInMemory) {
      const std::lock_guard lock(mutex_);
      entry = (file_ ? *file_ : file_.emplace()).Append(std::exchange(speech.cepstra, {}));
    }
    recordings_[recording].emplace_back(std::move(speech), entry);
  }
  void Clear(int recording) { recordings_[recording].clear(); }

  int Count(int recording) const { return Size(recordings_[recording]); }
  Speech Get(int recording, int index) const {
    auto [speech, entry] = recordings_[recording][index];
    if (entry) speech.cepstra = file_->Read(*entry);
    return speech;
  }

 private:
  std::vector<std::vector<std::pair<Speech, std::optional<MatrixFile::Entry>>>> recordings_;
  std::atomic<std::int64_t> frames_{0};
  std::mutex mutex_;
  std::optional<MatrixFile> file_;
};

/// Lets a file that breaks off be read as far as it goes, with a warning.
AudioSource WarningInto(std::vector<std::string>& warnings, AudioSource source) {
  source.on_broken_off = [&warnings] { warnings.emplace_back(kBrokenOffWarning); };
  return source;
}

Transcription WithWarnings(Transcription result, const std::vector<std::string>& warnings) {
  result.warnings.insert(result.warnings.end(), warnings.begin(), warnings.end());
  return result;
}

std::vector<Transcription> TranscribeSpeaker(const std::vector<AudioSource>& sources,
                                             Pipeline pipeline, const SessionOptions& options,
                                             ProgressCounter& progress) {
  const auto general = std::dynamic_pointer_cast<const UnenrolledRecogniser>(pipeline.recogniser);
  std::vector<Transcription> results(sources.size());
  SpeechStore store(Size(sources));
  const std::vector<SpeechMean> means = ParallelMap(Size(sources), [&](int n) {
    SpeechMean own;
    try {
      ForEachPiece(WarningInto(results[n].warnings, sources[n]), [&](Piece piece) {
        for (Speech& speech : pipeline.Find(std::move(piece)).stretches) {
          // With no profile, the HMMs are too seldom sure to overrule the vad.
          if (speech.empty()) continue;
          speech.unmuted = nullptr;
          speech.cepstra = general->front_end().Cepstra(std::move(speech.audio));
          own.Add(speech.cepstra);
          if (!speech.cepstra.empty()) store.Add(n, std::move(speech));
        }
      });
    } catch (const InputError& error) {
      store.Clear(n);
      results[n].fault = error.what();
      own = {};
    }
    return own;
  });
  SpeechMean mean;
  std::vector<Matrix> enough;
  for (int n = 0, frames = 0; n < Size(sources); ++n) {
    mean += means[n];
    for (int i = 0; i < store.Count(n) && frames <= UnenrolledRecogniser::kEnoughFrames; ++i) {
      frames += enough.emplace_back(store.Get(n, i).cepstra).rows();
    }
  }
  pipeline.recogniser = general->ForSpeaker(mean, std::move(enough));
  ParallelFor(Size(sources), [&](int n) {
    internal::Session session(pipeline, options);
    for (int i = 0; i < store.Count(n); ++i) session.Accept(store.Get(n, i));
    if (results[n].fault.empty()) results[n] = WithWarnings(session.Finish(), results[n].warnings);
    progress.Step();
  });
  return results;
}

}  // namespace

Transcription Transcribe(const AudioSource& source, const Pipeline& pipeline,
                         const SessionOptions& options) {
  std::vector<std::string> warnings;
  AudioStream stream(WarningInto(warnings, source));
  internal::Session session(pipeline, options);
  for (auto block = stream.Read(); !block.empty(); block = stream.Read())
    session.Accept(block, stream.sample_rate());
  return WithWarnings(session.Finish(), warnings);
}

void TranscribeEach(const std::vector<Recording>& recordings, const Pipeline& pipeline,
                    const SessionOptions& options, const ResultCallback& callback,
                    Reporter& reporter) {
  std::vector<Transcription> results(recordings.size());
  ProgressCounter progress(reporter, "transcribing", Size(recordings));
  const auto transcribe = [&](int i) {
    results[i].fault =
        FaultOf([&] { results[i] = Transcribe(recordings[i].audio, pipeline, options); });
  };
  ParallelInOrder(Size(recordings), transcribe, [&](int i) {
    callback(i, std::exchange(results[i], {}));
    progress.Step();
  });
}

void TranscribeBySpeaker(const std::vector<Recording>& recordings, const Pipeline& pipeline,
                         const SessionOptions& options, const ResultCallback& callback,
                         Reporter& reporter) {
  std::vector<std::vector<int>> speakers;
  std::map<std::string, int> numbers;
  for (int i = 0; i < Size(recordings); ++i) {
    const std::string& name = recordings[i].speaker;
    const int number =
        name.empty() ? Size(speakers) : numbers.emplace(name, Size(speakers)).first->second;
    if (number == Size(speakers)) speakers.emplace_back();
    speakers[number].push_back(i);
  }
  std::vector<Transcription> results(recordings.size());
  ProgressCounter progress(reporter, "transcribing", Size(recordings));
  ParallelFor(Size(speakers), [&](int speaker) {
    const auto sources = MapEach(speakers[speaker], [&](int i) { return recordings[i].audio; });
    std::vector<Transcription> own = TranscribeSpeaker(sources, pipeline, options, progress);
    for (int n = 0; n < Size(own); ++n) results[speakers[speaker][n]] = std::move(own[n]);
  });
  for (int i = 0; i < Size(results); ++i) callback(i, results[i]);
}

}  // namespace meant
