#include "meant/audio/noise_reference.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "meant/audio/canceller.h"
#include "meant/audio/resampler.h"
#include "meant/base/error.h"
#include "meant/base/text.h"

namespace meant {
namespace {

/// No model hears more, and the canceller's work grows as the cube of the rate.
constexpr int kMostRate = 16000;
constexpr int kBlockFrames = 1024;

/// A filter of 4 ms that remembers half a second, and follows the level over 5 ms.
CancellerOptions OptionsAt(int rate) { return {std::max(rate / 250, 1), rate / 2.0, rate / 200}; }

class CancellingDecoder final : public AudioDecoder {
 public:
  explicit CancellingDecoder(std::unique_ptr<AudioDecoder> stereo)
      : stereo_(std::move(stereo)),
        rate_(std::min(stereo_->sample_rate(), kMostRate)),
        resamplers_{{{stereo_->sample_rate(), rate_}, {stereo_->sample_rate(), rate_}}},
        canceller_(OptionsAt(rate_)),
        lead_to_take_(rate_ / 1000) {}

  int sample_rate() const override { return rate_; }
  int channels() const override { return 1; }

  /// Starts at a whole second, at least one earlier, so that the filter has settled.
  bool Seek(std::int64_t frame) override {
    const std::int64_t second = frame / rate_ - 1;
    if (second <= 0 || !stereo_->Seek(second * stereo_->sample_rate())) return false;
    std::vector<float> unwanted(frame - second * rate_);
    for (std::int64_t left = Size(unwanted), count = 1; left > 0 && count > 0; left -= count) {
      count = Read(unwanted.data(), left);
    }
    return true;
  }

  std::int64_t Read(float* samples, std::int64_t frames) override {
    auto& [primary, reference] = waiting_;
    while (!ended_ && (primary.empty() || reference.empty())) DecodeBlock();
    const auto count = std::min<std::int64_t>({frames, Size(primary), Size(reference)});
    std::copy_n(primary.begin(), count, samples);
    canceller_.Process(Span<float>(samples, count), Span<const float>(reference.data(), count));
    for (auto& channel : waiting_) channel.erase(channel.begin(), channel.begin() + count);
    return count;
  }

 private:
  void DecodeBlock() {
    std::vector<float> both(std::size_t{2} * kBlockFrames);
    std::vector<float> one(stereo_->Read(both.data(), kBlockFrames));
    ended_ = one.empty();
    for (std::size_t channel = 0; channel < 2; ++channel) {
      for (std::size_t i = 0; i < one.size(); ++i) one[i] = both[2 * i + channel];
      resamplers_[channel].Push(one, waiting_[channel]);
      if (ended_) resamplers_[channel].Finish(waiting_[channel]);
    }
    auto& [primary, reference] = waiting_;
    const int taken = std::min(lead_to_take_, Size(reference));
    reference.erase(reference.begin(), reference.begin() + taken);
    lead_to_take_ -= taken;
    if (ended_) reference.resize(primary.size());
  }

  std::unique_ptr<AudioDecoder> stereo_;
  int rate_;
  std::array<Resampler, 2> resamplers_;
  NoiseCanceller canceller_;
  std::array<std::vector<float>, 2> waiting_;
  /// The reference is moved ahead, so that noise which reaches it late can still be predicted.
  int lead_to_take_;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<AudioDecoder> CancelNoise(std::unique_ptr<AudioDecoder> stereo,
                                          const std::string& path) {
  if (stereo->channels() != 2) {
    throw InputError(path, "has " + Counted(stereo->channels(), "channel") +
                               ", and cancelling noise needs two: the speaker's, then the noise's");
  }
  return std::make_unique<CancellingDecoder>(std::move(stereo));
}

}  // namespace meant
