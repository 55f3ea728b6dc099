#include "home.h"

#include <algorithm>

#include "dictionary.h"
#include "folders.h"
#include "meant/base/digest.h"
#include "meant/base/faults.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/companions/commands/command_enrolment.h"
#include "meant/dictation/voice_commands.h"
#include "meant/pretrained/training_states.h"
#include "net/guard.h"

namespace meant::serve {
namespace {

namespace fs = std::filesystem;
using Place = TakeStore::Place;

constexpr const char* kPhrasesFile = "phrases.txt";
constexpr const char* kChoicesFile = "choices.json";
constexpr const char* kLearningFile = "learning.json";
constexpr const char* kConversationFile = "conversation.json";
constexpr const char* kTokenFile = "token";
constexpr const char* kKeyFile = "key";
constexpr const char* kEarlierMark = ".earlier-";
constexpr const char* kDamagedMark = ".damaged-";
constexpr std::size_t kHashDigits = 12;

bool IsRecordName(const fs::path& name) {
  return name == kPhrasesFile || name == kChoicesFile || name == kLearningFile ||
         name == kConversationFile || name == kTaughtCommandsFile;
}

bool IsSetAside(const fs::path& file) {
  return IsRecordName(file.stem()) && StartsWith(file.extension().native(), kDamagedMark);
}

bool IsLearntProfileName(const fs::path& file) {
  std::string stem = file.stem();
  if (const std::size_t mark = stem.find(kEarlierMark);
      mark != stem.npos && EndsWith(PatternOf(stem), "-00000000-000000-000"))
    stem.erase(mark);
  return file.extension() == ".profile" &&
         (stem == "speaker" ||
          (StartsWith(stem, "speaker-") && IsHash(stem.substr(stem.find('-') + 1), kHashDigits)));
}

template <typename Test>
std::vector<fs::path> FilesThat(const fs::path& folder, const Test& test) {
  std::vector<fs::path> files = FilesIn(folder);
  files.erase(std::remove_if(files.begin(), files.end(), std::not_fn(test)), files.end());
  return files;
}

std::string FirstLineOf(const std::string& path) {
  if (!Exists(path)) return "";
  TextReader in(path);
  return in.Next() ? std::string(in.line()) : "";
}

}  // namespace

bool IsOwnFileName(const fs::path& name) {
  return IsRecordName(name) || IsSetAside(name) || IsLearntProfileName(name);
}

Home::Home(const std::string& folder, std::string given_profile, Locale usual_locale)
    : folder_((fs::absolute(folder) / "").lexically_normal().parent_path()),
      takes_(folder_),
      given_profile_(std::move(given_profile)),
      learnt_profile_(folder_ / "speaker.profile"),
      usual_locale_(usual_locale) {
  if (!given_profile_.empty()) {
    const std::string hash = Digest().AddFile(given_profile_).Finish();
    learnt_profile_ = folder_ / ("speaker-" + hash.substr(0, kHashDigits) + ".profile");
  }
  for (const auto& files :
       {FilesIn(folder_), FilesInAndBelow(recordings_folder()),
        FilesInAndBelow(takes_.folder(Place::kBin)), FilesIn(takes_.untyped_folder())}) {
    for (const fs::path& file : files) {
      if (IsDraft(file)) RemoveFile(file);
    }
  }
  // A home of version 1 has no marks, and gave its profile the time of the recordings that it
  // learnt.
  std::error_code ignored;
  if (Exists(learnt_profile_) &&
      fs::last_write_time(recordings_folder(), ignored) == fs::last_write_time(learnt_profile_) &&
      ReadLastLearning().learnt_mark.empty())
    ChangeLastLearning([&](LastLearning& last) { last.learnt_mark = MarkOfTakes(); });
}

Locale Home::locale() const {
  const std::string chosen = ReadChoices().language;
  return !chosen.empty() || usual_locale_.is_english() || HasSpeech() ? Locale::Named(chosen)
                                                                      : usual_locale_;
}

bool Home::HasSpeech() const {
  return !ProfileInUse().empty() || !Takes().empty() || !takes_.Untyped().empty();
}

void Home::KeepLocale() {
  if (const Locale now = locale(); !now.is_english() && ReadChoices().language.empty())
    ChangeChoices([&](Choices& choices) { choices.language = now.tag(); });
}

std::string Home::AddTake(const Audio& audio, const std::string& text, Place place,
                          bool is_confirmed) {
  const std::lock_guard lock(mutex_);
  KeepLocale();
  return takes_.Add(audio, text, place, is_confirmed);
}

std::string Home::AddUntyped(const Audio& audio) {
  const std::lock_guard lock(mutex_);
  KeepLocale();
  return takes_.AddUntyped(audio);
}

std::string Home::TypeWords(const std::string& id, const std::string& text) {
  const std::lock_guard lock(mutex_);
  const StoredTake take = takes_.Find(id);
  if (!take.transcript.empty()) {
    takes_.Retype(id, text);
    return id;
  }
  std::string typed = takes_.Add(ReadAudio(take.audio), text, Place::kRecordings);
  RemoveFile(take.audio.path);
  return typed;
}

void Home::DeleteUntyped(const std::string& id) {
  const std::lock_guard lock(mutex_);
  for (const StoredTake& take : takes_.Untyped()) {
    if (take.id == id) RemoveFile(take.audio.path);
  }
}

bool Home::DeleteTake(const std::string& id) {
  const std::lock_guard lock(mutex_);
  takes_.Move(id, Place::kBin);
  RemoveTrainingStates();
  if (!Takes().empty()) return false;
  const std::vector<fs::path> profiles = ProfilesIn(folder_);
  for (const fs::path& file : profiles)
    RenameFile(file, takes_.folder(Place::kBin) / file.filename());
  return !profiles.empty();
}

void Home::RestoreTake(const std::string& id) {
  const std::lock_guard lock(mutex_);
  takes_.Move(id, Place::kRecordings);
  for (const fs::path& file : ProfilesIn(takes_.folder(Place::kBin))) {
    const fs::path place = folder_ / file.filename();
    Exists(place) ? RemoveFile(file) : RenameFile(file, place);
  }
}

void Home::EmptyBin() {
  const std::lock_guard lock(mutex_);
  for (const fs::path& file : ProfilesIn(takes_.folder(Place::kBin))) RemoveFile(file);
  takes_.Erase(Place::kBin);
}

std::vector<fs::path> Home::ProfilesIn(const fs::path& folder) const {
  return FilesThat(folder, [&](const fs::path& file) {
    std::error_code ignored;
    return IsLearntProfileName(file) && !fs::equivalent(file, given_profile_, ignored);
  });
}

std::string Home::ProfileInUse() const {
  return Exists(learnt_profile_) ? learnt_profile_ : given_profile_;
}

std::string Home::MarkOfTakes() const {
  Digest digest;
  std::error_code ignored;
  for (const StoredTake& take : Takes())
    digest.Add(take.id + '\n' + take.text + '\n' +
               std::to_string(fs::file_size(take.audio.path, ignored)) + '\n');
  return digest.Add(learnt_profile_.substr(folder_.native().size()))
      .Finish()
      .substr(0, kHashDigits);
}

bool Home::HasNewTakes() const {
  return !Takes().empty() &&
         (!Exists(learnt_profile_) || ReadLastLearning().learnt_mark != MarkOfTakes());
}

void Home::RemoveTrainingStates() const { TrainingStates(training_states()).Remove(); }

void Home::KeepLearntProfile(const fs::path& leaving) {
  constexpr std::size_t kKept = 3;
  const std::lock_guard lock(mutex_);
  if (!Exists(learnt_profile_)) return;
  const fs::path kept =
      fs::path(learnt_profile_).replace_extension().concat(kEarlierMark + Timestamp() + ".profile");
  WriteFileAtomically(kept, ReadFile(learnt_profile_), Access::kOwnerOnly);
  std::vector<fs::path> earlier = EarlierProfiles();
  earlier.erase(std::remove(earlier.begin(), earlier.end(), leaving), earlier.end());
  for (std::size_t n = kKept; n < earlier.size(); ++n) RemoveFile(earlier[n]);
}

std::vector<fs::path> Home::EarlierProfiles() const {
  const std::string start = fs::path(learnt_profile_).stem().string() + kEarlierMark;
  std::vector<fs::path> files = FilesThat(folder_, [&](const fs::path& file) {
    return IsLearntProfileName(file) && StartsWith(file.filename().native(), start);
  });
  std::reverse(files.begin(), files.end());
  return files;
}

void Home::ReadOrSetAside(const char* name,
                          const std::function<void(const std::string&)>& read) const {
  const std::lock_guard lock(mutex_);
  const std::string path = folder_ / name;
  if (!Exists(path) || FaultOf([&] { read(path); }).empty()) return;
  int number = 1;
  while (Exists(path + kDamagedMark + std::to_string(number))) ++number;
  RenameFile(path, path + kDamagedMark + std::to_string(number));
}

std::string Home::PhrasesPath(const Locale& locale) const {
  const std::lock_guard lock(mutex_);
  const std::string path = folder_ / kPhrasesFile;
  Reporter silent;
  return !Phrases().empty() && HoldsSayablePhrase(path, locale, silent) ? path : "";
}

std::vector<std::string> Home::Phrases() const {
  std::vector<std::string> phrases;
  ReadOrSetAside(kPhrasesFile, [&](const std::string& path) {
    std::vector<std::string> lines;
    for (TextReader in(path); in.Next();) lines.emplace_back(in.line());
    phrases = std::move(lines);
  });
  return phrases;
}

void Home::EditPhrases(const std::vector<std::string>& before,
                       const std::vector<std::string>& after) {
  const std::lock_guard lock(mutex_);
  const std::vector<std::string> stored = Phrases();
  const auto has = [](const std::vector<std::string>& lines, const std::string& line) {
    return std::find(lines.begin(), lines.end(), line) != lines.end();
  };
  std::string text;
  for (const std::string& line : after) {
    if (has(stored, line) || !has(before, line)) text += line + '\n';
  }
  for (const std::string& line : stored) {
    if (!has(after, line) && !has(before, line)) text += line + '\n';
  }
  if (text.empty()) return RemoveFile(folder_ / kPhrasesFile);
  WriteFileAtomically(folder_ / kPhrasesFile, text, Access::kOwnerOnly);
}

Choices Home::ReadChoices() const {
  Choices choices;
  ReadOrSetAside(kChoicesFile, [&](const std::string& path) { choices = Choices::Load(path); });
  return choices;
}

void Home::ChangeChoices(const std::function<void(Choices&)>& change) {
  const std::lock_guard lock(mutex_);
  Choices choices = ReadChoices();
  change(choices);
  choices.Save(folder_ / kChoicesFile);
}

Conversation Home::ReadConversation() const {
  Conversation conversation;
  ReadOrSetAside(kConversationFile,
                 [&](const std::string& path) { conversation = Conversation::Load(path); });
  return conversation;
}

void Home::ChangeConversation(const std::function<void(Conversation&)>& change) {
  const std::lock_guard lock(mutex_);
  Conversation conversation = ReadConversation();
  change(conversation);
  conversation.Save(folder_ / kConversationFile);
}

std::optional<CommandTemplates> Home::TaughtCommands() const {
  std::optional<CommandTemplates> templates;
  ReadOrSetAside(kTaughtCommandsFile,
                 [&](const std::string& path) { templates = LoadStored<CommandTemplates>(path); });
  return templates;
}

void Home::TeachCommand(const std::string& name, const std::vector<Audio>& takes) {
  const std::lock_guard lock(mutex_);
  Reporter silent;
  const std::optional<CommandTemplates> templates =
      WithCommand(TaughtCommands(), name, takes, silent);
  const std::string path = folder_ / kTaughtCommandsFile;
  templates ? WriteFileAtomically(path, templates->Bytes(), Access::kOwnerOnly) : RemoveFile(path);
}

LastLearning Home::ReadLastLearning() const {
  LastLearning last;
  ReadOrSetAside(kLearningFile, [&](const std::string& path) { last = LastLearning::Load(path); });
  return last;
}

void Home::ChangeLastLearning(const std::function<void(LastLearning&)>& change) {
  const std::lock_guard lock(mutex_);
  LastLearning last = ReadLastLearning();
  change(last);
  last.Save(folder_ / kLearningFile);
}

std::string Home::Token() {
  const std::lock_guard lock(mutex_);
  const std::string path = folder_ / kTokenFile;
  if (FirstLineOf(path).empty()) WriteFileAtomically(path, NewToken() + '\n', Access::kOwnerOnly);
  return FirstLineOf(path);
}

std::string Home::Key() {
  const std::lock_guard lock(mutex_);
  if (KeyIfAny().empty())
    WriteFileAtomically(folder_ / kKeyFile, NewPersonsKey() + '\n', Access::kOwnerOnly);
  return KeyIfAny();
}

std::string Home::KeyIfAny() const { return FirstLineOf(folder_ / kKeyFile); }

bool Home::IsEmpty() const {
  return given_profile_.empty() && OwnFiles().empty() && KeyIfAny().empty() && Takes().empty() &&
         takes_.List(Place::kBin).empty() && takes_.Untyped().empty();
}

std::vector<fs::path> Home::DamagedFiles() const { return FilesThat(folder_, IsSetAside); }

std::vector<fs::path> Home::OwnFiles() const {
  std::vector<fs::path> files = FilesThat(folder_, [](const fs::path& file) {
    return IsRecordName(file.filename()) || IsSetAside(file);
  });
  for (fs::path& profile : ProfilesIn(folder_)) files.push_back(std::move(profile));
  return files;
}

void Home::DeleteEverything() {
  const std::lock_guard lock(mutex_);
  for (const fs::path& file : OwnFiles()) RemoveFile(file);
  takes_.Erase(Place::kRecordings);
  EmptyBin();
  for (const StoredTake& take : takes_.Untyped()) RemoveFile(take.audio.path);
  RemoveTrainingStates();
  RemoveFile(folder_ / kKeyFile);
  // Last, so that whoever is told of a failure can try again.
  RemoveFile(folder_ / kTokenFile);
}

}  // namespace meant::serve
