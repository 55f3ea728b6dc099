// A session that somebody works by voice, perhaps with another person talking too. It tells what
// each thing between two pauses was. The page, the Realtime API and `meant dictate` all run one.
#pragma once

#include <deque>
#include <functional>
#include <memory>

#include "meant/dictation/voice_commands.h"
#include "meant/session/session.h"

namespace meant {

struct DictationEvent {
  enum class Kind {
    kSpeech,  ///< It has begun. One of those below but kDraft will follow.
    kDraft,
    kSentence,
    kCommand,
    kAnotherVoice,
    kNotUnderstood,
    kTake,     ///< A sound, while it is teaching.
    kNothing,  ///< What had begun came to nothing, or was said while it was asleep.
  };

  Kind kind;
  /// The audio that it is about, with the pauses around it.
  WordTime time{};
  /// With word details and alternatives. A draft has only a display.
  Transcription heard{};
  /// Who said it. Of a sentence in several parts, the least trusted.
  Talker talker = Talker::kUnknown;
  const VoiceCommand* command = nullptr;
  /// The audio also holds another person's turn, which was left out.
  bool is_shared = false;
  /// The first word keeps its capital after a comma.
  bool starts_with_name = false;
};

struct DictationOptions {
  /// Otherwise sentences end as in a file, and the last at Finish.
  bool ends_at_pauses = true;
  /// In place of the speaker's own pause, and of any wait for the rest of a sentence.
  double pause_seconds = 0;
  /// Or one that counts only where it is longer than theirs.
  double least_pause_seconds = 0;
  /// Leave out other people's speech, as far as it can be told.
  bool in_company = false;
  /// Whether the speaker has been recognised through this microphone already.
  bool has_met_speaker = false;
};

/// It belongs to one thread.
class Dictation {
 public:
  enum class Mode {
    kAwake,
    kAsleep,    ///< Only kStartListening is heard.
    kTeaching,  ///< Each clear sound is a take.
  };
  /// Enough to have other words for most of a sentence's.
  static constexpr int kAlternatives = 30;
  using Listener = std::function<void(const DictationEvent&)>;

  /// `commands` may be null. The listener is called from inside Accept, Glance and Finish.
  Dictation(const Pipeline& pipeline, std::shared_ptr<const CommandSpotter> commands,
            int sample_rate, const DictationOptions& options, Listener listener);

  /// On the 16-bit scale.
  void Accept(Span<const float> samples);
  /// Tells of speech that has begun and, if wanted, of a draft. It is for when no more audio is
  /// waiting, and changes no other event.
  void Glance(bool with_drafts);
  /// Ends what is being said. More audio may follow.
  void Finish();

  /// As when a correction has been learnt.
  void Use(Pipeline pipeline, std::shared_ptr<const CommandSpotter> commands);
  bool has_met_speaker() const { return options_.has_met_speaker; }
  const Pipeline& pipeline() const { return session_.pipeline(); }
  Mode mode() const { return mode_; }
  void set_mode(Mode mode) { mode_ = mode; }

  double seconds() const { return static_cast<double>(samples_) / sample_rate_; }
  /// No later event is about audio before this.
  double settled_seconds() const;

 private:
  /// A piece with words that are not yet out.
  struct Turn {
    WordTime time;
    Talker talker;
    bool is_shared;
  };

  SessionOptions OptionsOfSession(const Pipeline& pipeline);
  Pipeline Prepared(Pipeline pipeline) const;
  Talker TalkerOf(const Utterance& heard) const;
  bool IsStranger(Talker talker) const;
  bool Claims(const Piece& piece, const DecodedPiece& decoded);
  void EndSentence(const Transcription& heard);
  void Tell(const DictationEvent& event);
  void CloseIfIdle();

  DictationOptions options_;
  std::shared_ptr<const CommandSpotter> commands_;
  int sample_rate_;
  Listener listener_;
  Mode mode_ = Mode::kAwake;
  std::int64_t samples_ = 0;
  std::deque<Turn> turns_;
  /// Where the pending audio began when kSpeech was told, until the event that ends it.
  std::optional<double> speech_start_;
  double glanced_seconds_ = 0;
  internal::Session session_;
};

}  // namespace meant
