#include "meant/audio/microphone.h"

#include <fcntl.h>
#include <poll.h>

#include <chrono>
#include <thread>
#include <utility>

#include "meant/audio/live.h"
#include "meant/base/error.h"

namespace meant {
namespace {

Descriptor Duplicate(const Descriptor& file) {
  return Descriptor(fcntl(file.get(), F_DUPFD_CLOEXEC, 0));
}

}  // namespace

Microphone Microphone::Open(const std::string& device) {
  constexpr int kRecordingRate = 16000;
  const std::string rate = std::to_string(kRecordingRate);
  std::vector<std::vector<std::string>> recorders{
      {"parec", "--raw", "--format=s16le", "--channels=1", "--rate=" + rate, "--latency-msec=50"},
      {"arecord", "-q", "-t", "raw", "-f", "S16_LE", "-c", "1", "-r", rate},
      {"rec", "-q", "-t", "s16", "-c", "1", "-r", rate, "-"}};
  if (!device.empty()) {
    recorders.pop_back();
    for (auto& arguments : recorders) arguments.push_back("--device=" + device);
  }
  std::string causes;
  for (const auto& arguments : recorders) {
    auto recorder = std::make_unique<ChildProcess>(arguments, Descriptor());
    if (!recorder->started()) continue;
    try {
      Microphone microphone(recorder->output(), "the microphone", kRecordingRate);
      microphone.recorder_ = std::move(recorder);
      return microphone;
    } catch (const InputError&) {
      recorder->Wait();
      causes += (causes.empty() ? "" : "; ") + arguments[0] + " says: " + recorder->LastMessage();
    }
  }
  throw Error(
      "cannot listen to the microphone: " +
      (causes.empty() ? "no recorder is installed (apt install pulseaudio-utils)" : causes));
}

Microphone::Microphone(const Descriptor& input, const std::string& name, int raw_sample_rate,
                       bool noise_reference)
    : input_(Duplicate(input)),
      stream_(OpenLiveAudio(Duplicate(input), name, raw_sample_rate, noise_reference)) {}

Span<const float> Microphone::Read() {
  given_ = std::exchange(backlog_, {});
  if (given_.empty()) {
    const Span<const float> block = stream_.Read();
    given_.assign(block.begin(), block.end());
  }
  return given_;
}

std::string Microphone::Fault() const {
  return recorder_ ? "the microphone has stopped. " + recorder_->LastMessage() : "";
}

std::vector<float> Microphone::Arrived(double seconds) {
  std::vector<float> samples;
  for (pollfd input{input_.get(), POLLIN, 0};
       Size(samples) < seconds * sample_rate() && poll(&input, 1, 0) > 0;) {
    const Span<const float> block = stream_.Read();
    if (block.empty()) break;
    samples.insert(samples.end(), block.begin(), block.end());
  }
  return samples;
}

void Microphone::DeafDuring(const std::function<void()>& make_sound) {
  using Clock = std::chrono::steady_clock;
  constexpr double kMostBacklogSeconds = 30;
  constexpr std::chrono::milliseconds kEcho(300);
  const std::vector<float> before = Arrived(kMostBacklogSeconds);
  backlog_.insert(backlog_.end(), before.begin(), before.end());
  const Clock::time_point start = Clock::now();
  make_sound();
  std::this_thread::sleep_for(kEcho);
  Arrived(std::chrono::duration<double>(Clock::now() - start).count());
}

}  // namespace meant
