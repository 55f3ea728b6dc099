#include "meant/audio/speak.h"

#include <dlfcn.h>
#include <flite/flite.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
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

/// Flite passes over what it cannot say, and whoever typed it may be unable to hear that.
void RequireEnglishLetters(const std::string& text) {
  constexpr char32_t kLastLatin = 0x24F;
  std::u32string others;
  for (const char32_t c : ToCodePoints(RemoveAccents(text))) {
    if (c > kLastLatin && c != U'ʼ') others += c;
  }
  if (!HasLetter(ToUtf8(others)) &&
      (HasLetter(text) || text.find_first_of("0123456789") != text.npos))
    return;
  throw InputError("the English voice cannot say " + Quoted(text) + ", so nothing was said");
}

Audio SynthesiseWithFlite(const std::string& text, const std::string& name) {
  if (!IsAmong(name, Join(EnglishVoices(), " ")))
    throw InputError("there is no voice " + Quoted(name));
  RequireEnglishLetters(text);
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  constexpr const char* kCore = "libflite.so.1";
  static auto* const to_wave = FromFlite<decltype(flite_text_to_wave)>(kCore, "flite_text_to_wave");
  static auto* const release = FromFlite<decltype(delete_wave)>(kCore, "delete_wave");
  static std::map<std::string, cst_voice*> voices;
  cst_voice*& voice = voices[name];
  if (voice == nullptr) {
    voice = FromFlite<cst_voice*(const char*)>(("libflite_cmu_us_" + name + ".so.1").c_str(),
                                               ("register_cmu_us_" + name).c_str())(nullptr);
  }
  const std::unique_ptr<cst_wave, decltype(release)> wave(
      to_wave(RemoveAccents(ReplaceAll(text, "’", "'")).c_str(), voice), release);
  if (!wave) throw Error("Flite could not say " + Quoted(text));
  return {{wave->samples, wave->samples + wave->num_samples}, wave->sample_rate};
}

Audio SynthesiseWithEspeak(const std::string& text, const std::string& language) {
  // On standard input, no text can be taken for a flag.
  ChildProcess espeak({"espeak-ng", "-v", language, "-b", "1", "--stdin", "--stdout"},
                      FileInMemory(text + '\n', "the text"));
  if (!espeak.started()) {
    throw Error("speaking " + Quoted(language) + " needs espeak-ng (apt install espeak-ng)");
  }
  try {
    Audio audio = ReadAudio(PathOf(espeak.output()));
    if (espeak.Wait() && !Every(audio.samples, [](float sample) { return sample == 0; }))
      return audio;
  } catch (const InputError&) {
    espeak.Wait();
  }
  throw Error("espeak-ng could not speak " + Quoted(language) + ": " + espeak.LastMessage());
}

}  // namespace

std::vector<std::string> EnglishVoices() { return {"slt", "rms", "awb"}; }

Audio Synthesise(const std::string& text, const std::string& language, const std::string& voice) {
  if (Trim(text).empty()) return {{}, 16000};
  return language == "en" ? SynthesiseWithFlite(text, voice.empty() ? EnglishVoices()[0] : voice)
                          : SynthesiseWithEspeak(text, language);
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
    ChildProcess player(arguments, FileInMemory(bytes, "the sound"));
    if (!player.started()) continue;
    if (player.Wait()) return;
    cause = arguments[0] + " failed: " + player.LastMessage();
  }
  throw Error("cannot play sound: " + cause);
}

}  // namespace meant
