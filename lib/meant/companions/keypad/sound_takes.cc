#include "meant/companions/keypad/sound_takes.h"

#include <algorithm>
#include <cmath>

#include "meant/base/error.h"
#include "meant/base/faults.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/companions/keypad/sound_splitter.h"
#include "meant/language/phone_set.h"

namespace meant {
namespace {

struct NamedSound {
  std::string name;
  Audio audio;
};

bool IsWanted(const std::string& name, const std::vector<std::string>& wanted) {
  if (PhoneSet().Find(name)) return false;  // Silence is no sound.
  return wanted.empty() || std::count(wanted.begin(), wanted.end(), name) > 0;
}

std::vector<NamedSound> SplitAtPauses(const Recording& recording) {
  std::vector<Piece> pieces = FindSounds(recording.audio);
  const std::vector<std::string> names = NameSounds(pieces, recording);
  std::vector<NamedSound> sounds(pieces.size());
  for (int i = 0; i < Size(pieces); ++i) sounds[i] = {names[i], std::move(pieces[i].audio)};
  return sounds;
}

std::vector<NamedSound> CutAtTimes(const Recording& recording, const SoundTimes& times,
                                   double margin_seconds) {
  const auto found = times.find(recording.id);
  if (found == times.end()) throw InputError(recording.audio.path + " has no times");
  const Audio audio = ReadAudio(recording.audio);
  const auto sample_at = [&](double seconds) {
    const double place = std::clamp<double>(seconds * audio.sample_rate, 0, Size(audio.samples));
    return audio.samples.begin() + std::lround(place);
  };
  std::vector<NamedSound> sounds;
  for (const auto& [name, start, seconds, origin] : found->second) {
    if (start >= audio.seconds()) {
      throw InputError(origin, "the sound starts after the end of " + recording.audio.path);
    }
    sounds.push_back(
        {name,
         {{sample_at(start - margin_seconds), sample_at(start + seconds + margin_seconds)},
          audio.sample_rate}});
  }
  return sounds;
}

}  // namespace

SoundTimes ReadSoundTimes(const std::string& ctm_path) {
  SoundTimes times;
  for (TextReader in(ctm_path); in.Next();) {
    if (StartsWith(in.line(), ";;")) continue;
    if (in.fields().size() < 5)
      in.Fail("expected an id, a channel, a start, a duration and a name");
    const double start = in.Number(2, "a start time"), seconds = in.Number(3, "a duration");
    if (start < 0 || seconds <= 0 || !std::isfinite(start + seconds)) {
      in.Fail("the start must be 0 or more, and the duration more than 0");
    }
    times[std::string(in.fields()[0])].push_back(
        {ToUpper(in.fields()[4]), start, seconds, in.Where()});
  }
  if (times.empty()) throw InputError(ctm_path, "there are no times");
  return times;
}

Matrix SoundCepstra(const FrontEnd& front_end, Audio sound) {
  const double least_ms =
      front_end.mfcc.options().frame_length_ms + 2 * front_end.mfcc.options().frame_shift_ms;
  if (sound.samples.empty()) sound.samples.push_back(0);
  for (std::size_t i = 0; 1000 * sound.seconds() < least_ms; ++i) {
    sound.samples.push_back(sound.samples[i]);
  }
  return front_end.Cepstra(std::move(sound));
}

std::vector<SoundTake> ReadSoundTakes(const std::vector<Recording>& recordings,
                                      const SoundTimes& times,
                                      const std::vector<std::string>& wanted,
                                      const FrontEnd& front_end, Reporter& reporter) {
  // The frames' centres then span the given times.
  const double margin_seconds = front_end.mfcc.options().frame_length_ms / 2000.0;
  std::vector<std::vector<SoundTake>> of_recordings(recordings.size());
  std::vector<std::string> faults(recordings.size());
  ProgressCounter progress(reporter, "reading sounds", Size(recordings));
  ParallelFor(Size(recordings), [&](int i) {
    const Recording& recording = recordings[i];
    faults[i] = FaultOf([&] {
      for (auto& [name, audio] : times.empty() ? SplitAtPauses(recording)
                                               : CutAtTimes(recording, times, margin_seconds)) {
        if (!IsWanted(name, wanted)) continue;
        of_recordings[i].push_back(
            {name, recording.speaker, SoundCepstra(front_end, std::move(audio))});
      }
    });
    progress.Step();
  });

  std::vector<SoundTake> takes;
  for (int i = 0; i < Size(recordings); ++i) {
    if (!faults[i].empty()) reporter.Note(faults[i] + "; skipped");
    std::move(of_recordings[i].begin(), of_recordings[i].end(), std::back_inserter(takes));
  }
  if (takes.empty()) {
    throw InputError("the recordings hold no take of " +
                     (wanted.empty() ? "any sound" : Join(wanted, ", ")));
  }
  return takes;
}

std::vector<std::string> SoundsOf(const std::vector<SoundTake>& takes) {
  std::vector<std::string> names;
  for (const SoundTake& take : takes) {
    if (std::count(names.begin(), names.end(), take.sound) == 0) names.push_back(take.sound);
  }
  return names;
}

std::map<std::string, std::vector<float>> SubtractSpeakerMeans(std::vector<SoundTake>& takes) {
  std::map<std::string, SpeechMean> speech;
  for (const SoundTake& take : takes) speech[take.speaker].Add(take.cepstra);
  std::map<std::string, std::vector<float>> means;
  for (const auto& [speaker, sums] : speech) means[speaker] = sums.Mean();
  for (SoundTake& take : takes) SubtractMean(means[take.speaker], take.cepstra);
  return means;
}

}  // namespace meant
