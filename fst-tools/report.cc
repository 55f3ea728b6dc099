#include <algorithm>
#include <array>
#include <filesystem>
#include <iostream>

#include "command.h"
#include "meant/base/files.h"
#include "meant/report/comparison.h"
#include "meant/report/experiment_page.h"
#include "meant/report/outline.h"
#include "meant/report/plain_report.h"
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

void ReportSpeaker(const std::string& profile, bool is_plain, const std::string& out,
                   Reporter& reporter) {
  RefuseToOverwrite(profile, out, "--out would overwrite the profile");
  WriteFileAtomically(out, (is_plain ? PlainReport : SpeakerPage)(Profile::Load(profile)),
                      Access::kOwnerOnly);
  reporter.Note("wrote " + out);
}

void ReportOutline(const std::string& outline, const std::string& out, Reporter& reporter) {
  RefuseToOverwrite(outline, out, "--out would overwrite the outline");
  const OutlinedReport report = ReadOutline(outline);
  WriteFileAtomically(out, report.page, Access::kOwnerOnly);
  std::cout << report.text << std::flush;
  reporter.Note("wrote " + out);
}

int RunReport(Flags& flags, Reporter& reporter) {
  std::string work, profile, outline, out;
  bool is_plain = false;
  flags
      .Optional("work", "DIR", &work,
                "a recipe's work folder, which gets results.csv and report.html")
      .Optional("profile", "PROFILE", &profile, "a speaker's, from meant enroll")
      .Switch("plain", &is_plain,
              "with --profile: for the speaker, in plain words and with recordings")
      .Optional("outline", "FILE", &outline, "lists the text, CSV tables and plots of a page")
      .Optional("out", "FILE", &out, "the page (default: the profile's or outline's name + .html)")
      .Parse();
  const std::array sources{work, profile, outline};
  if (std::count(sources.begin(), sources.end(), "") != 2) {
    throw UsageError("give either --work or --profile or --outline");
  }
  if (is_plain && profile.empty()) throw UsageError("--plain needs --profile");
  if (!profile.empty()) {
    ReportSpeaker(profile, is_plain, out.empty() ? profile + ".html" : out, reporter);
  } else if (!outline.empty()) {
    ReportOutline(outline, out.empty() ? outline + ".html" : out, reporter);
  } else {
    if (!out.empty()) throw UsageError("--out needs --profile or --outline");
    ReportExperiment(work, reporter);
  }
  return 0;
}

const Registration kReportCommand(
    {"report", Command::Group::kMainJob, "Make a page about a speaker or a recipe's results",
     "((--profile PROFILE [--plain] | --outline FILE) [--out FILE] | --work DIR)",
     "meant report --profile speaker.profile --out speaker.html", RunReport});

}  // namespace
}  // namespace meant::cli
