#include "recognition.h"

#include "meant/api/adapters.h"
#include "meant/base/faults.h"
#include "meant/base/text.h"
#include "meant/report/enrolment_summary.h"
#include "net/refusal.h"

namespace meant::serve {
namespace {

/// Without their adapters.
std::shared_ptr<const AdaptedModels> ModelsOf(const Profile& profile) {
  return std::make_shared<AdaptedModels>(MapEach(profile.pretrained, [](const AdaptedModel& each) {
    return AdaptedModel{each.source, each.family};
  }));
}

/// Those of `list` that lead to the weights of a profile's models, as where they have moved to
/// folders.
std::string PlacesOf(const AdaptedModels& models, const std::string& list) {
  std::vector<std::string> places;
  for (const std::string& place : SplitModelNames(list)) {
    std::string hash;
    FaultOf([&] { hash = FindAmong(SourcesOf(models), place).hash; });
    if (!Every(models, [&](const AdaptedModel& each) { return each.source.hash != hash; }))
      places.push_back(place);
  }
  return Join(places, ",");
}

}  // namespace

Recognition::Recognition(const Home& home, const std::string& pretrained, Turns& shared_turns)
    : turns(shared_turns),
      home_(home),
      chosen_(pretrained == kAutoPretrained ? "" : pretrained),
      profiles_models_(std::make_shared<AdaptedModels>()) {
  // A profile that cannot be read is told of when it is used.
  FaultOf([&] {
    const Profile profile = Profile::Load(home.ProfileInUse());
    Remember(&profile);
  });
}

void Recognition::Remember(const Profile* profile) {
  std::atomic_store(&profiles_models_,
                    profile != nullptr ? ModelsOf(*profile) : std::make_shared<AdaptedModels>());
  profiles_locale_ = profile != nullptr ? profile->locale() : Locale();
}

Locale Recognition::locale() const {
  const Locale learnt = profiles_locale_;
  return learnt.is_english() || home_.ProfileInUse().empty() ? home_.locale() : learnt;
}

std::string Recognition::pretrained() const {
  if (!chosen_.empty()) return chosen_;
  const auto known = std::atomic_load(&profiles_models_);
  return known->empty() ? AutoSet(locale()).names : NamesOf(*known);
}

std::vector<ModelVersion> Recognition::MissingModels(const std::string& models) const {
  std::vector<ModelVersion> missing;
  if (models == kNoPretrained) return missing;
  const auto look = [&](const auto& find) {
    try {
      find();
    } catch (const NotFetchedError& error) {
      if (Every(missing, [&](auto& each) { return each.repository != error.model.repository; }))
        missing.push_back(error.model);
    } catch (const InputError&) {
      // No download would mend it.
    }
  };
  const auto known = std::atomic_load(&profiles_models_);
  for (const AdaptedModel& each : *known)
    look([&] { FoldersOf({each}, PlacesOf({each}, models)); });
  for (const std::string& name : SplitModelNames(models))
    look([&] { FindAmong(SourcesOf(*known), name); });
  return missing;
}

void Recognition::Reload() {
  const std::lock_guard lock(loading_);
  const std::string path = home_.ProfileInUse();
  std::optional<SpeakerProfile> profile;
  if (!path.empty()) profile = SpeakerProfile::Load(path);
  Remember(profile ? &ProfileAccess::Of(*profile) : nullptr);
  const auto models = std::atomic_load(&profiles_models_);
  TranscriptionSettings settings;
  if (!profile) settings.language = locale().tag();
  settings.phrases = home_.PhrasesPath(locale());
  settings.pretrained =
      !profile || chosen_ == kNoPretrained ? pretrained() : PlacesOf(*models, chosen_);
  const SpeakerTranscriber transcriber = profile ? SpeakerTranscriber(*profile, settings)
                                                 : SpeakerTranscriber::WithoutProfile(settings);
  std::atomic_store(&loaded_, std::make_shared<Loaded>(transcriber, std::move(profile)));
  ++version_;
}

void Recognition::Forget() {
  const std::lock_guard lock(loading_);
  std::atomic_store(&loaded_, {});
  ++version_;
}

std::shared_ptr<Recognition::Loaded> Recognition::Ready() {
  try {
    while (true) {
      if (auto loaded = std::atomic_load(&loaded_)) return loaded;
      Reload();
    }
  } catch (const NotFetchedError& error) {
    throw Refusal(kUnavailable,
                  "a speech model is not on this computer; go to Learn on meant's page, or run " +
                      error.command(),
                  "", kNotDownloaded);
  } catch (const Error& error) {
    throw Refusal(kUnavailable, error.what());
  }
}

Session Recognition::Begin(int sample_rate, const SessionSettings& settings) {
  return {Ready()->transcriber, sample_rate, settings};
}

Pipeline Recognition::PipelineFor(int sample_rate, const std::string& prompt) {
  return TranscriberAccess::PipelineOf(Ready()->transcriber, sample_rate, prompt);
}

Transcription Recognition::Hear(const Audio& audio, const SessionSettings& settings) {
  constexpr std::size_t kBlock = 1 << 16;
  Session session = Begin(audio.sample_rate, settings);
  for (std::size_t done = 0; done < audio.samples.size(); done += kBlock)
    session.Accept(&audio.samples[done], std::min(kBlock, audio.samples.size() - done));
  return session.Finish();
}

std::optional<SpeakerProfile> Recognition::CurrentProfile() const {
  if (const std::shared_ptr<Loaded> loaded = std::atomic_load(&loaded_)) return loaded->profile;
  const std::string path = home_.ProfileInUse();
  return path.empty() ? std::nullopt : std::optional(SpeakerProfile::Load(path));
}

std::string Recognition::SameModels(const Profile& profile) const {
  const std::string places = PlacesOf(profile.pretrained, chosen_);
  return SplitModelNames(places).size() == profile.pretrained.size() ? places : "";
}

std::string Recognition::Advice() const {
  const std::shared_ptr<Loaded> loaded = std::atomic_load(&loaded_);
  if (!loaded || !loaded->profile) return "";
  return meant::Advice(ProfileAccess::Of(*loaded->profile), Catalogue(locale()));
}

}  // namespace meant::serve
