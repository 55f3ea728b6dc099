#include "meant/pretrained/weights_hash.h"

#include <sys/stat.h>

#include <cerrno>
#include <ctime>
#include <filesystem>
#include <optional>

#include "meant/base/digest.h"
#include "meant/base/environment.h"
#include "meant/base/error.h"
#include "meant/base/files.h"

namespace meant {
namespace {

namespace fs = std::filesystem;

std::optional<std::string> BlobName(const std::string& path) {
  std::error_code error;
  const fs::path target = fs::read_symlink(path, error);
  const std::string name = target.filename();
  if (target.parent_path() != "../../blobs" || !IsHash(name, kSha256Digits)) return std::nullopt;
  return name;
}

struct stat StatusOf(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) {
    throw InputError(path, "cannot read: " + SystemMessage(errno));
  }
  return status;
}

/// The time of the last change of status is part of it, since no program can set that back.
std::string StampOf(const struct stat& status) {
  const auto digits = [](auto... numbers) { return ((std::to_string(numbers) + " ") + ...); };
  return Digest()
      .Add(digits(status.st_ino, status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec,
                  status.st_ctim.tv_sec, status.st_ctim.tv_nsec))
      .Finish();
}

std::string FileHash(const std::string& path) {
  if (const auto name = BlobName(path)) return *name;
  const struct stat status = StatusOf(path);
  const std::string note = UserCacheFolder() + "/meant/hashes/" + StampOf(status);
  try {
    if (std::string hash = ReadFile(note); IsHash(hash, kSha256Digits)) return hash;
  } catch (const InputError&) {
    // It has not been hashed before.
  }
  // Within one tick of the file system's clock, a file could change again and keep its stamp.
  constexpr int kCoarsestTickSeconds = 2;
  const bool settled = std::time(nullptr) - status.st_mtim.tv_sec > kCoarsestTickSeconds;
  std::string hash = Digest().AddFile(path).Finish();
  try {
    if (settled) WriteFileAtomically(note, hash);
  } catch (const Error&) {
    // A cache that cannot be written costs only time.
  }
  return hash;
}

}  // namespace

std::string WeightsFingerprint(const std::vector<std::string>& paths) {
  Digest digest;
  for (const std::string& path : paths) digest.Add(StampOf(StatusOf(path)));
  return digest.Finish();
}

std::string WeightsHash(const std::vector<std::string>& paths) {
  if (paths.size() == 1) return FileHash(paths.front());
  Digest digest;
  for (const std::string& path : paths) digest.Add(FileHash(path));
  return digest.Finish();
}

}  // namespace meant
