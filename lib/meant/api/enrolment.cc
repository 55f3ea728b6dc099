#include <utility>

#include "meant/api/adapters.h"
#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/enrol/enroll.h"
#include "meant/enrol/takes.h"
#include "meant/hmm/default_models.h"
#include "meant/pretrained/peft.h"
#include "meant/report/enrolment_summary.h"

namespace meant {
inline namespace v1 {

struct Enrolment::State {
  explicit State(EnrolmentSettings given) : settings(std::move(given)), control(settings.threads) {
    const auto parts = options.Parts();
    for (const std::string& part : settings.without) {
      if (parts.count(part) == 0) throw Error("there is no part " + Quoted(part));
      *parts.at(part) = false;
    }
    options.paper.phone_decoding.from_words = settings.heard_from_words;
    options.paper.si_weight = CheckedLambda(settings.si_weight);
  }

  void Add(Recording recording) {
    recording.audio.noise_reference = settings.noise_reference && !recording.audio.in_memory;
    recordings.push_back(std::move(recording));
  }

  void ChooseWhisper(Profile& start) {
    std::optional<PeftAdapter> peft;
    if (!settings.adapter.empty()) peft = ReadPeft(settings.adapter);
    if (settings.pretrained == kNoPretrained) {
      start.SetWhisper({});
    } else if (!settings.pretrained.empty()) {
      const PretrainedModel named = start.whisper
                                        ? FindAgain(start.whisper->pretrained, settings.pretrained)
                                        : FindPretrained(settings.pretrained);
      if (!start.whisper || start.whisper->pretrained.hash != named.hash)
        start.SetWhisper({{named}});
      start.whisper->pretrained = named;
    }
    options.keeps_adapter = peft.has_value();
    if (!peft) return;
    if (!start.whisper) {
      throw InputError(settings.adapter, "an adapter needs --pretrained; it was made for " +
                                             Quoted(peft->base_model));
    }
    RequireSameBase(*peft, start.whisper->pretrained, settings.adapter);
    peft->adapter.CheckFits(start.whisper->Open().sizes(), settings.adapter);
    start.SetWhisper({{start.whisper->pretrained, std::move(peft->adapter), /*is_imported=*/true}});
  }

  Profile Fit() {
    Profile start = earlier ? earlier->profile : Profile();
    if (!earlier) start.model = ModelFor(settings.model, recordings);
    ChooseWhisper(start);
    const Language inherited = start.language();
    Language language = ReadLanguage(
        WithGeneralEnglish({settings.lexicon, settings.lm, settings.words, settings.phrases}),
        LexiconFor(settings.lexicon, start.model, reporter), earlier ? &inherited : nullptr,
        reporter);
    if (!start.whisper) language.NoteIfNarrow(reporter);
    int offered = Size(start.takes) + Size(recordings);
    Profile profile =
        meant::Enroll(std::move(start), std::move(language), recordings, options, reporter);
    if (earlier) offered -= CountMoved(earlier->profile.takes, profile.takes);
    for (const std::string& line : SummariseEnrolment(profile, offered)) reporter.Note(line);
    return profile;
  }

  EnrolmentSettings settings;
  ListenerReporter reporter{settings.listener};
  CallControl control;
  EnrollOptions options;
  std::shared_ptr<const SpeakerProfile::State> earlier;
  std::vector<Recording> recordings;
};

Enrolment::Enrolment(const EnrolmentSettings& settings)
    : state_(std::make_unique<State>(settings)) {}

Enrolment::Enrolment(const SpeakerProfile& earlier, const EnrolmentSettings& settings)
    : Enrolment(settings) {
  if (!settings.model.empty()) throw Error("a profile keeps its model, so name none");
  state_->earlier = earlier.state_;
}

Enrolment::Enrolment(Enrolment&&) noexcept = default;
Enrolment& Enrolment::operator=(Enrolment&&) noexcept = default;
Enrolment::~Enrolment() = default;

void Enrolment::AddFolder(const std::string& data) {
  const DataOptions options{/*need_transcripts=*/true, state_->settings.allow_commands};
  for (Recording& each : ReadDataDirectory(data, options, state_->reporter))
    state_->Add(std::move(each));
}

void Enrolment::Add(const std::string& audio_path, const std::string& text) {
  state_->Add({audio_path, audio_path, audio_path, Tokens(text), ""});
}

void Enrolment::Add(std::vector<float> samples, int sample_rate, const std::string& text) {
  AudioSource source("recording " + std::to_string(state_->recordings.size() + 1));
  source.in_memory = std::make_shared<Audio>(Audio{std::move(samples), sample_rate});
  state_->Add({source.path, source.path, source, Tokens(text), ""});
}

SpeakerProfile Enrolment::Fit() {
  auto result = std::make_shared<SpeakerProfile::State>();
  state_->control.Run([&] { result->profile = state_->Fit(); });
  return SpeakerProfile(std::move(result));
}

void Enrolment::Cancel() { state_->control.Cancel(); }

SpeakerProfile::SpeakerProfile(std::shared_ptr<const State> state) : state_(std::move(state)) {}

SpeakerProfile SpeakerProfile::Enroll(const std::string& data, const EnrolmentSettings& settings) {
  Enrolment enrolment(settings);
  enrolment.AddFolder(data);
  return enrolment.Fit();
}

SpeakerProfile SpeakerProfile::Load(const std::string& path) {
  return SpeakerProfile(std::make_shared<State>(State{Profile::Load(path)}));
}

SpeakerProfile SpeakerProfile::Extended(const std::string& data,
                                        const EnrolmentSettings& settings) const {
  Enrolment enrolment(*this, settings);
  if (!data.empty()) enrolment.AddFolder(data);
  return enrolment.Fit();
}

EnrolmentSummary SpeakerProfile::Summary() const {
  const Profile& profile = state_->profile;
  const WerEstimate& estimate = profile.estimate();
  return {Size(profile.takes), estimate.words,  estimate.errors,          estimate.low,
          estimate.high,       Advice(profile), WhatToRecordNext(profile)};
}

void SpeakerProfile::Save(const std::string& path) const { state_->profile.Save(path); }

}  // namespace v1
}  // namespace meant
