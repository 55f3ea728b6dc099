#include "meant/audio/resampler.h"

#include <soxr.h>

#include <cmath>
#include <mutex>

#include "meant/base/error.h"

namespace meant {
namespace {

void Check(soxr_error_t error) {
  if (error != nullptr) throw Error(std::string("cannot resample: ") + error);
}

soxr_t Create(int from, int to) {
  if (from <= 0 || to <= 0) throw Error("cannot resample audio that has no sample rate");
  // soxr sets up tables that the whole process shares, with no lock around their first use.
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  soxr_error_t error = nullptr;
  soxr_t resampler = soxr_create(from, to, 1, &error, nullptr, nullptr, nullptr);
  Check(error);
  return resampler;
}

}  // namespace

Resampler::Resampler(int from, int to)
    : ratio_(static_cast<double>(to) / from), soxr_(Create(from, to), soxr_delete) {}

void Resampler::Push(Span<const float> samples, std::vector<float>& out) {
  // To soxr, no samples mean the end.
  if (!samples.empty()) Run(samples.data(), samples.size(), out);
}

void Resampler::Finish(std::vector<float>& out) { Run(nullptr, 0, out); }

void Resampler::Run(const float* samples, std::size_t count, std::vector<float>& out) {
  const std::size_t before = out.size();
  const std::size_t room =
      std::llround(static_cast<double>(count) * ratio_ + soxr_delay(soxr_.get())) + 1;
  out.resize(before + room);
  std::size_t made = 0;
  Check(soxr_process(soxr_.get(), samples, count, nullptr, &out[before], room, &made));
  out.resize(before + made);
}

}  // namespace meant
