#include "recognition.h"

#include "meant/base/files.h"
#include "meant/speaker/profile.h"
#include "meant/whisper/hub.h"
#include "net/refusal.h"

namespace meant::serve {

Recognition::Recognition(const Home& home, const std::string& pretrained)
    : home_(home), pretrained_(pretrained.empty() ? kDefaultPretrained : pretrained) {
  if (!pretrained.empty()) return;
  // A profile that cannot be read is told of when it is used.
  FaultOf([&] {
    if (const auto whisper = Profile::Load(home.ProfileInUse()).whisper)
      pretrained_ = whisper->name();
  });
}

bool Recognition::NeedsDownload() const {
  return pretrained_ != kNoPretrained && !IsFolder(pretrained_) &&
         !RepositoryFolder(pretrained_).Has(kDefaultRevision);
}

void Recognition::Reload() {
  const std::lock_guard lock(loading_);
  TranscriptionSettings settings;
  settings.phrases = home_.PhrasesPath();
  std::optional<SpeakerProfile> profile;
  if (const std::string path = home_.ProfileInUse(); !path.empty())
    profile = SpeakerProfile::Load(path);
  if (!profile || pretrained_ == kNoPretrained) settings.pretrained = pretrained_;
  const SpeakerTranscriber transcriber = profile ? SpeakerTranscriber(*profile, settings)
                                                 : SpeakerTranscriber::WithoutProfile(settings);
  std::atomic_store(&loaded_, std::make_shared<Loaded>(transcriber, std::move(profile)));
}

void Recognition::Forget() {
  const std::lock_guard lock(loading_);
  std::atomic_store(&loaded_, {});
}

std::shared_ptr<Recognition::Loaded> Recognition::Ready() {
  try {
    while (true) {
      if (auto loaded = std::atomic_load(&loaded_)) return loaded;
      Reload();
    }
  } catch (const NotFetchedError& error) {
    throw Refusal(kUnavailable,
                  "Whisper is not on this computer yet; go to Learn on meant's page, or run " +
                      error.command());
  } catch (const Error& error) {
    throw Refusal(kUnavailable, error.what());
  }
}

Session Recognition::Begin(int sample_rate, const SessionSettings& settings) {
  return {Ready()->transcriber, sample_rate, settings};
}

Transcription Recognition::Hear(const Audio& audio, const SessionSettings& settings) {
  constexpr std::size_t kBlock = 1 << 16;
  Session session = Begin(audio.sample_rate, settings);
  for (std::size_t done = 0; done < audio.samples.size(); done += kBlock)
    session.Accept(&audio.samples[done], std::min(kBlock, audio.samples.size() - done));
  return session.Finish();
}

std::optional<EnrolmentSummary> Recognition::Summary() {
  const std::shared_ptr<Loaded> loaded = std::atomic_load(&loaded_);
  if (!loaded || !loaded->profile) return std::nullopt;
  std::call_once(loaded->is_summarised, [&] { loaded->summary = loaded->profile->Summary(); });
  return loaded->summary;
}

}  // namespace meant::serve
