#include "cache_writer.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <utility>

#include "meant/base/files.h"
#include "meant/pretrained/model_folder.h"

namespace meant::fetch {
namespace {

namespace fs = std::filesystem;

void Check(bool succeeded, const std::string& path) {
  if (!succeeded) throw Error(path + ": cannot write: " + SystemMessage(errno));
}

void MakeFolderFor(const std::string& path) {
  std::error_code error;
  fs::create_directories(fs::path(path).parent_path(), error);
  if (error) throw Error(path + ": cannot write: " + SystemMessage(error.value()));
}

/// -1 if there is no such file.
std::int64_t SizeOf(const std::string& path) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  return error ? -1 : static_cast<std::int64_t>(size);
}

std::string DraftOf(const std::string& blob) { return blob + ".incomplete"; }

Descriptor OpenOrMake(const std::string& path, int flags) {
  MakeFolderFor(path);
  Descriptor file(open(path.c_str(), flags | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666));
  Check(static_cast<bool>(file), path);
  return file;
}

/// The lock ends with the descriptor, and so with the process, however that ends.
Descriptor Lock(const std::string& path, const std::string& name, Watcher& watcher) {
  constexpr double kPollSeconds = 0.1;
  for (bool told = false;; watcher.Wait(kPollSeconds)) {
    Descriptor lock = OpenOrMake(path, O_RDWR);
    if (flock(lock.get(), LOCK_EX | LOCK_NB) == 0) {
      // Some versions of Python's filelock remove the file as they let go of it.
      struct stat status {};
      if (fstat(lock.get(), &status) != 0 || status.st_nlink > 0) return lock;
    } else if (errno != EWOULDBLOCK) {
      throw Error(path + ": cannot lock: " + SystemMessage(errno) +
                  "; set HF_HUB_CACHE to a folder on another disk");
    } else if (!std::exchange(told, true)) {
      watcher.Note("waiting for another program that is downloading " + name);
    }
  }
}

/// Goes on from the end of the draft, if there is one. Returns whether the hash is right.
bool CompleteDraft(const std::string& path, const RemoteFile& file, HubClient& hub,
                   const std::function<void(std::int64_t)>& progress) {
  const Descriptor draft = OpenOrMake(path, O_WRONLY | O_APPEND);
  const auto first = static_cast<std::int64_t>(SizeOnDisk(draft));
  if (first > file.size) return false;
  hub.Download(file, first, [&](std::int64_t offset, std::string_view bytes) {
    if (offset == 0) Check(ftruncate(draft.get(), 0) == 0, path);
    WriteAll(draft, bytes, path);
    progress(offset + static_cast<std::int64_t>(bytes.size()));
  });
  Check(fsync(draft.get()) == 0, path);
  return HoldsFile(path, file);
}

void DownloadBlob(const std::string& blob, const RemoteFile& file, HubClient& hub, Watcher& watcher,
                  const std::function<void(std::int64_t)>& progress) {
  const std::string draft = DraftOf(blob);
  for (bool resumed = SizeOf(draft) > 0; !CompleteDraft(draft, file, hub, progress);
       resumed = false) {
    Check(unlink(draft.c_str()) == 0, draft);
    if (!resumed) throw Error(file.name + ": what arrived has the wrong hash, and was thrown away");
    watcher.Note("the part of " + file.name + " from before was damaged; starting again");
  }
  Check(std::rename(draft.c_str(), blob.c_str()) == 0, blob);
}

void Link(const std::string& blob, const std::string& path) {
  MakeFolderFor(path);
  const std::string target = "../../blobs/" + fs::path(blob).filename().string();
  if (symlink(target.c_str(), path.c_str()) == 0) return;
  // On a file system with no links, such as FAT, the snapshot holds the file itself.
  Check(errno == EPERM || errno == EOPNOTSUPP || errno == ENOSYS, path);
  Check(std::rename(blob.c_str(), path.c_str()) == 0, path);
}

}  // namespace

std::string SnapshotPath(const RepositoryFolder& folder, const RemoteFile& file) {
  return PathIn(folder.Snapshot(file.commit), file.name);
}

bool HoldsFile(const std::string& path, const RemoteFile& file) {
  return SizeOf(path) == file.size && file.StartDigest().AddFile(path).Finish() == file.hash;
}

std::int64_t BytesMissing(const RepositoryFolder& folder, const RemoteFile& file) {
  const std::string blob = folder.Blob(file.hash);
  if (SizeOf(SnapshotPath(folder, file)) == file.size || SizeOf(blob) == file.size) return 0;
  const std::int64_t begun = SizeOf(DraftOf(blob));
  return begun < 0 || begun > file.size ? file.size : file.size - begun;
}

void StoreFile(const RepositoryFolder& folder, const RemoteFile& file, HubClient& hub,
               Watcher& watcher, const std::function<void(std::int64_t)>& progress) {
  const std::string path = SnapshotPath(folder, file);
  const std::string blob = folder.Blob(file.hash);
  // First with no lock, so that a cache that is complete need not be writable.
  if (HoldsFile(path, file)) return;
  const Descriptor lock = Lock(folder.Lock(file.hash), file.name, watcher);
  if (HoldsFile(path, file)) return;

  Check(unlink(path.c_str()) == 0 || errno == ENOENT, path);
  if (!HoldsFile(blob, file)) {
    if (unlink(blob.c_str()) == 0) watcher.Note(file.name + " was damaged; downloading it again");
    DownloadBlob(blob, file, hub, watcher, progress);
  }
  Link(blob, path);
}

}  // namespace meant::fetch
