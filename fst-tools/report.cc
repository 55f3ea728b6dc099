#include <filesystem>
#include <iostream>

#include "command.h"
#include "meant/base/files.h"
#include "meant/report/comparison.h"
#include "meant/report/experiment_page.h"
#include "meant/report/speaker_page.h"

namespace meant::cli {
namespace {

void ReportExperiment(const std::filesystem::path& work, Reporter& reporter) {
  const std::string csv = work / "results.csv", html = work / "report.html";
  const Experiment experiment = ReadExperiment(work, reporter);
  const std::string page = ExperimentPage(experiment);
  CheckWritable(html);
  WriteFileAtomically(csv, ResultsTable(experiment).ToCsv());
  WriteFileAtomically(html, page, Access::kOwnerOnly);
  std::cout << ExperimentText(experiment) << std::flush;
  reporter.Note("wrote " + csv + " and " + html);
}

void ReportSpeaker(const std::string& profile, const std::string& out, Reporter& reporter) {
  if (std::error_code absent; std::filesystem::equivalent(profile, out, absent)) {
    throw UsageError("--out would overwrite the profile");
  }
  WriteFileAtomically(out, SpeakerPage(Profile::Load(profile)), Access::kOwnerOnly);
  reporter.Note("wrote " + out);
}

int Run(Flags& flags, Reporter& reporter) {
  std::string work, profile, out;
  flags
      .Optional("work", "DIR", &work,
                "a recipe's work folder, which gets results.csv and report.html")
      .Optional("profile", "PROFILE", &profile, "a speaker's, from meant enroll")
      .Optional("out", "FILE", &out, "the speaker's page (default: PROFILE.html)")
      .Parse();
  if (work.empty() == profile.empty()) throw UsageError("give either --work or --profile");
  if (work.empty()) {
    ReportSpeaker(profile, out.empty() ? profile + ".html" : out, reporter);
  } else {
    if (!out.empty()) throw UsageError("--out needs --profile");
    ReportExperiment(work, reporter);
  }
  return 0;
}

const Registration kRegistration({"report", Command::Group::kMainJob,
                                  "Make a page about a speaker or a recipe's results",
                                  "(--profile PROFILE [--out FILE] | --work DIR)",
                                  "meant report --profile speaker.profile --out speaker.html",
                                  Run});

}  // namespace
}  // namespace meant::cli
