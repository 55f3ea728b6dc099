#pragma once

#include <string>

#include "meant/audio/audio.h"
#include "meant/base/error.h"
#include "meant/base/process.h"
#include "support/files.h"

namespace meant::testing {

/// Simulated speech at 16 kHz, from the program flite.
inline Audio Spoken(const std::string& text) {
  const TemporaryFolder folder;
  const std::string path = folder.Path("spoken.wav");
  ChildProcess flite({"flite", "-voice", "slt", "-t", text, "-o", path}, Descriptor());
  if (!flite.started() || !flite.Wait()) throw Error("flite failed; run tools/install.sh tests");
  return ReadAudio(path);
}

}  // namespace meant::testing
