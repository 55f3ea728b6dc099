#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>

#include "home.h"
#include "meant/profile/profile.h"
#include "meant/session/pipeline.h"
#include "meant/speaker.h"
#include "turns.h"

namespace meant::serve {

constexpr const char* kNotDownloaded = "model_not_downloaded";

/// The transcriber that the page and both protocols share. It can be replaced while they use it.
class Recognition {
 public:
  /// `pretrained` is as the user gave it, or "".
  Recognition(const Home& home, const std::string& pretrained, Turns& shared_turns);

  /// That of the profile in use, or else the home's.
  Locale locale() const;
  /// The pretrained models to hear with while there is no profile, and to teach; or "none".
  std::string pretrained() const;
  /// Models that suit this computer and would do better. "" if there are none, or the user chose.
  std::string stronger() const {
    return chosen_.empty() ? StrongerThan(pretrained(), locale()) : "";
  }
  /// What must be downloaded to hear with the profile in use, and to teach `models`.
  std::vector<ModelVersion> MissingModels(const std::string& models) const;
  bool NeedsDownload() const { return !MissingModels(pretrained()).empty(); }

  /// Takes up the home's profile and phrases. If that throws, what was in use stays so.
  void Reload();
  /// After this, nothing of the last profile is in use, whether or not another loads.
  void Forget();

  /// Throws Refusal if there is nothing to hear with: with the code kNotDownloaded, if a download
  /// would mend that.
  Session Begin(int sample_rate, const SessionSettings& settings);
  /// What such a session would run.
  Pipeline PipelineFor(int sample_rate, const std::string& prompt);
  /// It changes whenever that does.
  int version() const { return version_; }
  /// A whole session, of audio at a full scale of 1.
  Transcription Hear(const Audio& audio, const SessionSettings& settings);
  /// The one in use, whether or not it can listen; or none. Throws InputError.
  std::optional<SpeakerProfile> CurrentProfile() const;
  /// For an enrolment that is to keep a profile's models, wherever they are now.
  std::string SameModels(const Profile& profile) const;
  /// For the speaker, of the profile in use; or "".
  std::string Advice() const;
  /// Throws as Begin does.
  void RequireReady() { Ready(); }

  /// Everybody's.
  Turns& turns;

 private:
  struct Loaded {
    Loaded(SpeakerTranscriber ready, std::optional<SpeakerProfile> learnt)
        : transcriber(std::move(ready)), profile(std::move(learnt)) {}

    SpeakerTranscriber transcriber;
    std::optional<SpeakerProfile> profile;
  };

  std::shared_ptr<Loaded> Ready();
  /// `profile` may be null.
  void Remember(const Profile* profile);

  const Home& home_;
  /// "" for auto.
  std::string chosen_;
  std::mutex loading_;
  std::atomic<int> version_{0};
  /// These two only through std::atomic_load and std::atomic_store.
  std::shared_ptr<Loaded> loaded_;
  /// Those of the profile in use, whether or not they are on disk.
  std::shared_ptr<const AdaptedModels> profiles_models_;
  std::atomic<Locale> profiles_locale_{};
};

}  // namespace meant::serve
