#include "model_download.h"

#include <filesystem>
#include <utility>

#include "cache_writer.h"
#include "meant/base/files.h"
#include "meant/pretrained/hub/families.h"
#include "meant/pretrained/model_folder.h"
#include "meant/pretrained/weights_hash.h"

namespace meant::fetch {
namespace {

namespace fs = std::filesystem;

/// With no hub to ask, the weights can still be held against the names of their blobs.
void CheckWeights(const std::string& folder) {
  for (const std::string& path : WeightPaths(folder)) {
    if (Digest().AddFile(path).Finish() == WeightsHash({path})) continue;
    throw InputError(path, "is damaged; fetch the model again once the hub can be reached");
  }
}

}  // namespace

ModelDownload::ModelDownload(const std::string& name, const std::string& revision,
                             Settings settings, Watcher& watcher)
    : folder_(name),
      revision_(CheckedRevision(revision)),
      settings_(std::move(settings)),
      watcher_(watcher),
      hub_(folder_.repository(), settings_, watcher) {
  const bool have_copy = folder_.Has(revision_);
  if (settings_.offline) {
    if (have_copy) return;
    throw Error(repository() + " is not on this computer, and HF_HUB_OFFLINE forbids a download");
  }
  // Someone who has a copy is not kept waiting for a hub that is down.
  const int retries = std::exchange(settings_.retries, have_copy ? 0 : settings_.retries);
  try {
    ListFiles();
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    if (!have_copy) throw;
    files_.clear();
    watcher_.Note(error.what() + std::string("; using the copy on this computer"));
  }
  settings_.retries = retries;
}

void ModelDownload::ListFiles() {
  if (!List(kConfigFile)) {
    throw InputError(repository(), "there is no such model or revision, or it has no config.json");
  }
  const JsonDocument config(ReadAhead(files_.back()), PathIn(repository(), kConfigFile));
  const Family& family = FamilyOf(config.root());
  family.check_config(config.root());
  List(family.settings_file);
  if (!List(kTokeniserFile)) {
    if (!List(kVocabularyFile) || !List(kMergesFile)) {
      throw InputError(repository(), "has neither tokenizer.json nor vocab.json and merges.txt");
    }
    List(kAddedTokensFile);
  }
  if (List(kWeightsFile)) return;
  if (!List(kShardIndexFile)) {
    throw InputError(repository(), "has no weights in safetensors, the only format that is read");
  }
  const JsonDocument index(ReadAhead(files_.back()), PathIn(repository(), kShardIndexFile));
  for (const std::string& shard : ShardNames(index.root())) {
    if (!List(shard)) throw InputError(repository(), "lacks " + shard + ", which its index names");
  }
}

bool ModelDownload::List(const std::string& name) {
  const auto file = hub_.Describe(files_.empty() ? revision_ : files_.front().commit, name);
  if (file) files_.push_back(*file);
  return file.has_value();
}

std::string ModelDownload::ReadAhead(const RemoteFile& file) {
  if (static_cast<std::size_t>(file.size) > JsonDocument::kLargest) {
    throw InputError(repository(), file.name + " is far too large, at " + SizeText(file.size));
  }
  if (const std::string path = SnapshotPath(folder_, file); HoldsFile(path, file)) {
    return ReadFile(path);
  }
  std::string text;
  hub_.Download(file, 0, [&](std::int64_t offset, std::string_view bytes) {
    text.erase(offset).append(bytes);
  });
  if (file.StartDigest().Add(text).Finish() != file.hash) {
    throw Error(file.name + ": what arrived has the wrong hash");
  }
  return text;
}

std::int64_t ModelDownload::missing_bytes() const {
  std::int64_t sum = 0;
  for (const RemoteFile& file : files_) sum += BytesMissing(folder_, file);
  return sum;
}

void ModelDownload::RequireRoom() const {
  std::error_code error;
  fs::path nearest = fs::absolute(folder_.Blob(""), error);
  while (!IsFolder(nearest) && nearest.has_relative_path()) nearest = nearest.parent_path();
  const std::uintmax_t room = fs::space(nearest, error).available;
  if (error || room >= static_cast<std::uintmax_t>(missing_bytes())) return;
  throw Error(HubCache() + ": " + repository() + " needs " + SizeText(missing_bytes()) +
              ", but only " + SizeText(static_cast<std::int64_t>(room)) +
              " are free; make room, or set HF_HOME to a folder on another disk");
}

void ModelDownload::StoreFiles() {
  RequireRoom();
  std::int64_t total = 0;
  for (const RemoteFile& file : files_) total += file.size;
  std::int64_t done = 0;
  for (const RemoteFile& file : files_) {
    watcher_.Wait(0);
    StoreFile(folder_, file, hub_, watcher_,
              [&](std::int64_t stored) { watcher_.Progress(done + stored, total); });
    done += file.size;
  }
  watcher_.Progress(total, total);
}

PretrainedModel ModelDownload::Run() {
  if (!files_.empty()) StoreFiles();
  const std::optional<PretrainedModel> model =
      folder_.Find(files_.empty() ? revision_ : files_.front().commit);
  if (!model) throw Error(repository() + " was removed from the cache during the download");
  if (files_.empty()) CheckWeights(model->folder);
  FamilyOf(model->folder).check_folder(model->folder);
  // Last of all, so that until now the revision has still meant an older copy that works.
  if (folder_.CommitOf(revision_) != model->revision) {
    WriteFileAtomically(folder_.Ref(revision_), model->revision);
  }
  if (revision_ == model->revision) Pin(model->revision);
  return *model;
}

void ModelDownload::Pin(const std::string& commit) const {
  try {
    if (!IsFile(folder_.Pin(commit))) WriteFileAtomically(folder_.Pin(commit), commit);
  } catch (const Error& error) {
    // A cache that is complete need not be writable.
    watcher_.Note(error.what() + std::string("; `hf cache prune` may delete this revision"));
  }
}

}  // namespace meant::fetch
