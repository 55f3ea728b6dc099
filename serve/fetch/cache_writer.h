// Puts files into Hugging Face's cache. A file gets its name only once it is whole, on the disk
// and of the right hash, so that no failure and no other writer can leave one that merely looks so.
#pragma once

#include <cstdint>
#include <functional>

#include "hub_client.h"
#include "meant/pretrained/hub/cache.h"

namespace meant::fetch {

/// Where a model's loader looks for the file.
std::string SnapshotPath(const RepositoryFolder& folder, const RemoteFile& file);

/// Whether `path` holds just that file. It reads it all.
bool HoldsFile(const std::string& path, const RemoteFile& file);

/// How much is left to download, going by sizes alone.
std::int64_t BytesMissing(const RepositoryFolder& folder, const RemoteFile& file);

/// Keeps the file if it is there and sound, and otherwise downloads what is missing of it. Waits
/// for any other program that is at it, huggingface_hub included. `progress` is given the number
/// of bytes that are on the disk.
void StoreFile(const RepositoryFolder& folder, const RemoteFile& file, HubClient& hub,
               Watcher& watcher, const std::function<void(std::int64_t)>& progress);

}  // namespace meant::fetch
