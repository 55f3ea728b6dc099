#pragma once

#include <functional>

namespace meant::bench {

/// `work` returns its number of multiply-adds. The best of several runs is the least disturbed.
double Gigaflops(const std::function<double()>& work);

/// The rate of this core's fused multiply-adds, in 32-bit floats.
double PeakGigaflops();

}  // namespace meant::bench
