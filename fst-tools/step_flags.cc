#include "step_flags.h"

#include <unistd.h>

#include <iostream>

#include "meant/base/faults.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/profile/profile.h"

namespace meant::cli {

Lexicon Acoustics::LexiconAt(const std::string& path, Reporter& reporter) const {
  return path.empty() && profile_lexicon ? *profile_lexicon
                                         : LexiconFor(path, model.lexicon, reporter);
}

AcousticFlags::AcousticFlags(Flags& flags, const std::string& model_help) {
  flags.Optional("model", "MODEL", &model_, model_help)
      .Optional("profile", "PROFILE", &profile_, "use its model, adapted to the speaker by MLLR");
}

Acoustics AcousticFlags::Load(const std::vector<Recording>& recordings) const {
  if (profile_.empty()) return {ModelFor(model_, recordings), {}, {}};
  if (!model_.empty()) throw UsageError("a profile holds its own model: give --profile or --model");
  const Profile profile = Profile::Load(profile_);
  const HmmSystem& hmms = profile.Hmms("this command");
  Acoustics adapted{hmms.model, hmms.mean, profile.lexicon};
  adapted.model.gmms.means = hmms.paper.mllr.means;
  return adapted;
}

int ProcessEach(int count, const std::function<std::string(int)>& text_of,
                const std::function<void(int, const std::string&)>& take, Reporter& reporter) {
  std::vector<std::string> texts(count), faults(count);
  ProgressCounter progress(reporter, "recording", count);
  int failures = 0;
  const auto produce = [&](int i) { faults[i] = FaultOf([&] { texts[i] = text_of(i); }); };
  ParallelInOrder(count, produce, [&](int i) {
    if (faults[i].empty()) {
      take(i, std::exchange(texts[i], {}));
    } else {
      reporter.Note(faults[i] + "; skipped");
      ++failures;
    }
    // On a terminal the output is the progress.
    if (isatty(STDOUT_FILENO) == 0) progress.Step();
  });
  if (failures == 0) return 0;
  reporter.Note("skipped " + std::to_string(failures) + " of " + Counted(count, "recording"));
  return 1;
}

int PrintEach(int count, const std::function<std::string(int)>& text_of, Reporter& reporter) {
  return ProcessEach(
      count, text_of, [](int, const std::string& text) { std::cout << text; }, reporter);
}

}  // namespace meant::cli
