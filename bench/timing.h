#pragma once

#include <cstdio>
#include <ctime>
#include <exception>

namespace meant::bench {

template <typename Work>
double CpuSeconds(const Work& work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// The exit status of a program that does `work` if it was given `expected` arguments.
template <typename Work>
int Main(int argc, int expected, const char* usage, const Work& work) {
  if (argc != expected + 1) {
    std::fprintf(stderr, "usage: %s\n", usage);
    return 2;
  }
  try {
    work();
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}

}  // namespace meant::bench
