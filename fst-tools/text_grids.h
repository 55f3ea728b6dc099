#pragma once

#include <string>
#include <vector>

#include "command.h"
#include "meant/corpus/data_dir.h"
#include "meant/corpus/labels.h"

namespace meant::cli {

/// --out DIR. Unlike the other formats, a TextGrid holds only one recording.
class TextGridOutput {
 public:
  explicit TextGridOutput(Flags& flags);

  /// Throws UsageError if --out does not suit the format and the recordings.
  void Prepare(const std::string& format, const std::vector<Recording>& recordings);
  /// Writes a recording's file; or, with no --out, returns its text. Thread-safe.
  std::string Put(int recording, const Tier& words, const Tier* phones = nullptr) const;

 private:
  std::string folder_;
  const std::vector<Recording>* recordings_ = nullptr;
  std::vector<std::string> paths_;
};

}  // namespace meant::cli
