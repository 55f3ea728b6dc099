#include "realtime_session.h"

#include <cmath>

#include "dictation_json.h"
#include "meant/base/binary.h"
#include "meant/session/alternatives.h"
#include "net/guard.h"
#include "openai.h"
#include "uploads.h"

namespace meant::serve {
namespace {

std::int64_t Milliseconds(double seconds) { return std::llround(1000 * seconds); }

}  // namespace

RealtimeSession::RealtimeSession(Person& person, bool for_page, std::function<void()> readmit,
                                 std::function<void(const Json&)> send)
    : person_(person),
      for_page_(for_page),
      readmit_(std::move(readmit)),
      send_(std::move(send)),
      id_("sess_" + NewToken().substr(0, 12)) {
  options_.in_company = for_page;
  Send("session.created", {{"session", Description()}});
}

void RealtimeSession::Send(const std::string& type, Json fields) {
  fields.update({{"type", type}, {"event_id", id_ + "_event_" + std::to_string(++events_)}});
  send_(fields);
}

Json RealtimeSession::Description() const {
  const Json detection{{"type", "server_vad"},
                       {"silence_duration_ms", Milliseconds(options_.least_pause_seconds)}};
  const Json input{{"format", {{"type", "audio/pcm"}, {"rate", sample_rate_}}},
                   {"transcription", {{"model", "meant"}, {"prompt", prompt_}}},
                   {"turn_detection", options_.ends_at_pauses ? detection : Json()}};
  return {{"id", id_},
          {"object", "realtime.transcription_session"},
          {"type", "transcription"},
          {"audio", {{"input", input}}}};
}

void RealtimeSession::Refuse(const Refusal& refusal, const std::string& event_id) {
  Json error = ErrorOf(refusal);
  error["event_id"] = event_id.empty() ? Json() : Json(event_id);
  Send("error", {{"error", error}});
}

void RealtimeSession::Pong() { Send("meant.pong", {{"settled", settled_seconds_.load()}}); }

void RealtimeSession::Handle(const RealtimeEvent& event) {
  using Type = RealtimeEvent::Type;
  if (event.type == Type::kFaulty)
    return Refuse({kBadRequest, event.fault, event.faulty_field}, event.id);
  if (event.type == Type::kUpdate) {
    const Locale locale = person_.recognition.locale();
    if (!event.update.languages.empty() &&
        Every(event.update.languages,
              [&](const std::string& name) { return !MayMean(name, locale); }))
      return Refuse({kBadRequest, "language " + LanguageRule(locale), "language"}, event.id);
    Update(event.update);
  } else if (event.type == Type::kAppend) {
    Append(event.audio);
  } else if (event.type == Type::kCommit) {
    Commit(event.id);
  } else if (event.type == Type::kClear) {
    EndDictation();
    samples_ = 0;
    transcript_.clear();
    Send("input_audio_buffer.cleared");
  }
  settled_seconds_ = offset_seconds_ + (dictation_ ? dictation_->settled_seconds() : 0);
}

void RealtimeSession::Update(const RealtimeUpdate& update) {
  DictationOptions options = options_;
  options.ends_at_pauses = update.detects_turns.value_or(options.ends_at_pauses);
  options.least_pause_seconds = update.silence_seconds.value_or(options.least_pause_seconds);
  if (for_page_ && update.page) options.in_company = !update.page->takes_any_voice;
  const int rate = update.sample_rate.value_or(sample_rate_);
  options.has_met_speaker |= for_page_ && update.page && update.page->has_met_speaker;
  if (dictation_ && (rate != sample_rate_ || options.in_company != options_.in_company ||
                     options.ends_at_pauses != options_.ends_at_pauses ||
                     options.least_pause_seconds != options_.least_pause_seconds)) {
    dictation_->Finish();
    EndDictation();
  }
  options_ = options;
  sample_rate_ = rate;
  prompt_ = update.prompt.value_or(prompt_);
  version_.reset();
  if (for_page_ && update.page && !update.page->mode.empty()) {
    mode_ = update.page->mode == "asleep"     ? Dictation::Mode::kAsleep
            : update.page->mode == "teaching" ? Dictation::Mode::kTeaching
                                              : Dictation::Mode::kAwake;
    if (dictation_) dictation_->set_mode(mode_);
  }
  Send("session.updated", {{"session", Description()}});
}

void RealtimeSession::Refresh() {
  if (dictation_ && version_ == person_.recognition.version()) return;
  readmit_();
  person_.recognition.RequireReady();
  version_ = person_.recognition.version();
  Pipeline pipeline = person_.recognition.PipelineFor(sample_rate_, prompt_);
  const auto commands = for_page_
                            ? std::make_shared<CommandSpotter>(StandardCommands(pipeline.locale),
                                                               person_.home.TaughtCommands())
                            : nullptr;
  if (dictation_) return dictation_->Use(std::move(pipeline), commands);
  dictation_.emplace(pipeline, commands, sample_rate_, options_,
                     [this](const DictationEvent& event) { Tell(event); });
  dictation_->set_mode(mode_);
}

void RealtimeSession::EndDictation() {
  if (dictation_) {
    offset_seconds_ += dictation_->seconds();
    mode_ = dictation_->mode();
    options_.has_met_speaker = dictation_->has_met_speaker();
  }
  dictation_.reset();
  turn_.reset();
  half_sample_.clear();
}

void RealtimeSession::Append(const std::string& audio) {
  const std::string bytes = half_sample_ + audio;
  std::vector<float> samples(bytes.size() / 2);
  for (std::size_t n = 0; n < samples.size(); ++n)
    samples[n] = static_cast<std::int16_t>(LittleEndian(std::string_view(bytes).substr(2 * n, 2)));
  half_sample_ = bytes.substr(2 * samples.size());
  samples_ += samples.size();
  if (!options_.ends_at_pauses) CheckDuration(samples_, sample_rate_);
  Refresh();
  dictation_->Accept(samples);
}

void RealtimeSession::Glance() {
  if (dictation_ && (for_page_ || options_.ends_at_pauses))
    dictation_->Glance(/*with_drafts=*/for_page_);
}

void RealtimeSession::Commit(const std::string& event_id) {
  const int items = items_;
  const bool is_empty = samples_ == 0;
  if (dictation_) {
    if (!turn_) turn_.emplace(person_.recognition.turns);
    dictation_->Finish();
    turn_.reset();
  }
  if (for_page_) return Send("meant.finished");
  if (items_ > items) return;
  if (!is_empty) return CompleteItem(static_cast<double>(samples_) / sample_rate_);
  Refuse({kBadRequest, "there is no audio to commit", "", "input_audio_buffer_commit_empty"},
         event_id);
}

void RealtimeSession::Tell(const DictationEvent& event) {
  using Kind = DictationEvent::Kind;
  const bool begins = event.kind == Kind::kSpeech, ends = !begins && event.kind != Kind::kDraft;
  const double start = offset_seconds_ + event.time.start_seconds,
               end = offset_seconds_ + event.time.end_seconds;
  if (begins && !turn_) turn_.emplace(person_.recognition.turns);
  if (ends) turn_.reset();
  if (for_page_) Send("meant.heard", EventAsJson(event, start, end));
  // The protocol cannot show doubt, so it is given no guess.
  if (event.kind == Kind::kSentence && HasLikelyWord(event.heard))
    AppendWords(transcript_, event.heard.display);
  if (!options_.ends_at_pauses) return;
  const std::string item = ItemId(items_ + 1);
  if (begins)
    Send("input_audio_buffer.speech_started",
         {{"item_id", item}, {"audio_start_ms", Milliseconds(start)}});
  if (!ends) return;
  Send("input_audio_buffer.speech_stopped",
       {{"item_id", item}, {"audio_end_ms", Milliseconds(end)}});
  CompleteItem(end - start);
}

/// A delta cannot be taken back, so there is one, of the final words.
void RealtimeSession::CompleteItem(double seconds) {
  const Json previous = items_ == 0 ? Json() : Json(ItemId(items_));
  const std::string item = ItemId(++items_), transcript = std::exchange(transcript_, "");
  samples_ = 0;
  Send("input_audio_buffer.committed", {{"item_id", item}, {"previous_item_id", previous}});
  const Json message{{"id", item},
                     {"object", "realtime.item"},
                     {"type", "message"},
                     {"role", "user"},
                     {"status", "completed"},
                     {"content", Json::array({{{"type", "input_audio"}}})}};
  Send("conversation.item.added", {{"item", message}, {"previous_item_id", previous}});
  if (!transcript.empty())
    Send("conversation.item.input_audio_transcription.delta",
         {{"item_id", item}, {"content_index", 0}, {"delta", transcript}});
  Send("conversation.item.input_audio_transcription.completed",
       {{"item_id", item},
        {"content_index", 0},
        {"transcript", transcript},
        {"usage", {{"type", "duration"}, {"seconds", seconds}}}});
}

}  // namespace meant::serve
