#include "meant/speaker.h"

#include <sys/mman.h>

#include <algorithm>
#include <cerrno>
#include <limits>
#include <utility>

#include "meant/api/adapters.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/report/enrolment_summary.h"
#include "meant/speaker/default_models.h"
#include "meant/speaker/enroll.h"
#include "meant/speaker/transcript.h"

namespace meant {
inline namespace v1 {
namespace {

/// With no `earlier` profile, starts from a model.
Profile Learn(const Profile* earlier, const std::string& data, const EnrolmentSettings& settings) {
  ListenerReporter reporter(settings.listener);
  DataOptions with_text;
  with_text.need_transcripts = true;
  std::vector<Recording> recordings;
  if (earlier == nullptr || !data.empty())
    recordings = ReadDataDirectory(data, with_text, reporter);

  Profile start = earlier != nullptr ? *earlier : Profile();
  if (earlier == nullptr) start.model = ModelFor(settings.model, recordings);
  Language language = LanguageFor({settings.lexicon, settings.lm, settings.words}, start, reporter);
  const int offered = Size(start.takes) + Size(recordings);
  Profile profile = Enroll(std::move(start), std::move(language), recordings, {}, reporter);
  for (const std::string& line : SummariseEnrolment(profile, offered)) reporter.Note(line);
  return profile;
}

Method MethodNamed(const std::string& name) {
  const std::vector<std::string> names = MethodNames();
  const auto found = std::find(names.begin(), names.end(), name);
  if (found != names.end()) return kMethods[found - names.begin()];
  throw Error("there is no method " + Quoted(name) + "; choose from " + Join(names, ", "));
}

/// A WAV file that lives in memory, so that samples get all the checks and the splitting that a
/// recording gets.
Descriptor MemoryWav(const std::vector<float>& samples, int sample_rate) {
  constexpr int kFloatFormat = 3, kOneChannel = 1 << 16, kBitsPerSample = 32 << 16;
  constexpr int kFormatSize = 16, kHeaderSize = 36, kSampleSize = sizeof(float);
  constexpr int kMost = (std::numeric_limits<int>::max() - kHeaderSize) / kSampleSize;
  if (samples.size() > kMost) throw InputError("the samples are more than the limit of 2 GiB");
  if (sample_rate <= 0 || sample_rate > kMost) throw InputError("the sample rate is out of range");

  const int data_size = kSampleSize * Size(samples);
  const auto numbers = [](std::initializer_list<int> values) {
    BinaryWriter out;
    for (const int value : values) out.Int(value);
    return out.bytes();
  };
  const std::string header = "RIFF" + numbers({kHeaderSize + data_size}) + "WAVEfmt " +
                             numbers({kFormatSize, kFloatFormat | kOneChannel, sample_rate,
                                      kSampleSize * sample_rate, kSampleSize | kBitsPerSample}) +
                             "data" + numbers({data_size});
  Descriptor file(memfd_create("samples", MFD_CLOEXEC));
  if (!file) throw Error("cannot hold the samples: " + SystemMessage(errno));
  WriteAll(file, header, "the samples");
  WriteAll(file, std::string_view(reinterpret_cast<const char*>(samples.data()), data_size),
           "the samples");
  return file;
}

}  // namespace

struct SpeakerProfile::State {
  Profile profile;
};

SpeakerProfile::SpeakerProfile(std::shared_ptr<const State> state) : state_(std::move(state)) {}

SpeakerProfile SpeakerProfile::Enroll(const std::string& data, const EnrolmentSettings& settings) {
  return SpeakerProfile(std::make_shared<State>(State{Learn(nullptr, data, settings)}));
}

SpeakerProfile SpeakerProfile::Load(const std::string& path) {
  return SpeakerProfile(std::make_shared<State>(State{Profile::Load(path)}));
}

SpeakerProfile SpeakerProfile::Extended(const std::string& data,
                                        const EnrolmentSettings& settings) const {
  if (!settings.model.empty()) throw Error("a profile keeps its model, so name none");
  return SpeakerProfile(std::make_shared<State>(State{Learn(&state_->profile, data, settings)}));
}

void SpeakerProfile::Save(const std::string& path) const { state_->profile.Save(path); }

struct SpeakerTranscriber::State {
  std::shared_ptr<const Profile> profile;
  std::unique_ptr<Recogniser> recogniser;
  DetailOptions details;
};

SpeakerTranscriber::SpeakerTranscriber(const SpeakerProfile& profile,
                                       const TranscriptionSettings& settings) {
  constexpr int kMostAlternatives = 1000;
  if (settings.alternatives < 0 || settings.alternatives > kMostAlternatives) {
    throw Error("the number of alternatives must be from 0 to 1000");
  }
  const Profile& inner = profile.state_->profile;
  state_ = std::make_shared<State>(State{{profile.state_, &inner},
                                         MakeRecogniser(inner, MethodNamed(settings.method)),
                                         {settings.word_details, settings.alternatives}});
}

Transcription SpeakerTranscriber::Transcribe(const std::string& audio_path) const {
  const Transcript transcript =
      meant::Transcribe(audio_path, *state_->profile, *state_->recogniser, state_->details);
  const Lexicon& lexicon = state_->profile->lexicon;
  Transcription result;
  result.text = Join(lexicon.Spellings(transcript.words), " ");
  for (int i = 0; i < Size(transcript.details); ++i) {
    const Transcript::WordDetail& detail = transcript.details[i];
    result.words.push_back({lexicon.Spelling(transcript.words[i]), detail.start_seconds,
                            detail.end_seconds, detail.confidence});
  }
  for (const Transcript::Alternative& other : transcript.alternatives) {
    result.alternatives.push_back({Join(lexicon.Spellings(other.words), " "), other.probability});
  }
  return result;
}

Transcription SpeakerTranscriber::Transcribe(const std::vector<float>& samples,
                                             int sample_rate) const {
  if (samples.empty()) return {};
  const Descriptor file = MemoryWav(samples, sample_rate);
  const std::string path = "/proc/self/fd/" + std::to_string(file.get());
  try {
    return Transcribe(path);
  } catch (const InputError& error) {
    const std::string message = error.what();
    if (!StartsWith(message, path)) throw;
    throw InputError("the samples" + message.substr(path.size()));
  }
}

}  // namespace v1
}  // namespace meant
