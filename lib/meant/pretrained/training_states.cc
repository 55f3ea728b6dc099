#include "meant/pretrained/training_states.h"

#include <filesystem>
#include <optional>
#include <set>

#include "meant/base/archive.h"
#include "meant/base/digest.h"
#include "meant/base/faults.h"
#include "meant/base/files.h"
#include "meant/base/mapped_file.h"
#include "meant/base/text.h"

namespace meant {
namespace {

constexpr const char* kStateKind = "training state";

}  // namespace

TrainingStates::TrainingStates(std::string folder, Clock::duration period)
    : folder_(std::move(folder)), period_(period) {}

void TrainingStates::Read(const std::string& key,
                          const std::function<void(BinaryReader&)>& read) const {
  if (folder_.empty()) return;
  const std::string path = folder_ + '/' + key;
  std::optional<MappedFile> file;
  std::optional<BinaryReader> in;
  FaultOf([&] {
    in = ArchiveReader(file.emplace(path).bytes(), path, kStateKind, kFormatVersion)
             .Section("state");
  });
  if (in) read(*in);
}

void TrainingStates::Keep(const std::string& key, bool is_last,
                          const std::function<void(BinaryWriter&)>& write) {
  if (folder_.empty() || Clock::now() - (is_last ? begun_ : written_) < period_) return;
  ArchiveWriter out(kStateKind, kFormatVersion);
  write(out.Section("state"));
  WriteFileAtomically(folder_ + '/' + key, out.Bytes(), Access::kOwnerOnly);
  written_ = Clock::now();
}

void TrainingStates::Remove() const {
  namespace fs = std::filesystem;
  if (!IsFolder(folder_)) return;
  std::error_code ignored;
  for (const fs::path& file : std::set<fs::path>(fs::directory_iterator(folder_, ignored), {})) {
    // A kill may have left a draft.
    if (IsHash(file.filename().native(), kSha256Digits) ||
        StartsWith(file.filename().native(), ".meant-"))
      fs::remove(file, ignored);
  }
  fs::remove(folder_, ignored);
}

}  // namespace meant
