#include "take_store.h"

#include <algorithm>

#include "folders.h"
#include "meant/base/text.h"
#include "meant/corpus/data_dir.h"
#include "net/refusal.h"

namespace meant::serve {
namespace {

namespace fs = std::filesystem;

constexpr const char* kConfirmedMark = "-said";

bool IsNamedByUs(const fs::path& file) {
  const std::string pattern = PatternOf(file.stem()), plain = "take-00000000-000000-000";
  return pattern == plain || pattern == plain + kConfirmedMark;
}

std::string WavOf(const Audio& audio) {
  constexpr int kTakeRate = 16000;
  return FormatWav(Resample(audio, std::min(audio.sample_rate, kTakeRate)));
}

/// "file" of "file:line".
fs::path FileOfOrigin(const std::string& origin) {
  const std::size_t colon = origin.rfind(':');
  return colon != std::string::npos && IsDigits(origin.substr(colon + 1)) ? origin.substr(0, colon)
                                                                          : origin;
}

StoredTake Describe(const Recording& recording, const fs::path& folder) {
  StoredTake take{recording.id, Join(recording.words, " "), recording.audio,
                  FileOfOrigin(recording.origin)};
  const fs::path audio = take.audio.path;
  std::error_code ignored;
  take.is_fixed =
      !IsAmong(ExtensionOf(take.transcript.native()), ".txt .lab .textgrid") ||
      take.transcript.parent_path() != audio.parent_path() ||
      !IsInside(fs::canonical(audio.parent_path(), ignored), fs::canonical(folder, ignored));
  // A recording's own id changes when another folder gains a file of its name.
  if (!take.is_fixed)
    take.id = ToUtf8(ToCodePoints(audio.lexically_relative(folder).replace_extension().native()));
  return take;
}

std::vector<StoredTake> TakesIn(const fs::path& folder) {
  std::vector<Recording> recordings;
  Reporter silent;
  Faults skipped;
  // A folder with no recordings yet is no fault here.
  FaultOf([&] {
    recordings = ReadDataDirectory(folder, {/*need_transcripts=*/true}, silent, &skipped);
  });
  return MapEach(recordings, [&](const Recording& each) { return Describe(each, folder); });
}

const StoredTake* WithId(const std::vector<StoredTake>& takes, const std::string& id) {
  const auto found =
      std::find_if(takes.begin(), takes.end(), [&](auto& take) { return take.id == id; });
  return found == takes.end() ? nullptr : &*found;
}

bool Holds(const StoredTake& take, const std::string& wav, const std::string& text) {
  std::error_code ignored;
  return fs::file_size(take.audio.path, ignored) == wav.size() &&
         SplitWords(take.text) == SplitWords(text) && ReadFile(take.audio.path) == wav;
}

/// A take is listed once its sound is there, so that comes last.
void WriteTake(const fs::path& transcript, std::string_view text, const fs::path& audio,
               std::string_view sound) {
  WriteFileAtomically(transcript, text, Access::kOwnerOnly);
  try {
    WriteFileAtomically(audio, sound, Access::kOwnerOnly);
  } catch (const Error&) {
    RemoveFile(transcript);
    throw;
  }
}

}  // namespace

bool StoredTake::is_confirmed() const { return IsNamedByUs(id) && EndsWith(id, kConfirmedMark); }

std::string StoredTake::file() const { return fs::absolute(audio.path).lexically_normal(); }

TakeStore::TakeStore(const fs::path& home)
    : recordings_(home / "recordings"),
      bin_(home / "deleted-takes"),
      untyped_(home / "untyped-takes") {}

std::vector<StoredTake> TakeStore::List(Place place) const {
  std::vector<StoredTake> recorded = TakesIn(recordings_), deleted;
  if (place == Place::kRecordings) return recorded;
  // A move that was cut short leaves a take in both.
  for (StoredTake& take : TakesIn(bin_)) {
    if (WithId(recorded, take.id) == nullptr) deleted.push_back(std::move(take));
  }
  return deleted;
}

StoredTake TakeStore::Find(const std::string& id) const {
  for (const fs::path& place : {recordings_, bin_}) {
    const std::vector<StoredTake> takes = TakesIn(place);
    if (const StoredTake* take = WithId(takes, id)) return *take;
  }
  const std::vector<StoredTake> untyped = Untyped();
  if (const StoredTake* take = WithId(untyped, id)) return *take;
  throw Refusal(kNotFound, "that recording is no longer there");
}

std::string TakeStore::Add(const Audio& audio, const std::string& text, Place place,
                           bool is_confirmed) {
  const fs::path& here = folder(place);
  if (Exists(here / "wav.scp"))
    throw Refusal(kConflict, (here / "wav.scp").string() + " would hide a new recording; move it");
  const std::string wav = WavOf(audio);
  for (const Place each : {Place::kRecordings, Place::kBin}) {
    for (const StoredTake& take : List(each)) {
      if (!Holds(take, wav, text)) continue;
      if (place == Place::kRecordings && each == Place::kBin) Move(take.id, place);
      return take.id;
    }
  }
  MakePrivateFolder(here);
  std::string id;
  while (id.empty() || Exists(recordings_ / (id + ".txt")) || Exists(bin_ / (id + ".txt")))
    id = "take-" + Timestamp() + (is_confirmed ? kConfirmedMark : "");
  WriteTake(here / (id + ".txt"), text + '\n', here / (id + ".wav"), wav);
  return id;
}

void TakeStore::Retype(const std::string& id, const std::string& text) {
  const StoredTake take = Find(id);
  if (take.is_fixed || !IsAmong(ExtensionOf(take.transcript.native()), ".txt .lab"))
    throw Refusal(kConflict, "its text is in " + take.transcript.string() + "; edit it there");
  WriteFileAtomically(take.transcript, text + '\n', Access::kOwnerOnly);
}

std::vector<StoredTake> TakeStore::Untyped() const {
  std::vector<StoredTake> takes;
  for (const fs::path& file : FilesIn(untyped_)) {
    if (file.extension() == ".wav" && IsNamedByUs(file))
      takes.push_back({file.stem(), "", AudioSource(file), {}});
  }
  return takes;
}

std::string TakeStore::AddUntyped(const Audio& audio) {
  const std::string wav = WavOf(audio);
  for (const StoredTake& take : Untyped()) {
    if (Holds(take, wav, "")) return take.id;
  }
  MakePrivateFolder(untyped_);
  std::string id;
  while (id.empty() || Exists(untyped_ / (id + ".wav"))) id = "take-" + Timestamp();
  WriteFileAtomically(untyped_ / (id + ".wav"), wav, Access::kOwnerOnly);
  return id;
}

/// By copying, since the recordings may be a link to another disk.
void TakeStore::Move(const std::string& id, Place to) {
  const StoredTake take = Find(id);
  if (take.transcript.empty()) throw Refusal(kConflict, "that recording has no words yet");
  if (IsInside(take.transcript, folder(to))) return;
  if (take.is_fixed) {
    throw Refusal(kConflict,
                  take.audio.path + " is only listed or linked among the recordings, so it stays");
  }
  const auto moved = [&](const fs::path& file) {
    return folder(to) / file.lexically_relative(to == Place::kBin ? recordings_ : bin_);
  };
  if (to == Place::kRecordings && Exists(moved(take.audio.path)))
    throw Refusal(kConflict, moved(take.audio.path).string() + " is in its way; move that file");
  MakePrivateFolder(folder(to));
  WriteTake(moved(take.transcript), ReadFile(take.transcript), moved(take.audio.path),
            ReadFile(take.audio.path));
  RemoveFile(take.audio.path);
  RemoveFile(take.transcript);
}

void TakeStore::Erase(Place place) {
  for (const StoredTake& take : TakesIn(folder(place))) {
    if (take.is_fixed) continue;
    RemoveFile(take.audio.path);
    RemoveFile(take.transcript);
  }
  for (const fs::path& file : FilesIn(folder(place))) {
    if (IsNamedByUs(file)) RemoveFile(file);
  }
}

}  // namespace meant::serve
