// Enrolling a speaker and transcribing them, as `meant enroll` and `meant transcribe` do.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "meant/common.h"
#include "meant/summary.h"
#include "meant/transcription.h"

namespace meant {
inline namespace v1 {

/// An empty path stands for the default.
struct EnrolmentSettings {
  /// The acoustic model. By default English, for the audio's bandwidth.
  std::string model;
  /// Pronunciations. By default CMUdict, and then the spelling.
  std::string lexicon;
  /// What the speaker may say, as an ARPA file. By default a bigram of the enrolment text, over its
  /// words and those of `lexicon` and `words`.
  std::string lm;
  /// A text file of more words that the speaker may say.
  std::string words;
  Listener listener;
  /// The most threads to use. Zero means all.
  int threads = 0;

  /// Run the commands in wav.scp.
  bool allow_commands = false;
  /// The second channel of each file hears only noise, which is cancelled from the first.
  bool noise_reference = false;

  /// As `meant enroll` takes them: --without, such as "hmms"; --lambda; and --heard-from words.
  std::vector<std::string> without{};
  std::optional<double> si_weight{};
  bool heard_from_words = false;

  /// Pretrained models to teach as well, with commas between them: names that `meant fetch` has
  /// downloaded, or folders. By default an earlier profile's, or else "none".
  std::string pretrained{};
  /// A folder with a PEFT adapter for one of them, or with several such folders, to take instead of
  /// learning one.
  std::string adapter{};
  /// Instead of `lm`: a text file of the speaker's own sentences and names, which are favoured.
  std::string phrases{};

  /// Off, the recordings are sentences that the speaker has confirmed or corrected, and they count
  /// within about a second: their words, their confusions and their sound. The next enrolment with
  /// training learns from them too, if they are in files.
  bool training = true;
  /// Training starts again from all the recordings, and those whose audio is gone are forgotten.
  bool afresh = false;
  /// A folder that keeps the training as it goes. If Fit is interrupted, the same enrolment goes on
  /// from there. It tells of the speaker's voice, so delete it once the profile is saved.
  std::string resume{};
  /// The adapters' peak rate of learning, in place of each model's own.
  std::optional<double> rate{};
  /// A code such as "es" or "pt-BR". By default an earlier profile's, or else English. For any
  /// other language, `pretrained` is by default "auto", and there are no HMMs unless `model` is
  /// given.
  std::string language{};
};

/// All that is needed to transcribe one speaker. It is health data: see docs/formats.md.
class SpeakerProfile {
 public:
  /// An Enrolment of one folder.
  static SpeakerProfile Enroll(const std::string& data, const EnrolmentSettings& settings = {});
  static SpeakerProfile Load(const std::string& path);

  /// Goes on learning, with the recordings of `data`. With an empty `data`, only
  /// the words or the grammar change. A profile keeps its model, so the settings must name none.
  [[nodiscard]] SpeakerProfile Extended(const std::string& data,
                                        const EnrolmentSettings& settings = {}) const;

  /// Atomically, and readable by its owner alone.
  void Save(const std::string& path) const;

  EnrolmentSummary Summary() const;
  /// Its code, such as "en".
  std::string LanguageCode() const;

 private:
  friend class Enrolment;
  friend class SpeakerTranscriber;
  friend struct ProfileAccess;
  struct State;
  explicit SpeakerProfile(std::shared_ptr<const State> state);

  std::shared_ptr<const State> state_;
};

/// Learns one speaker from recordings and what was said in them. It belongs to one thread at a
/// time, but for Cancel.
class Enrolment {
 public:
  explicit Enrolment(const EnrolmentSettings& settings = {});
  /// Starts with an earlier profile's recordings, words and model, so the settings name no model.
  explicit Enrolment(const SpeakerProfile& earlier, const EnrolmentSettings& settings = {});
  Enrolment(Enrolment&&) noexcept;
  Enrolment& operator=(Enrolment&&) noexcept;
  ~Enrolment();

  /// A Kaldi data directory, or a folder of audio with a .txt beside each file.
  void AddFolder(const std::string& data);
  void Add(const std::string& audio_path, const std::string& text);
  /// One channel, with full scale at 1.
  void Add(std::vector<float> samples, int sample_rate, const std::string& text);
  /// Drops an earlier recording. What training has learnt from it goes only with `afresh`.
  void Forget(const std::string& audio_path);

  /// Reads the audio and learns. A recording that cannot be used is noted and left out. The profile
  /// is not written, and more may be added for another Fit.
  SpeakerProfile Fit();
  /// From any thread, and for good. Fit throws Cancelled within about a second.
  void Cancel();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

struct TranscriptionSettings {
  /// "base", "mllr", "metamodel", "wfst", "pretrained", "tuned", or all that helps this speaker.
  std::string method = "best";
  /// Fills Transcription::words, at the cost of a lattice and an alignment.
  bool word_details = false;
  /// The most sentences in Transcription::alternatives, up to 1000.
  int alternatives = 0;
  /// The most threads for one call. Zero means all.
  int threads = 0;
  Listener listener{};
  /// For "wfst": λ, in place of the profile's.
  std::optional<double> si_weight{};

  /// With no profile: paths as in EnrolmentSettings. With no `lm`, any words of `lexicon` may
  /// follow each other; with neither, the grammar is that of the model's training text.
  std::string model{};
  std::string lexicon{};
  std::string lm{};

  /// With no profile, pretrained models as in EnrolmentSettings. With one, where its models are
  /// now, if they have moved; or "none", for the HMMs alone.
  std::string pretrained{};
  /// As in EnrolmentSettings. With a profile, this or `lm` takes the place of its own.
  std::string phrases{};
  /// A sentence whose confidence is lower is left out, for Transcription::reason.
  double min_confidence = 0;
  /// The one of the profile's pretrained models to run, with the default weights. "" runs them all.
  std::string only{};
  /// As in EnrolmentSettings. A profile has its own, and refuses another.
  std::string language{};
};

/// A recording, or a part of one, as a line of a Kaldi data directory gives it.
struct AudioFile {
  std::string path;
  /// With no profile, the recordings of one named speaker adapt the model together.
  std::string speaker{};
  double start_seconds = 0;
  std::optional<double> end_seconds{};
  /// `path` is a shell command that writes the audio.
  bool is_command = false;
  /// As in EnrolmentSettings.
  bool noise_reference = false;
  /// The only one to read, from 0. By default they are mixed.
  std::optional<int> channel{};
  /// Above 0, `path` is one of Kaldi's archives, and the recording starts at this byte.
  std::int64_t archive_offset = 0;
};

/// Making one takes a while, so keep it for all of a speaker's recordings.
class SpeakerTranscriber {
 public:
  explicit SpeakerTranscriber(const SpeakerProfile& profile,
                              const TranscriptionSettings& settings = {});
  /// For someone who has not enrolled. The methods are "base", "pretrained" and "best". With no
  /// pretrained model, "best" adapts as it goes.
  static SpeakerTranscriber WithoutProfile(const TranscriptionSettings& settings = {});

  /// A file of any format, rate and length that the program takes.
  Transcription Transcribe(const std::string& audio_path) const;
  /// One channel, with full scale at 1.
  Transcription Transcribe(const std::vector<float>& samples, int sample_rate) const;
  /// Works on several at once, and hands over their results in order. If `on_result` throws, it
  /// stops.
  void TranscribeAll(const std::vector<AudioFile>& files,
                     const std::function<void(int index, const Transcription&)>& on_result) const;

 private:
  friend class Session;
  friend struct TranscriberAccess;
  struct State;
  explicit SpeakerTranscriber(std::shared_ptr<const State> state);

  std::shared_ptr<const State> state_;
};

struct SessionSettings {
  /// A pause this long ends a sentence. With 0, the result is that of Transcribe on all the audio.
  double pause_seconds = 0;
  /// If set, it gets each sentence from inside Accept or Finish, and the session keeps nothing of
  /// it. Times count from the start of the session.
  std::function<void(const Transcription&)> on_sentence{};
  /// In place of `pause_seconds`: the pause is the enrolled speaker's own, and up to 6 s where the
  /// sentence is plainly unfinished.
  bool follows_speaker = false;
  /// As in TranscriptionSettings, where this session needs more than its transcriber gives.
  bool word_details = false;
  int alternatives = 0;
  /// Names and other words to lean to, of which the last 200 count. Only "best" with a pretrained
  /// model and no `lm` does.
  std::string prompt{};
};

/// Transcribes audio as it arrives. Any number may share a transcriber. Each belongs to one thread
/// at a time, but for Cancel.
class Session {
 public:
  Session(const SpeakerTranscriber& transcriber, int sample_rate,
          const SessionSettings& settings = {});
  Session(Session&&) noexcept;
  Session& operator=(Session&&) noexcept;
  ~Session();

  /// One channel, with full scale at 1. No result depends on how the samples are divided.
  void Accept(const float* samples, std::size_t count);
  /// The words so far, with a guess at the unfinished sentence. It changes no later result.
  Transcription Partial();
  /// Ends the last sentence, and returns all that `on_sentence` did not get.
  Transcription Finish();
  /// From any thread, and for good. The other calls throw Cancelled within about a second.
  void Cancel();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace v1
}  // namespace meant
