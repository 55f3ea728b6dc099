#include "meant/report/experiment.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numeric>
#include <set>

#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/language/transcripts.h"
#include "meant/profile/profile.h"
#include "meant/score/transcript_errors.h"

namespace meant {
namespace {

using FilePath = std::filesystem::path;

void ReadAbout(const FilePath& path, Experiment& experiment) {
  for (TextReader in(path); in.Next();) {
    const std::string_view key = in.fields()[0];
    const std::string text(in.From(1));
    if (key == "title") {
      experiment.title = text;
    } else if (key == "note") {
      experiment.notes.push_back(text);
    } else if (key == "measure") {
      experiment.measures.push_back(text);
    } else if (key == "credit") {
      experiment.credits.push_back(text);
    } else if (key == "language" && Locale::Find(text)) {
      experiment.locale = Locale::Named(text);
      if (!experiment.locale.has_spaces())
        experiment.notes.emplace_back("Each character counts as a word.");
    } else {
      in.Fail("expected title, language, note, measure or credit, not " + Quoted(key));
    }
  }
}

std::vector<SpeakerResults> ReadSpeakerList(const FilePath& path) {
  std::vector<SpeakerResults> speakers;
  std::set<std::string> folders;
  for (TextReader in(path); in.Next();) {
    if (in.fields().size() < 2) in.Fail("expected a folder and a speaker's name");
    SpeakerResults& speaker = speakers.emplace_back();
    speaker.folder = in.fields()[0];
    speaker.name = in.From(1);
    if (!folders.insert(speaker.folder).second)
      in.Fail(Quoted(speaker.folder) + " is listed twice");
  }
  if (speakers.empty()) throw InputError(path, "there is no speaker to report on");
  return speakers;
}

/// The subfolders that are named by a number.
std::map<int, FilePath> EnrolmentFolders(const FilePath& folder) {
  std::map<int, FilePath> folders;
  std::error_code unreadable;
  for (const auto& entry : std::filesystem::directory_iterator(folder, unreadable)) {
    const std::optional<int> size = ParseInt(entry.path().filename().string());
    if (size && entry.is_directory()) folders[*size] = entry.path();
  }
  if (folders.empty()) throw InputError(folder, "there are no results; run the decoding stage");
  return folders;
}

FilePath HypothesisFile(const FilePath& folder, Method method) {
  return folder / (NameOf(method) + ".hyp");
}

std::vector<Method> MethodsRun(const FilePath& results,
                               const std::vector<SpeakerResults>& speakers) {
  std::set<Method> methods;
  for (const SpeakerResults& speaker : speakers) {
    for (const auto& [size, folder] : EnrolmentFolders(results / speaker.folder)) {
      for (const Method method : kMethods) {
        if (exists(HypothesisFile(folder, method))) methods.insert(method);
      }
    }
  }
  if (methods.empty()) throw InputError(results, "there is no .hyp file; run the decoding stage");
  return {methods.begin(), methods.end()};
}

Decoding ReadDecoding(const FilePath& reference, const FilePath& path, const Locale& locale,
                      Reporter& reporter) {
  Decoding decoding;
  for (UtteranceErrors& each : ScoreTranscripts(reference, path, reporter, {locale})) {
    decoding.words.push_back(std::move(each.words));
    decoding.errors.push_back(each.counts);
  }
  return decoding;
}

void ReadSpeaker(const FilePath& folder, const std::vector<Method>& methods, const Locale& locale,
                 SpeakerResults& speaker, Reporter& reporter) {
  const Lexicon no_lexicon(locale);
  const FilePath reference = folder / "reference";
  for (const Recording& line : ReadTranscripts(reference)) {
    speaker.ids.push_back(line.id);
    speaker.said.push_back(CleanWords(line.words, no_lexicon));
  }
  const std::map<int, FilePath> folders = EnrolmentFolders(folder);
  for (const auto& [size, path] : folders) {
    for (const Method method : methods) {
      const bool may_lack = NeedsPretrained(method) && size != folders.rbegin()->first;
      if (may_lack && !exists(HypothesisFile(path, method))) continue;
      speaker.by_enrolment[size][method] =
          ReadDecoding(reference, HypothesisFile(path, method), locale, reporter);
    }
    if (exists(path / "profile")) speaker.minutes[size] = Profile::Load(path / "profile").minutes();
  }

  const FilePath& largest = folders.rbegin()->second;
  constexpr std::string_view kLambdaPrefix = "lambda-";
  for (const auto& entry : std::filesystem::directory_iterator(largest)) {
    const FilePath& path = entry.path();
    const std::string stem = path.stem();
    if (!StartsWith(stem, kLambdaPrefix) || path.extension() != ".hyp") continue;
    const std::optional<double> lambda = ParseDouble(stem.substr(kLambdaPrefix.size()));
    if (!lambda || *lambda < 0 || *lambda > 1) {
      throw InputError(path, "expected lambda-X.hyp, with X from 0 to 1");
    }
    speaker.by_lambda[*lambda] = ReadDecoding(reference, path, locale, reporter);
  }
  if (const FilePath heard = largest / "wfst.heard"; exists(heard)) {
    for (const Recording& line : ReadTranscripts(heard))
      speaker.heard[line.id] = Join(line.words, " ");
  }
  if (const FilePath profile = largest / "profile"; exists(profile)) {
    speaker.profile_path = profile;
  } else {
    reporter.Note(profile.string() + " is missing; the speaker's confusions are left out");
  }
}

/// Reads lines of a speaker's name or folder and then one value, as typed or as a spreadsheet saves
/// them. Lines about anyone else, such as a header, are reported and skipped.
template <typename Value>
std::map<int, Value> ReadBySpeaker(const FilePath& path,
                                   const std::vector<SpeakerResults>& speakers, Reporter& reporter,
                                   Value (*parse)(const TextReader&, std::string_view)) {
  const auto key = [](std::string_view name) { return Join(SplitWords(name), " "); };
  std::map<std::string, int> indices;
  for (int i = 0; i < Size(speakers); ++i) indices[speakers[i].folder] = i;
  for (int i = 0; i < Size(speakers); ++i) indices[key(speakers[i].name)] = i;
  std::map<int, Value> values;
  for (TextReader in(path); in.Next();) {
    // A name may hold separators too, so the longest that is known wins.
    constexpr std::string_view kSeparators = " \t,;";
    const std::string_view line = in.line();
    std::size_t end = line.size();
    while (end > 0 && end != line.npos && indices.count(key(line.substr(0, end))) == 0) {
      end = line.find_last_of(kSeparators, end - 1);
    }
    if (end == 0 || end == line.npos) {
      reporter.Note(in.Where() + ": " + Quoted(line) + " names no speaker with results; ignored");
      continue;
    }
    const std::string name = key(line.substr(0, end));
    const std::size_t start = std::min(line.find_first_not_of(kSeparators, end), line.size());
    if (!values.emplace(indices[name], parse(in, line.substr(start))).second) {
      in.Fail(Quoted(name) + " is listed twice");
    }
  }
  return values;
}

double ParseScore(const TextReader& in, std::string_view text) {
  constexpr double kLargestScore = 1e9;
  const auto score = ParseDouble(Trim(text.substr(0, text.size() - (EndsWith(text, "%") ? 1 : 0))));
  if (!score || std::abs(*score) > kLargestScore) {
    in.Fail("expected one score, such as 62.5, not " + Quoted(text));
  }
  return *score;
}

bool ParseIsHigh(const TextReader& in, std::string_view text) {
  const std::string group = ToLower(text);
  if (group != "low" && group != "high") in.Fail("expected low or high, not " + Quoted(text));
  return group == "high";
}

/// Whether each speaker is in the upper half. The middle one of an odd number is.
std::map<int, bool> Halve(Experiment& experiment) {
  const std::vector<SpeakerResults>& speakers = experiment.speakers;
  if (speakers.size() < 2) return {};
  const bool scored = Every(speakers, [](const auto& speaker) { return speaker.clinical_score; });
  const Method method = experiment.methods.front();
  experiment.grouping =
      "The speakers are halved by " +
      (scored ? "their clinical scores." : "the accuracy of " + NameOf(method) + ".");
  std::vector<std::pair<double, int>> order;
  for (const SpeakerResults& speaker : speakers) {
    order.emplace_back(
        scored ? *speaker.clinical_score : -speaker.largest()[method].Total().Percent(),
        Size(order));
  }
  std::sort(order.begin(), order.end());
  std::map<int, bool> is_high;
  for (int rank = 0; rank < Size(order); ++rank)
    is_high[order[rank].second] = rank >= Size(order) / 2;
  return is_high;
}

void GroupSpeakers(const FilePath& path, Experiment& experiment, Reporter& reporter) {
  SpeakerGroup all{"all", std::vector<int>(experiment.speakers.size())};
  std::iota(all.members.begin(), all.members.end(), 0);
  experiment.groups = {all};
  experiment.grouping = "The groups were given with the corpus.";
  const std::map<int, bool> is_high =
      exists(path) ? ReadBySpeaker<bool>(path, experiment.speakers, reporter, ParseIsHigh)
                   : Halve(experiment);
  SpeakerGroup low{"low", {}}, high{"high", {}};
  for (const auto [speaker, upper] : is_high) (upper ? high : low).members.push_back(speaker);
  for (const SpeakerGroup& group : {low, high}) {
    if (!group.members.empty()) experiment.groups.push_back(group);
  }
}

}  // namespace

ErrorCounts Decoding::Total() const {
  ErrorCounts total;
  for (const ErrorCounts& counts : errors) total += counts;
  return total;
}

bool Experiment::Has(Method method) const {
  return std::find(methods.begin(), methods.end(), method) != methods.end();
}

Experiment ReadExperiment(const std::string& work, Reporter& reporter) {
  const FilePath results = FilePath(work) / "results";
  Experiment experiment;
  experiment.speakers = ReadSpeakerList(results / "speakers");
  if (exists(results / "about")) ReadAbout(results / "about", experiment);
  experiment.methods = MethodsRun(results, experiment.speakers);
  for (SpeakerResults& speaker : experiment.speakers) {
    ReadSpeaker(results / speaker.folder, experiment.methods, experiment.locale, speaker, reporter);
  }
  if (const FilePath path = results / "intelligibility"; exists(path)) {
    for (const auto [speaker, score] :
         ReadBySpeaker<double>(path, experiment.speakers, reporter, ParseScore)) {
      experiment.speakers[speaker].clinical_score = score;
    }
  }
  GroupSpeakers(results / "groups", experiment, reporter);
  return experiment;
}

}  // namespace meant
