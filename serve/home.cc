#include "home.h"

#include <fmt/chrono.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <nlohmann/json.hpp>

#include "meant/base/digest.h"
#include "meant/base/files.h"
#include "meant/base/json_document.h"
#include "meant/base/text.h"
#include "net/guard.h"

namespace meant::serve {
namespace {

namespace fs = std::filesystem;

constexpr const char* kPhrasesFile = "phrases.txt";
constexpr const char* kChoicesFile = "choices.json";
constexpr const char* kTakePrefix = "take-";
constexpr int kTakeRate = 16000;

/// None if the folder is not there.
std::vector<fs::path> EntriesOf(const fs::path& folder) {
  std::error_code ignored;
  return {fs::directory_iterator(folder, ignored), {}};
}

/// What WriteFileAtomically leaves if it is killed.
bool IsDraft(const fs::path& file) {
  return StartsWith(file.filename().native(), ".meant-") && file.extension() == ".tmp";
}

/// The home may be a folder that holds other things too.
bool IsOwnFile(const fs::path& file) {
  const std::string name = file.filename();
  const std::string stem = file.stem();
  const bool is_learnt_on_top = StartsWith(stem, "speaker-") && IsHash(stem.substr(8), 12);
  return name == kPhrasesFile || name == kChoicesFile ||
         (file.extension() == ".profile" && (stem == "speaker" || is_learnt_on_top));
}

void Remove(const fs::path& path) {
  std::error_code error;
  fs::remove_all(path, error);
  if (error) throw Error(path.string() + ": cannot delete: " + SystemMessage(error.value()));
}

void MakePrivateFolder(const fs::path& folder) {
  std::error_code ignored;
  fs::create_directories(folder.parent_path(), ignored);
  if (mkdir(folder.c_str(), 0700) != 0 && !IsFolder(folder))
    throw Error(folder.string() + ": cannot make this folder: " + SystemMessage(errno));
}

std::string NameForNow() {
  const auto now = std::chrono::system_clock::now();
  const auto ms = std::chrono::duration_cast<std::chrono::milliseconds>(now.time_since_epoch());
  return fmt::format("{}{:%Y%m%d-%H%M%S}-{:03}", kTakePrefix,
                     fmt::gmtime(std::chrono::system_clock::to_time_t(now)), ms.count() % 1000);
}

}  // namespace

Home::Home(const std::string& folder, std::string given_profile)
    : folder_((fs::absolute(folder) / "").lexically_normal().parent_path()),
      given_profile_(std::move(given_profile)),
      learnt_profile_(folder_ / "speaker.profile") {
  MakePrivateFolder(folder_);
  std::error_code ignored;
  if (fs::equivalent(given_profile_, learnt_profile_, ignored)) given_profile_.clear();
  if (!given_profile_.empty()) {
    const std::string hash = Digest().AddFile(given_profile_).Finish();
    learnt_profile_ = folder_ / ("speaker-" + hash.substr(0, 12) + ".profile");
  }
  // A take's text is written first, so a kill can leave it alone.
  for (const fs::path& file : EntriesOf(recordings_folder())) {
    if (StartsWith(file.filename().native(), kTakePrefix) && file.extension() == ".txt" &&
        file.stem().native().size() == NameForNow().size() &&
        !Exists(fs::path(file).replace_extension(".wav"))) {
      Remove(file);
    }
  }
}

std::vector<Recording> Home::Takes() const {
  std::vector<Recording> takes;
  Reporter silent;
  Faults skipped;
  // A folder with no recordings yet is no fault here.
  FaultOf([&] {
    takes = ReadDataDirectory(recordings_folder(), {/*need_transcripts=*/true}, silent, &skipped);
  });
  return takes;
}

Recording Home::Take(const std::string& id) const {
  for (Recording& take : Takes()) {
    if (take.id == id) return std::move(take);
  }
  throw Refusal(kNotFound, "there is no such recording");
}

std::string Home::AddTake(const Audio& audio, const std::string& text) {
  const std::string wav = FormatWav(Resample(audio, std::min(audio.sample_rate, kTakeRate)));
  const std::lock_guard lock(mutex_);
  MakePrivateFolder(recordings_folder());
  std::string id = NameForNow();
  while (Exists(recordings_folder() + '/' + id + ".txt")) id = NameForNow();
  const std::string stem = recordings_folder() + '/' + id;
  WriteFileAtomically(stem + ".txt", text + '\n', Access::kOwnerOnly);
  try {
    WriteFileAtomically(stem + ".wav", wav, Access::kOwnerOnly);
  } catch (const Error&) {
    Remove(stem + ".txt");
    throw;
  }
  return id;
}

void Home::DeleteTake(const std::string& id) {
  const std::lock_guard lock(mutex_);
  for (const Recording& take : Takes()) {
    // A list in the folder could name any file.
    const fs::path audio = fs::path(take.audio.path).lexically_normal();
    if (take.id != id || !StartsWith(audio.native(), recordings_folder() + '/')) continue;
    Remove(audio);
    Remove(fs::path(audio).replace_extension(".txt"));
  }
}

std::string Home::ProfileInUse() const {
  return Exists(learnt_profile_) ? learnt_profile_ : given_profile_;
}

bool Home::HasNewTakes() const {
  // The time of what is not there is the earliest of all.
  std::error_code ignored;
  return fs::last_write_time(recordings_folder(), ignored) >
         fs::last_write_time(learnt_profile_, ignored);
}

std::string Home::PhrasesPath() const {
  return Exists(folder_ / kPhrasesFile) ? (folder_ / kPhrasesFile).string() : "";
}

std::string Home::Phrases() const {
  std::string text;
  if (const std::string path = PhrasesPath(); !path.empty()) {
    for (TextReader in(path); in.Next();) text.append(in.line()).push_back('\n');
  }
  return text;
}

void Home::SetPhrases(const std::string& text) {
  if (text.empty()) return Remove(folder_ / kPhrasesFile);
  WriteFileAtomically(folder_ / kPhrasesFile, text, Access::kOwnerOnly);
}

Choices Home::ReadChoices() const {
  Choices choices;
  if (!Exists(folder_ / kChoicesFile)) return choices;
  const JsonDocument file(folder_ / kChoicesFile);
  if (const JsonValue version = file.root()["version"]; version.Number() > Choices::kFormatVersion)
    version.Fail("a newer meant wrote this file; upgrade to use it");
  if (const auto keeps = file.root().Find("keeps_sentences"))
    choices.keeps_sentences = keeps->Bool();
  for (const JsonValue& prompt : file.root()["skipped_prompts"].Items())
    choices.skipped_prompts.insert(prompt.String());
  return choices;
}

void Home::ChangeChoices(const std::function<void(Choices&)>& change) {
  const std::lock_guard lock(mutex_);
  Choices choices = ReadChoices();
  change(choices);
  nlohmann::json object{{"version", Choices::kFormatVersion},
                        {"skipped_prompts", choices.skipped_prompts}};
  if (choices.keeps_sentences) object["keeps_sentences"] = *choices.keeps_sentences;
  WriteFileAtomically(folder_ / kChoicesFile, object.dump(2) + '\n', Access::kOwnerOnly);
}

std::string Home::Token() {
  const std::string path = folder_ / "token";
  if (!Exists(path)) WriteFileAtomically(path, NewToken() + '\n', Access::kOwnerOnly);
  TextReader in(path);
  if (!in.Next()) throw InputError(path, "is empty; delete it, and a new token is made");
  return std::string(in.line());
}

std::vector<std::string> Home::Files() const {
  std::vector<std::string> names;
  for (const fs::path& file : EntriesOf(folder_)) {
    if (IsOwnFile(file)) names.push_back(file.filename());
  }
  std::error_code ignored;
  for (const auto& file : fs::recursive_directory_iterator(recordings_folder(), ignored)) {
    if (file.is_regular_file() && !IsDraft(file))
      names.push_back(file.path().lexically_relative(folder_));
  }
  std::sort(names.begin(), names.end());
  return names;
}

void Home::DeleteEverything() {
  const std::lock_guard lock(mutex_);
  std::error_code ignored;
  for (const fs::path& file : EntriesOf(recordings_folder())) Remove(file);
  for (const fs::path& file : EntriesOf(folder_)) {
    if ((IsOwnFile(file) || IsDraft(file)) && !fs::equivalent(file, given_profile_, ignored))
      Remove(file);
  }
}

}  // namespace meant::serve
