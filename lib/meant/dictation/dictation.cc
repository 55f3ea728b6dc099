#include "meant/dictation/dictation.h"

#include <algorithm>
#include <utility>

#include "meant/audio/activity.h"

namespace meant {

using Kind = DictationEvent::Kind;

Dictation::Dictation(const Pipeline& pipeline, std::shared_ptr<const CommandSpotter> commands,
                     int sample_rate, const DictationOptions& options, Listener listener)
    : options_(options),
      commands_(std::move(commands)),
      sample_rate_(sample_rate),
      listener_(std::move(listener)),
      session_(Prepared(pipeline), OptionsOfSession(pipeline)) {}

SessionOptions Dictation::OptionsOfSession(const Pipeline& pipeline) {
  SessionOptions options{{/*words=*/true, kAlternatives}};
  options.is_patient = options_.ends_at_pauses && options_.pause_seconds == 0;
  options.pause_seconds = options.is_patient
                              ? std::max(pipeline.OwnPause(), options_.least_pause_seconds)
                              : options_.pause_seconds;
  options.on_sentence = [this](const Transcription& heard) { EndSentence(heard); };
  options.claims = [this](const Piece& piece, const DecodedPiece& decoded) {
    return Claims(piece, decoded);
  };
  return options;
}

Pipeline Dictation::Prepared(Pipeline pipeline) const {
  pipeline.in_company = options_.in_company;
  if (commands_) pipeline.commands = commands_->Phrases(pipeline.locale);
  return pipeline;
}

void Dictation::Use(Pipeline pipeline, std::shared_ptr<const CommandSpotter> commands) {
  commands_ = std::move(commands);
  session_.Use(Prepared(std::move(pipeline)));
}

void Dictation::Accept(Span<const float> samples) {
  samples_ += Size(samples);
  session_.Accept(samples, sample_rate_);
  CloseIfIdle();
}

void Dictation::Finish() {
  session_.Finish();
  CloseIfIdle();
}

void Dictation::CloseIfIdle() {
  if (session_.is_holding()) return;
  turns_.clear();
  if (speech_start_ && *speech_start_ < session_.pending_start_seconds())
    Tell({Kind::kNothing, {*speech_start_, session_.pending_start_seconds()}});
}

double Dictation::settled_seconds() const {
  return turns_.empty() ? session_.pending_start_seconds() : turns_.front().time.start_seconds;
}

void Dictation::Glance(bool with_drafts) {
  constexpr double kLookAgainSeconds = 0.15;
  if (mode_ != Mode::kAwake) return;
  if (!speech_start_ && seconds() >= glanced_seconds_ + kLookAgainSeconds) {
    glanced_seconds_ = seconds();
    if (session_.is_holding() || session_.IsSpeaking())
      Tell({Kind::kSpeech, {settled_seconds(), seconds()}});
  }
  if (!speech_start_ || !with_drafts) return;
  const std::optional<Utterance> draft = session_.Draft();
  if (draft && !IsStranger(TalkerOf(*draft)))
    Tell({Kind::kDraft, {*speech_start_, seconds()}, draft->result});
}

Talker Dictation::TalkerOf(const Utterance& heard) const {
  const std::shared_ptr<const Vad>& vad = session_.pipeline().vad;
  return vad && vad->voice().speaker ? vad->voice().speaker->Identify(heard.speech.audio)
                                     : Talker::kUnknown;
}

/// Through a new microphone the speaker is a stranger too, so nobody is left out before the speaker
/// has been recognised.
bool Dictation::IsStranger(Talker talker) const {
  return options_.in_company && options_.has_met_speaker && talker == Talker::kOther;
}

bool Dictation::Claims(const Piece& piece, const DecodedPiece& decoded) {
  // A breath or a rustle rises less.
  constexpr float kClearSoundDb = 20;
  const WordTime time{piece.start_seconds, piece.start_seconds + piece.audio.seconds()};
  const Utterance none;
  const Utterance& heard = decoded.first ? *decoded.first : none;
  const Talker talker = heard.has_words() ? TalkerOf(heard) : Talker::kUnknown;
  options_.has_met_speaker |= talker == Talker::kSpeaker;
  const bool is_stranger = decoded.found.is_another_voice || IsStranger(talker);

  if (mode_ == Mode::kTeaching) {
    session_.EndSentence();
    if (MeasureActivity(piece.audio.samples, sample_rate_).range_db >= kClearSoundDb)
      Tell({Kind::kTake, time, {}, talker});
    return true;
  }
  const bool is_alone = decoded.found.stretches.empty();
  const auto spotted = commands_ && is_alone ? commands_->Spot(piece.audio, heard) : std::nullopt;
  if (spotted && (spotted->is_taught || !is_stranger) &&
      (mode_ == Mode::kAwake || spotted->command->name == kStartListening)) {
    session_.EndSentence();
    mode_ = spotted->command->name == kStopListening ? Mode::kAsleep : Mode::kAwake;
    Tell({Kind::kCommand, time, heard.result, talker, spotted->command});
    return true;
  }
  if (mode_ == Mode::kAsleep) return true;
  if (is_stranger) {
    session_.EndSentence();
    Tell({Kind::kAnotherVoice, time, {}, Talker::kOther});
    return true;
  }
  if (heard.has_words() || !is_alone) {
    turns_.push_back({time, talker, decoded.found.has_other_turn});
  } else if (!heard.speech.empty() && !std::isinf(decoded.found.level_db) &&
             !session_.is_holding()) {
    Tell({Kind::kNotUnderstood, time});
  }
  return false;
}

void Dictation::EndSentence(const Transcription& heard) {
  // Words are timed a little inside their sound.
  constexpr double kMarginSeconds = 0.3;
  const double end = heard.words.back().end_seconds;
  DictationEvent event{Kind::kSentence,
                       {settled_seconds(), end + kMarginSeconds},
                       heard,
                       turns_.empty() ? Talker::kUnknown : Talker::kSpeaker};
  event.starts_with_name = session_.pipeline().StartsWithName(heard.display);
  while (!turns_.empty() && turns_.front().time.start_seconds < end - kMarginSeconds / 3) {
    Turn& turn = turns_.front();
    event.talker = std::min(event.talker, turn.talker);
    event.is_shared |= turn.is_shared;
    // Only without pauses can a piece hold another sentence.
    if (!options_.ends_at_pauses && turn.time.end_seconds > event.time.end_seconds) {
      turn.time.start_seconds = event.time.end_seconds;
      break;
    }
    event.time.end_seconds = turn.time.end_seconds;
    turns_.pop_front();
  }
  Tell(event);
}

void Dictation::Tell(const DictationEvent& event) {
  if (!speech_start_) {
    speech_start_ = session_.pending_start_seconds();
    listener_({Kind::kSpeech, event.time});
  }
  if (event.kind == Kind::kSpeech) return;
  if (event.kind != Kind::kDraft) speech_start_.reset();
  listener_(event);
}

}  // namespace meant
