#include "meant/session/session.h"

#include <map>
#include <mutex>
#include <utility>

#include "meant/api/adapters.h"
#include "meant/audio/stream.h"
#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/hmm/default_models.h"
#include "meant/session/batch.h"
#include "meant/session/methods.h"

namespace meant {
inline namespace v1 {

namespace {

constexpr const char* kSamples = "the samples";

void CheckAlternatives(int count) {
  if (count < 0 || count > 1000) throw Error("the number of alternatives must be from 0 to 1000");
}

std::string HintsIn(const std::string& prompt) {
  constexpr int kMost = 200;
  std::vector<std::string> tokens = Tokens(prompt);
  tokens.erase(tokens.begin(), tokens.end() - std::min(Size(tokens), kMost));
  return Join(tokens, " ");
}

}  // namespace

struct SpeakerTranscriber::State {
  explicit State(TranscriptionSettings given) : settings(std::move(given)) {
    CheckAlternatives(settings.alternatives);
    const std::optional<Method> named = MethodNamed(settings.method);
    if (!named || std::count(kMethods.begin(), kMethods.end(), *named) == 0) {
      throw Error("there is no method " + Quoted(settings.method) + "; choose from " +
                  Join(MethodNames(), ", "));
    }
    method = *named;
    if (!(settings.min_confidence >= 0 && settings.min_confidence <= 1))
      throw Error("the least confidence must be from 0 to 1");
  }

  SessionOptions options() const {
    return {{settings.word_details, settings.alternatives}, settings.min_confidence};
  }

  LanguagePaths language() const { return {settings.lexicon, settings.lm, "", settings.phrases}; }

  /// The default model depends on the audio's bandwidth, so it is loaded when that is known.
  Pipeline Unenrolled(int sample_rate) const {
    const std::lock_guard lock(mutex);
    Pipeline& made = unenrolled[settings.model.empty() ? sample_rate : 0];
    if (!made.recogniser)
      made = MakeUnenrolledPipeline(settings.model, sample_rate, method, language(), reporter,
                                    Locale::Named(settings.language));
    return made;
  }

  void Transcribe(const std::vector<Recording>& recordings, const ResultCallback& callback) const {
    CallControl(settings.threads).Run([&] {
      if (pipeline) return TranscribeEach(recordings, *pipeline, options(), callback, reporter);
      const int rate = settings.model.empty() ? SampleRateFor(recordings) : 0;
      TranscribeBySpeaker(recordings, Unenrolled(rate), options(), callback, reporter);
    });
  }

  Transcription Transcribe(const AudioSource& source) const {
    Transcription result;
    Transcribe({{"", "", source, {}, ""}}, [&](int, const Transcription& only) { result = only; });
    if (!result.fault.empty()) throw InputError(result.fault);
    return result;
  }

  TranscriptionSettings settings;
  mutable ListenerReporter reporter{settings.listener};
  Method method;
  std::shared_ptr<const SpeakerProfile::State> profile;
  /// None where the HMMs work with no profile.
  std::optional<Pipeline> pipeline;
  mutable std::mutex mutex;
  mutable std::map<int, Pipeline> unenrolled;
};

SpeakerTranscriber::SpeakerTranscriber(std::shared_ptr<const State> state)
    : state_(std::move(state)) {}

SpeakerTranscriber::SpeakerTranscriber(const SpeakerProfile& profile,
                                       const TranscriptionSettings& settings) {
  if (!(settings.model + settings.lexicon).empty()) {
    throw Error("a profile holds its own model and lexicon, so name none");
  }
  profile.state_->profile.RequireLanguage(settings.language);
  const auto state = std::make_shared<State>(settings);
  state->profile = profile.state_;
  CallControl(settings.threads).Run([&] {
    if (!(settings.lm + settings.phrases + settings.only).empty()) {
      Profile changed = profile.state_->profile;
      if (!(settings.lm + settings.phrases).empty())
        changed = WithLanguage(std::move(changed), settings.lm, settings.phrases, state->reporter);
      if (!settings.only.empty()) changed.KeepOnly(settings.only);
      state->profile =
          std::make_shared<SpeakerProfile::State>(SpeakerProfile::State{std::move(changed)});
    }
    state->pipeline = MakePipeline(state->profile->profile, state->method,
                                   {CheckedLambda(settings.si_weight), settings.pretrained});
  });
  state_ = state;
}

SpeakerTranscriber SpeakerTranscriber::WithoutProfile(const TranscriptionSettings& settings) {
  const auto state = std::make_shared<State>(settings);
  const Method method = state->method;
  if (method != Method::kBase && method != Method::kPretrained && method != Method::kBest) {
    throw Error("the method " + settings.method + " needs a profile");
  }
  const Locale locale = Locale::Named(settings.language);
  // The default HMMs are English.
  const bool lacks_hmms = !locale.is_english() && settings.model.empty();
  const std::string list =
      lacks_hmms && settings.pretrained.empty() ? kAutoPretrained : settings.pretrained;
  const bool has_models = !SplitModelNames(list, locale).empty();
  if (lacks_hmms && (!has_models || method == Method::kBase))
    throw InputError(locale.name() + " needs a pretrained model, or HMMs of its own from --model");
  if (method == Method::kPretrained && !has_models) {
    throw Error("the method pretrained needs a pretrained model, or a profile with one");
  }
  if (!has_models || method == Method::kBase) return SpeakerTranscriber(state);
  NoteWhatAutoIs(list, state->reporter, locale);
  CallControl(settings.threads).Run([&] {
    state->pipeline = MakeUnenrolledPipeline(ChooseModels(list, {}, locale), method,
                                             state->language(), state->reporter, locale);
  });
  return SpeakerTranscriber(state);
}

Transcription SpeakerTranscriber::Transcribe(const std::string& audio_path) const {
  return state_->Transcribe(audio_path);
}

Transcription SpeakerTranscriber::Transcribe(const std::vector<float>& samples,
                                             int sample_rate) const {
  if (samples.empty()) return Session(*this, kWideBandRate).Finish();
  AudioSource source(kSamples);
  source.in_memory = std::make_shared<Audio>(Audio{samples, sample_rate});
  return state_->Transcribe(source);
}

void SpeakerTranscriber::TranscribeAll(const std::vector<AudioFile>& files,
                                       const ResultCallback& on_result) const {
  std::vector<Recording> recordings;
  for (const AudioFile& file : files) {
    AudioSource& audio =
        recordings.emplace_back(Recording{"", file.speaker, file.path, {}, ""}).audio;
    audio.start_seconds = file.start_seconds;
    audio.end_seconds = file.end_seconds;
    audio.is_command = file.is_command;
    audio.noise_reference = file.noise_reference;
    audio.channel = file.channel;
    audio.archive_offset = file.archive_offset;
  }
  state_->Transcribe(recordings, on_result);
}

Locale TranscriberAccess::LocaleOf(const SpeakerTranscriber& transcriber) {
  const auto& shared = transcriber.state_;
  return shared->pipeline ? shared->pipeline->locale : Locale::Named(shared->settings.language);
}

Pipeline TranscriberAccess::PipelineOf(const SpeakerTranscriber& transcriber, int sample_rate,
                                       const std::string& prompt) {
  const auto& shared = transcriber.state_;
  // Live audio cannot be listened to first, so only its rate tells its bandwidth.
  const int model_rate = IsTelephoneBand({{}, sample_rate}) ? kTelephoneRate : kWideBandRate;
  Pipeline pipeline = shared->pipeline ? *shared->pipeline : shared->Unenrolled(model_rate);
  pipeline.owner = shared;
  if (const std::string hints = HintsIn(prompt); !hints.empty()) {
    if (auto hinted = pipeline.recogniser->WithHints(hints))
      pipeline.recogniser = std::move(hinted);
  }
  return pipeline;
}

struct Session::State {
  int sample_rate;
  CallControl control;
  internal::Session session;
};

Session::Session(const SpeakerTranscriber& transcriber, int sample_rate,
                 const SessionSettings& settings) {
  RequireSampleRate(sample_rate, kSamples);
  const auto& shared = transcriber.state_;
  SessionOptions options = shared->options();
  CheckAlternatives(settings.alternatives);
  options.details.words |= settings.word_details;
  options.details.alternatives = std::max(options.details.alternatives, settings.alternatives);
  options.on_sentence = settings.on_sentence;
  Pipeline pipeline = TranscriberAccess::PipelineOf(transcriber, sample_rate, settings.prompt);
  options.is_patient = settings.follows_speaker;
  options.pause_seconds = settings.follows_speaker ? pipeline.OwnPause() : settings.pause_seconds;
  // NOLINTNEXTLINE(modernize-make-unique): an aggregate that cannot be moved
  state_.reset(new State{
      sample_rate, CallControl(shared->settings.threads), {std::move(pipeline), options}});
}

Session::Session(Session&&) noexcept = default;
Session& Session::operator=(Session&&) noexcept = default;
Session::~Session() = default;

void Session::Accept(const float* samples, std::size_t count) {
  std::vector<float> scaled(samples, samples + count);
  ToSixteenBitScale(scaled, kSamples);
  state_->control.Run([&] { state_->session.Accept(scaled, state_->sample_rate); });
}

Transcription Session::Partial() {
  Transcription result;
  state_->control.Run([&] { result = state_->session.Partial(); });
  return result;
}

Transcription Session::Finish() {
  Transcription result;
  state_->control.Run([&] { result = state_->session.Finish(); });
  return result;
}

void Session::Cancel() { state_->control.Cancel(); }

}  // namespace v1
}  // namespace meant
