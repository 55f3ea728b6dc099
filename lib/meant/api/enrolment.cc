#include <filesystem>
#include <utility>

#include "meant/api/adapters.h"
#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/enrol/enroll.h"
#include "meant/hmm/default_models.h"
#include "meant/language/foreign_text.h"
#include "meant/language/lexicon_reader.h"
#include "meant/pretrained/hub/peft.h"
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
    options.trains = settings.training;
    options.afresh = settings.afresh;
    if (settings.rate && !(*settings.rate > 0 && *settings.rate <= 1))
      throw Error("the rate must be above 0, and at most 1");
    options.adapters.rate = settings.rate;
    options.adapters.states_path = settings.resume;
  }

  void Add(Recording recording) {
    recording.audio.noise_reference = settings.noise_reference && !recording.audio.in_memory;
    recordings.push_back(std::move(recording));
  }

  /// The earlier profile or a new one, with the recognisers that it is to have.
  Profile Start() {
    Profile start = earlier ? earlier->profile : Profile();
    if (earlier) start.RequireLanguage(settings.language);
    const Locale locale = earlier ? start.locale() : Locale::Named(settings.language);
    // The default HMMs are English.
    const bool lacks_hmms = !locale.is_english() && !start.hmms && settings.model.empty();
    const std::string list = lacks_hmms && !earlier && settings.pretrained.empty()
                                 ? kAutoPretrained
                                 : settings.pretrained;
    AdaptedModels models =
        list.empty() ? start.pretrained : ChooseModels(list, start.pretrained, locale);
    NoteWhatAutoIs(list, reporter, locale);
    if (lacks_hmms && models.empty())
      throw InputError(locale.name() +
                       " needs a pretrained model, or HMMs of its own from --model");
    if (lacks_hmms) options.hmms = false;
    if (!settings.adapter.empty()) ImportAdapters(settings.adapter, models);
    // HMMs that have learnt nothing are of no use.
    if (!options.trains && !start.hmms) {
      if (models.empty())
        throw Error("with no training, a profile or a pretrained model is needed");
      options.hmms = false;
    }
    if (!options.hmms && models.empty())
      throw Error("without the HMMs, a pretrained model is needed");
    // A profile that has done without the HMMs goes on so, as long as it can.
    if (!start.hmms && (!earlier || models.empty() || !settings.model.empty())) {
      const auto earlier_recordings =
          MapEach(start.takes, [](const Take& take) { return take.recording; });
      const Model& model = start.hmms
                               .emplace(HmmSystem{ModelFor(
                                   settings.model, earlier ? earlier_recordings : recordings)})
                               .model;
      Reporter silent;
      if (!earlier)
        start.lexicon =
            lacks_hmms ? ReadDictionary(settings.lexicon, locale, silent).Emptied() : model.lexicon;
      start.lexicon.set_locale(locale);
      // Until there are confusions to learn from.
      if (!earlier) start.habits = ConfusionCounts(ConfusionPhones(start.lexicon.phones()));
      if (!earlier) start.grammar_is_from_takes = true;
      if (!lacks_hmms && !(start.lexicon.phones() == model.phones))
        throw InputError("the model has other phones than the profile");
      start.rescoring.uses_hmms = false;
      if (start.voice) start.voice->channels = {model.front_end, {}};
    }
    if (start.hmms) options.front_end = start.hmms->model.front_end;
    if (!start.hmms && start.voice) options.front_end = start.voice->channels.front_end;
    if (!options.hmms) start.hmms.reset();
    start.SetPretrained(std::move(models));
    return start;
  }

  /// A profile keeps its language, so a first one must not get English only by default.
  void CheckLanguageOfText(const Lexicon& lexicon) {
    const std::string fault = ForeignTextFault(TextOf(recordings), lexicon);
    if (fault.empty()) return;
    if (!earlier && settings.language.empty() && settings.model.empty() && options.trains)
      throw InputError("the recordings' text " + fault);
    reporter.Note("the recordings' text " + fault + (earlier ? ", for a new profile" : ""));
  }

  Profile Fit(EnrolmentOutcome& outcome) {
    const Profile start = Start();
    const Language inherited = start.language();
    Language language = ReadLanguage(
        WithGeneralNgrams({settings.lexicon, settings.lm, settings.words, settings.phrases},
                          start.locale()),
        LexiconFor(settings.lexicon, start.lexicon, reporter), earlier ? &inherited : nullptr,
        reporter);
    CheckLanguageOfText(language.lexicon);
    if (start.pretrained.empty()) language.NoteIfNarrow(reporter);
    Profile profile =
        meant::Enroll(start, std::move(language), recordings, options, reporter, &outcome);
    for (const std::string& line : SummariseEnrolment(profile, outcome, options.trains))
      reporter.Note(line);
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
  if (!settings.model.empty() && earlier.state_->profile.hmms)
    throw Error("a profile keeps its model, so name none");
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

void Enrolment::Forget(const std::string& audio_path) {
  state_->options.forgotten.insert(std::filesystem::absolute(audio_path).lexically_normal());
}

SpeakerProfile Enrolment::Fit() {
  auto result = std::make_shared<SpeakerProfile::State>();
  state_->control.Run([&] { result->profile = state_->Fit(result->outcome); });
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

std::string SpeakerProfile::LanguageCode() const { return state_->profile.locale().tag(); }

void SpeakerProfile::Save(const std::string& path) const { state_->profile.Save(path); }

}  // namespace v1
}  // namespace meant
