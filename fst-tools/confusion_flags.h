// The flags that the "confusion" subcommands share.
#pragma once

#include <string>
#include <vector>

#include "command.h"
#include "meant/confusion/phone_files.h"
#include "meant/confusion/transducer.h"

namespace meant::cli {

/// Where the phone sets and the speaker-independent matrix come from.
class PhoneFlags {
 public:
  void AddLists(Flags& flags);
  void AddSi(Flags& flags);

  struct Inputs : PhonePairs {
    /// Empty without --si.
    DoubleMatrix si;
  };
  /// `files` are the intended and the heard strings.
  Inputs Read(const std::vector<std::string>& files, Reporter& reporter) const;

 private:
  std::string intended_;
  std::string heard_;
  std::string si_;
};

class SmoothingFlags {
 public:
  explicit SmoothingFlags(Flags& flags);
  SmoothingOptions options() const;

 private:
  bool no_base_smoothing_ = false;
  double si_weight_ = SmoothingOptions().si_weight;
};

void AddTransducerFlags(Flags& flags, TransducerOptions& options);

}  // namespace meant::cli
