// What libFuzzer calls. It leaves the flags with two dashes to us:
//   --list               print the targets' names, and stop
//   --target=NAME        the parser to run
//   --write-seeds=DIR    write that target's seeds, and stop
#include <cstdint>
#include <cstdlib>
#include <iostream>

#include "fuzz/targets.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"

namespace meant::testing {
namespace {

const FuzzTarget* chosen = nullptr;

void Start(const std::vector<std::string>& arguments) {
  const auto value_of = [&](const std::string& flag) {
    for (const std::string& argument : arguments) {
      if (StartsWith(argument, flag)) return argument.substr(flag.size());
    }
    return std::string();
  };
  const auto found = FuzzTargets().find(value_of("--target="));
  if (found == FuzzTargets().end()) {
    const bool asked = arguments == Inputs{"--list"};
    if (!asked) std::cerr << "give --target= one of:\n";
    for (const auto& entry : FuzzTargets()) (asked ? std::cout : std::cerr) << entry.first << '\n';
    std::exit(asked ? 0 : 2);
  }
  chosen = &found->second;
  SetJobs(1);
  // FFmpeg is not ours to test, and would take nearly all the time.
  setenv("PATH", "/dev/null", 1);

  const std::string folder = value_of("--write-seeds=");
  if (folder.empty()) return;
  int count = 0;
  for (const std::string& seed : chosen->seeds()) {
    WriteFileAtomically(folder + "/seed-" + std::to_string(count++), seed);
  }
  std::exit(0);
}

}  // namespace
}  // namespace meant::testing

// libsndfile leaks this when it refuses a damaged Ogg file.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" const char* __lsan_default_suppressions() { return "leak:libvorbis.so"; }

extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
  meant::testing::Start({*argv + 1, *argv + *argc});
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    meant::testing::chosen->read({data, data + size});
  } catch (const meant::Error&) {
    // A refusal with a message is right. Any other exception is a finding.
  }
  return 0;
}
