#include "meant/audio/speak.h"

#include <dlfcn.h>
#include <flite/flite.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

#include "meant/base/error.h"
#include "meant/base/process.h"
#include "meant/base/text.h"

namespace meant {
namespace {

/// Flite is loaded on demand, because linking it would slow the start of every command.
template <typename Function>
Function* FromFlite(const char* library, const char* name) {
  void* handle = dlopen(library, RTLD_LAZY | RTLD_GLOBAL);
  void* address = handle != nullptr ? dlsym(handle, name) : nullptr;
  if (address == nullptr) throw Error("speaking English needs Flite (apt install libflite1)");
  return reinterpret_cast<Function*>(address);
}

Audio SynthesiseWithFlite(const std::string& text) {
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  constexpr const char* kCore = "libflite.so.1";
  static auto* const to_wave = FromFlite<decltype(flite_text_to_wave)>(kCore, "flite_text_to_wave");
  static auto* const release = FromFlite<decltype(delete_wave)>(kCore, "delete_wave");
  static cst_voice* const voice = FromFlite<cst_voice*(const char*)>(
      "libflite_cmu_us_slt.so.1", "register_cmu_us_slt")(nullptr);
  const std::unique_ptr<cst_wave, decltype(release)> wave(
      to_wave(RemoveAccents(text).c_str(), voice), release);
  if (!wave) throw Error("Flite could not say " + Quoted(text));
  return {{wave->samples, wave->samples + wave->num_samples}, wave->sample_rate};
}

Descriptor AsStandardInput(std::string_view bytes) {
  Descriptor file = MakeScratchFile();
  WriteAll(file, bytes, "a temporary file");
  lseek(file.get(), 0, SEEK_SET);
  return file;
}

Audio SynthesiseWithEspeak(const std::string& text, const std::string& language) {
  // On standard input, no text can be taken for a flag.
  ChildProcess espeak({"espeak-ng", "-v", language, "-b", "1", "--stdin", "--stdout"},
                      AsStandardInput(text + '\n'));
  if (!espeak.started()) {
    throw Error("speaking " + Quoted(language) + " needs espeak-ng (apt install espeak-ng)");
  }
  try {
    Audio audio = ReadAudio("/dev/fd/" + std::to_string(espeak.output().get()));
    if (espeak.Wait()) return audio;
  } catch (const InputError&) {
    espeak.Wait();
  }
  throw Error("espeak-ng could not speak " + Quoted(language) + ": " + espeak.LastMessage());
}

}  // namespace

Audio Synthesise(const std::string& text, const std::string& language) {
  if (Trim(text).empty()) return {{}, 16000};
  return language == "en" ? SynthesiseWithFlite(text) : SynthesiseWithEspeak(text, language);
}

void Play(const Audio& audio) {
  if (audio.samples.empty()) return;
  std::vector<std::int16_t> samples(audio.samples.size());
  std::transform(audio.samples.begin(), audio.samples.end(), samples.begin(), [](float sample) {
    return static_cast<std::int16_t>(std::lround(std::clamp(sample, -32768.0F, 32767.0F)));
  });
  const std::string_view bytes(reinterpret_cast<const char*>(samples.data()), 2 * samples.size());
  const std::string rate = std::to_string(audio.sample_rate);
  const std::vector<std::vector<std::string>> players{
      {"paplay", "--raw", "--format=s16le", "--channels=1", "--rate=" + rate},
      {"aplay", "-q", "-t", "raw", "-f", "S16_LE", "-c", "1", "-r", rate},
      {"play", "-q", "-t", "s16", "-c", "1", "-r", rate, "-"}};
  std::string cause = "no player is installed (apt install alsa-utils)";
  for (const auto& arguments : players) {
    ChildProcess player(arguments, AsStandardInput(bytes));
    if (!player.started()) continue;
    if (player.Wait()) return;
    cause = arguments[0] + " failed: " + player.LastMessage();
  }
  throw Error("cannot play sound: " + cause);
}

}  // namespace meant
