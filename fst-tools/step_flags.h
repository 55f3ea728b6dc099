// What the single steps that read audio have in common.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "inputs.h"

namespace meant::cli {

/// A model as it is, or as a profile has adapted it.
struct Acoustics {
  Model model;
  /// The speaker's cepstral mean; empty with no profile.
  std::vector<float> mean;
  std::optional<Lexicon> profile_lexicon;

  /// The lexicon at `path`; or, if that is empty, the profile's or else the default one.
  Lexicon LexiconAt(const std::string& path, Reporter& reporter) const;
};

/// --model MODEL or --profile PROFILE.
class AcousticFlags {
 public:
  AcousticFlags(Flags& flags, const std::string& model_help);

  bool given() const { return !model_.empty() || !profile_.empty(); }
  Acoustics Load(const std::vector<Recording>& recordings) const;

 private:
  std::string model_;
  std::string profile_;
};

constexpr const char* kDefaultModelHelp = "(default: English, for the audio's bandwidth)";

/// Hands `take` the `text_of` each recording, in order, working on all cores. Those for which that
/// throws InputError are named, skipped and counted. Returns the exit status.
int ProcessEach(int count, const std::function<std::string(int)>& text_of,
                const std::function<void(int, const std::string&)>& take, Reporter& reporter);
/// The same, to standard output.
int PrintEach(int count, const std::function<std::string(int)>& text_of, Reporter& reporter);

}  // namespace meant::cli
