// What each part of `best` with pretrained models gives: the word errors with one part taken out of
// the profiles at a time. The weights stay those that enrolment chose with every part. usage:
// bench-contributions PROFILE TEST_DATA [PROFILE TEST_DATA]...
#include <fmt/core.h>

#include <iostream>

#include "meant/base/text.h"
#include "meant/language/transcripts.h"
#include "meant/score/significance.h"
#include "meant/session/batch.h"
#include "meant/session/methods.h"

namespace meant {
namespace {

struct Variant {
  const char* name;
  Method method;
  /// Returns whether that changed anything.
  bool (*change)(Profile& profile);
  /// The errors and the words of each recording.
  std::vector<Fraction> errors{};
};

std::vector<Fraction> Errors(const Profile& profile, Method method,
                             const std::vector<Recording>& test) {
  Reporter silent;
  std::vector<Fraction> errors;
  const auto count = [&](int n, const Transcription& result) {
    const ErrorCounts counts =
        CountErrors(CleanWords(test[n].words, {}), CleanWords(SplitWords(result.text), {}));
    errors.push_back({counts.errors(), counts.reference_length()});
  };
  TranscribeEach(test, MakePipeline(profile, method, {}), {}, count, silent);
  return errors;
}

double Percent(const std::vector<Fraction>& parts) {
  double errors = 0, words = 0;
  for (const auto& [numerator, denominator] : parts) {
    errors += numerator;
    words += denominator;
  }
  return 100 * errors / words;
}

void Compare(const std::vector<std::string>& paths) {
  std::vector<Variant> variants{
      {"Nothing", Method::kBest, [](Profile&) { return true; }},
      {"The adapter", Method::kBest,
       [](Profile& profile) {
         for (AdaptedModel& each : profile.pretrained) each.uses_adapter = false;
         return true;
       }},
      {"The speaker's C, for the generic one", Method::kBest,
       [](Profile& profile) {
         profile.rescoring.edits = RescoringSystem::Generic(profile.lexicon.phones()).edits;
         return true;
       }},
      {"The HMMs", Method::kBest,
       [](Profile& profile) { return std::exchange(profile.rescoring.uses_hmms, false); }},
      {"G, and so C and the HMMs", Method::kTuned, [](Profile&) { return true; }}};
  for (std::size_t n = 0; n + 1 < paths.size(); n += 2) {
    Reporter silent;
    const Profile whole = Profile::Load(paths[n]);
    const std::vector<Recording> test =
        ReadDataDirectory(paths[n + 1], {/*need_transcripts=*/true}, silent);
    std::vector<Fraction> with_all;
    for (Variant& variant : variants) {
      Profile profile = whole;
      const std::vector<Fraction> errors =
          variant.change(profile) ? Errors(profile, variant.method, test) : with_all;
      if (with_all.empty()) with_all = errors;
      variant.errors.insert(variant.errors.end(), errors.begin(), errors.end());
    }
  }
  std::cout << "| Without | Word errors, % | More than with every part | 95% interval |\n| --- | "
               "--- | --- | --- |\n";
  for (const Variant& variant : variants) {
    std::vector<Fraction> more = variant.errors;
    for (int i = 0; i < Size(more); ++i) more[i].numerator -= variants[0].errors[i].numerator;
    const auto [low, high] = BootstrapPercent(more).value_or(Interval{0, 0});
    std::cout << fmt::format("| {} | {:.1f} | {:.1f} | {:.1f} to {:.1f} |\n", variant.name,
                             Percent(variant.errors), Percent(more), low, high);
  }
}

}  // namespace
}  // namespace meant

int main(int count, char** arguments) try {
  if (count < 3 || count % 2 == 0) {
    std::cerr << "usage: bench-contributions PROFILE TEST_DATA [PROFILE TEST_DATA]...\n";
    return 2;
  }
  meant::Compare({arguments + 1, arguments + count});
} catch (const std::exception& error) {
  std::cerr << "bench-contributions: " << error.what() << '\n';
  return 1;
}
