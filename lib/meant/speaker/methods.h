#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>

#include "meant/speaker/profile.h"

namespace meant {

struct MethodOptions {
  /// Replaces the λ of `wfst`.
  std::optional<float> si_weight;
  /// Where the profile's pretrained model is now, if it has moved.
  std::string pretrained;
};

/// With the shipped general English, and CMUdict where it fits the language's phones.
std::shared_ptr<const Repertoire> RepertoireOf(const Language& language);

std::set<std::string> WordsOf(const std::vector<const Take*>& takes, const Lexicon& lexicon);

/// A copy in which a grammar or phrases replace the profile's. Nothing is learnt again.
Profile WithLanguage(Profile profile, const std::string& lm, const std::string& phrases,
                     Reporter& reporter);

/// `best` with no profile: Whisper as it comes, through the generic C.
std::shared_ptr<const Recogniser> MakeUnenrolledRescorer(const Whisper& whisper,
                                                         const LanguagePaths& paths,
                                                         Reporter& reporter);

/// The profile must outlive the recogniser. Throws InputError if the method needs a pretrained
/// model that is not to be had; `best` then says so, and makes do with the HMMs.
std::shared_ptr<const Recogniser> MakeRecogniser(const Profile& profile, Method method,
                                                 const MethodOptions& options, Reporter& reporter);

}  // namespace meant
