#include "recognition.h"

#include "meant/base/faults.h"
#include "meant/base/files.h"
#include "meant/profile/profile.h"
#include "net/refusal.h"

namespace meant::serve {
namespace {

/// Null if it has none. A profile that cannot be read is told of when it is used.
std::shared_ptr<const PretrainedModel> ModelOfProfile(const std::string& path) {
  std::shared_ptr<const PretrainedModel> model;
  FaultOf([&] {
    if (const auto whisper = Profile::Load(path).whisper)
      model = std::make_shared<PretrainedModel>(whisper->pretrained);
  });
  return model;
}

/// Whether `place` leads to the weights of a profile's model, as where it has moved to a folder.
bool HoldsModel(const std::string& place, const PretrainedModel& model) {
  std::string hash;
  FaultOf([&] { hash = FindAgain(model, place).hash; });
  return hash == model.hash;
}

}  // namespace

Recognition::Recognition(const Home& home, const std::string& pretrained)
    : home_(home), pretrained_(pretrained), profiles_model_(ModelOfProfile(home.ProfileInUse())) {
  if (pretrained.empty())
    pretrained_ = profiles_model_ ? profiles_model_->name() : kDefaultPretrained;
}

std::vector<ModelVersion> Recognition::MissingModels() const {
  std::vector<ModelVersion> missing;
  if (pretrained_ == kNoPretrained) return missing;
  const auto look = [&](const auto& find) {
    try {
      find();
    } catch (const NotFetchedError& error) {
      if (missing.empty() || missing[0].repository != error.model.repository)
        missing.push_back(error.model);
    } catch (const InputError&) {
      // No download would mend it.
    }
  };
  const auto known = std::atomic_load(&profiles_model_);
  if (known && !HoldsModel(pretrained_, *known)) look([&] { FindAgain(*known); });
  look([&] { known ? FindAgain(*known, pretrained_) : FindPretrained(pretrained_); });
  return missing;
}

void Recognition::Reload() {
  const std::lock_guard lock(loading_);
  const std::string path = home_.ProfileInUse();
  const auto model = ModelOfProfile(path);
  std::atomic_store(&profiles_model_, model);
  TranscriptionSettings settings;
  settings.phrases = home_.PhrasesPath();
  std::optional<SpeakerProfile> profile;
  if (!path.empty()) profile = SpeakerProfile::Load(path);
  if (!profile || pretrained_ == kNoPretrained || (model && HoldsModel(pretrained_, *model)))
    settings.pretrained = pretrained_;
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
    throw Refusal(
        kUnavailable,
        "Whisper is not on this computer; go to Learn on meant's page, or run " + error.command(),
        "", kNotDownloaded);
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
