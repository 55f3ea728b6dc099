#include "signals.h"

#include <unistd.h>

#include <cmath>

#include "meant/audio/speak.h"
#include "meant/base/error.h"
#include "meant/base/process.h"
#include "meant/report/html.h"

namespace meant::cli {
namespace {

/// Short and pure, so that the vad knows them for no speech.
Audio Tones(const std::vector<double>& tones_hz) {
  constexpr int kToneRate = 16000, kToneSamples = kToneRate / 11;
  Audio sound{{}, kToneRate};
  for (const double hz : tones_hz) {
    for (int n = 0; n < kToneSamples; ++n) {
      const double envelope = std::sin(M_PI * n / kToneSamples);
      sound.samples.push_back(
          static_cast<float>(kFullScale / 8 * envelope * std::sin(2 * M_PI * hz * n / kToneRate)));
    }
  }
  return sound;
}

}  // namespace

void Signals::Give(const std::vector<double>& tones_hz, const std::string& message,
                   const std::string& words) {
  reporter_.Note(message + (isatty(STDERR_FILENO) != 0 ? words : ""));
  if (notifies_) {
    ChildProcess notice({"notify-send", "--app-name=meant", "--hint=int:transient:1", "--", "meant",
                         Html(message + words).markup()},
                        Descriptor());
    notifies_ = notice.Wait();
    if (!notifies_)
      reporter_.Note(
          "--notify needs notify-send (apt install libnotify-bin), and a desktop that shows "
          "notifications");
  }
  try {
    if (has_tones_) Play(Tones(tones_hz));
  } catch (const Error& error) {
    reporter_.Note(std::string(error.what()) + "; there will be no tones");
    has_tones_ = false;
  }
}

}  // namespace meant::cli
