#include "meant/session/session.h"

#include <algorithm>
#include <utility>

#include "meant/base/parallel.h"
#include "meant/session/alternatives.h"

namespace meant::internal {
namespace {

/// The longest block that a sentence is waited through.
constexpr double kPatienceSeconds = 6;

double EndOf(const Speech& speech) { return speech.ToRecording(speech.seconds()); }

void Append(const Transcription& sentence, int most_alternatives, Transcription& all) {
  for (const std::string& warning : sentence.warnings) {
    if (std::count(all.warnings.begin(), all.warnings.end(), warning) == 0)
      all.warnings.push_back(warning);
  }
  AppendWords(all.heard, sentence.heard);
  if (all.text.empty()) all.reason = sentence.reason;
  if (sentence.alternatives.empty()) return;
  if (all.alternatives.empty()) all.alternatives.push_back({"", 1});
  all.alternatives = Joined(std::move(all.alternatives), sentence.alternatives, most_alternatives);
  if (all.text.empty() || !sentence.text.empty())
    all.confidence = (all.text.empty() ? 1 : all.confidence) * sentence.confidence;
  AppendWords(all.text, sentence.text);
  AppendWritten(all.display, sentence.display);
  all.language = sentence.language;
  all.words.insert(all.words.end(), sentence.words.begin(), sentence.words.end());
}

}  // namespace

Session::Session(Pipeline pipeline, SessionOptions options)
    : pipeline_(std::move(pipeline)), options_(std::move(options)), details_(options_.details) {
  options_.is_patient &= pipeline_.vad != nullptr;
  details_.words |= options_.min_confidence > 0 || options_.is_patient;
}

void Session::Accept(Span<const float> samples, int sample_rate) {
  if (!splitter_) {
    splitter_.emplace(
        sample_rate, [this](const Piece& piece) { Hear(piece); },
        SplitOptions{pipeline_.recogniser->longest_seconds(), options_.pause_seconds,
                     options_.is_patient ? std::optional(Voice::kFainterDb) : std::nullopt});
  }
  const std::int64_t tick = sample_rate / 2;
  for (const float* next = samples.begin(); next != samples.end();) {
    const std::int64_t count = std::min<std::int64_t>(samples.end() - next, tick - samples_ % tick);
    splitter_->Push({std::exchange(next, next + count), static_cast<std::size_t>(count)});
    if ((samples_ += count) % tick == 0 && options_.is_patient) EndIfNothingFollows();
  }
  KeepAhead();
}

void Session::KeepAhead() {
  const std::optional<std::size_t> cut = splitter_->planned_cut();
  if (!cut) return ahead_.reset();
  if (ahead_ && ahead_->samples() == *cut) return;
  Piece piece = splitter_->Pending();
  piece.audio.samples.resize(*cut);
  ahead_.emplace(std::move(piece), pipeline_, details_, level_db_);
}

void Session::Hear(const Piece& piece) {
  constexpr double kUnsure = 0.3;
  ThrowIfCancelled();
  if (ahead_ && ahead_->samples() != piece.audio.samples.size()) ahead_.reset();
  drafting_.reset();
  drafted_ = 0;
  DecodedPiece decoded =
      ahead_ ? ahead_->Wait() : DecodedPiece::Of(piece, pipeline_, details_, level_db_);
  ahead_.reset();
  auto& [found, first] = decoded;
  if (options_.claims && (first || found.is_another_voice) && options_.claims(piece, decoded))
    return;
  if (found.is_another_voice && transcription_.text.empty())
    transcription_.reason = kAnotherVoiceReason;
  if (!first) return;
  if (!std::isinf(found.level_db)) level_db_ = found.level_db;
  Add(std::move(*first));
  for (Speech& speech : found.stretches) Accept(std::move(speech));
  if (!held_ || options_.pause_seconds == 0) return;
  // A grammar that allows no half sentence completes it, and then doubts the words that it added.
  const bool may_go_on = options_.is_patient && held_->has_words() &&
                         (pipeline_.IsUnfinished(*held_) ||
                          (!pipeline_.is_open && held_->result.words.back().confidence < kUnsure));
  if (!may_go_on) EndSentence();
}

std::vector<Hypothesis> Session::Accept(Speech speech) {
  return Add(pipeline_.Understand(std::move(speech), details_));
}

std::vector<Hypothesis> Session::Add(Utterance next) {
  // Only some other sound, such as a cough in the middle of a block. It does not end the wait.
  if (next.speech.empty()) return {};
  const bool may_go_on = held_ && held_->has_words() &&
                         next.speech.ToRecording(0) - EndOf(held_->speech) <= 2 * kPatienceSeconds;
  const bool runs_on = may_go_on && next.has_words() && pipeline_.RunsOn(*held_, next);
  std::optional<Utterance> whole = may_go_on ? AsOne(next, runs_on) : std::nullopt;
  if (!whole && runs_on && IsSure(*held_) && IsSure(next)) {
    pipeline_.WriteAsOne(held_->result.display, next.result.display);
    Release();
  } else if (!whole) {
    EndSentence();
  }
  std::vector<Hypothesis> hypotheses =
      held_.emplace(whole ? std::move(*whole) : std::move(next)).hypotheses;
  if (!pipeline_.vad) EndSentence();
  return hypotheses;
}

std::optional<Utterance> Session::AsOne(const Utterance& next, bool runs_on) const {
  // In nats: what the look of the first part counts for, either way.
  constexpr double kLeaning = 3;
  const Speech &first = held_->speech, &second = next.speech;
  if (first.seconds() + second.seconds() > pipeline_.recogniser->longest_seconds())
    return std::nullopt;
  // A pretrained model makes a whole sentence of a broken one, but is seldom sure of it.
  const bool is_open = pipeline_.is_open;
  const bool is_unfinished = runs_on || pipeline_.IsUnfinished(*held_) ||
                             (is_open && SharesOf(held_->hypotheses).sentence < 0.5);
  if (!is_unfinished && is_open) return std::nullopt;
  Utterance whole = pipeline_.Understand(Joined(first, second), details_);
  if (!whole.has_words()) return std::nullopt;
  const double apart =
      held_->hypotheses[0].cost + (next.hypotheses.empty() ? HUGE_VAL : next.hypotheses[0].cost);
  if (whole.hypotheses[0].cost > apart + (is_unfinished ? kLeaning : -kLeaning))
    return std::nullopt;
  return whole;
}

void Session::EndIfNothingFollows() {
  if (!held_) return;
  Piece pending = splitter_->Pending();
  if (pending.start_seconds + pending.audio.seconds() - EndOf(held_->speech) > kPatienceSeconds &&
      std::isinf(pipeline_.Find(std::move(pending), level_db_).level_db)) {
    EndSentence();
  }
}

bool Session::IsSure(const Utterance& utterance) const {
  return utterance.result.confidence >= options_.min_confidence;
}

Utterance Session::Release() {
  Utterance last = *std::exchange(held_, std::nullopt);
  Transcription sentence = last.result;
  const bool is_unsure = last.has_words() && !IsSure(last);
  if (!last.has_words()) sentence.reason = kNotUnderstoodReason;
  if (!options_.details.words || is_unsure) sentence.words.clear();
  if (is_unsure) {
    sentence.reason = kLowConfidenceReason;
    sentence.text = sentence.display = "";
    // Its guesses are of use only where it stands alone.
    if (!options_.on_sentence) sentence.alternatives.clear();
  }
  Append(sentence, options_.details.alternatives, transcription_);
  return last;
}

void Session::EndSentence() {
  if (!held_) return;
  const Utterance last = Release();
  if (options_.on_sentence) {
    const Transcription alone = std::exchange(transcription_, {});
    if (last.has_words()) options_.on_sentence(alone);
  }
  // After the sentence is out, so that nobody waits for it.
  if (auto adapted = last.has_words() ? pipeline_.recogniser->Adapted(last.speech) : nullptr) {
    pipeline_.recogniser = std::move(adapted);
    ahead_.reset();
  }
}

void Session::Use(Pipeline pipeline) {
  ahead_.reset();
  pipeline_ = std::move(pipeline);
}

bool Session::IsSpeaking() const {
  constexpr int kLastSeconds = 2;
  if (!splitter_ || !splitter_->has_sound()) return false;
  Piece last = splitter_->Pending();
  std::vector<float>& samples = last.audio.samples;
  samples.erase(samples.begin(),
                samples.end() - std::min(Size(samples), kLastSeconds * last.audio.sample_rate));
  const std::vector<Speech> found = pipeline_.Find(std::move(last), level_db_).stretches;
  return !found.empty() && !found[0].empty();
}

std::optional<Utterance> Session::Draft() {
  // Each draft hears the whole sentence again, so those of a long one come further apart.
  constexpr double kLeastStepSeconds = 0.3, kStepShare = 0.1;
  if (!splitter_) return std::nullopt;
  std::optional<Utterance> draft;
  if (ahead_) {
    // In a pause the real thing is on its way, and needs the cores.
    drafting_.reset();
    if (ahead_->is_ready() && std::exchange(drafted_, ahead_->samples()) != ahead_->samples())
      draft = ahead_->Wait().first;
  } else if (drafting_ && drafting_->is_ready()) {
    draft = drafting_->Wait().first;
    drafting_.reset();
  }
  if (!ahead_ && !drafting_ && splitter_->has_sound()) {
    Piece pending = splitter_->Pending();
    const double drafted = static_cast<double>(drafted_) / pending.audio.sample_rate;
    if (pending.audio.seconds() >= drafted + std::max(kLeastStepSeconds, kStepShare * drafted)) {
      drafted_ = pending.audio.samples.size();
      Details rough;
      rough.is_draft = true;
      drafting_.emplace(std::move(pending), pipeline_, rough, level_db_);
    }
  }
  if (!draft || !draft->has_words()) return std::nullopt;
  std::string display = transcription_.display;
  AppendWritten(display, held_ ? held_->result.display : "");
  AppendWritten(display, draft->result.display);
  draft->result.display = std::move(display);
  return draft;
}

Transcription Session::Partial() const {
  SessionOptions options = options_;
  options.on_sentence = {};
  options.claims = {};
  Session copy(pipeline_, options);
  copy.level_db_ = level_db_;
  copy.held_ = held_;
  copy.transcription_ = transcription_;
  if (splitter_) copy.Hear(splitter_->Pending());
  return copy.Finish();
}

Transcription Session::Finish() {
  if (splitter_) splitter_->Finish();
  EndSentence();
  if (!options_.on_sentence && transcription_.text.empty() && transcription_.reason.empty())
    transcription_.reason = kNoSpeechReason;
  return std::exchange(transcription_, {});
}

}  // namespace meant::internal
