// Finds pretrained models on disk, in Hugging Face's cache or in a folder of their own.
// Nothing here touches a network: that is `meant fetch`, in serve/.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meant/base/error.h"

namespace meant {

/// In place of a name: the HMMs alone.
constexpr const char* kNoPretrained = "none";
constexpr const char* kDefaultRevision = "main";

/// A model on disk, and what a profile remembers of it.
struct PretrainedModel {
  std::string folder;
  /// "OWNER/NAME" and a commit. Both are empty for a folder outside the cache.
  std::string repository;
  std::string revision;
  /// See WeightsHash.
  std::string hash;

  /// The repository, or else the folder.
  const std::string& name() const { return repository.empty() ? folder : repository; }
};

/// The repository of a short name that a Family knows. Any other name stays as it is.
std::string WithOwner(const std::string& name);

/// Whether `name` has the form OWNER/NAME.
bool IsRepository(std::string_view name);

/// What to ask the hub for.
struct ModelVersion {
  std::string repository;
  std::string revision;
};

/// The model is not in the cache, or only part of it is.
class NotFetchedError : public InputError {
 public:
  NotFetchedError(const std::string& repository, const std::string& revision);
  /// The `meant fetch` that gets it. The message holds it too.
  std::string command() const;

  ModelVersion model;
};

/// `name` is a folder if there is one, and otherwise a repository; see RepositoryFolder.
/// Throws NotFetchedError, or InputError for a bad name or a folder that holds no weights.
PretrainedModel FindPretrained(const std::string& name, const std::string& revision = "");

/// Finds a model that was used before: where it was, or at `place`, a name or a folder. In its own
/// repository, any revision with the same weights will do, and its own is tried first. What `place`
/// leads to may have other weights. Throws as FindPretrained does.
PretrainedModel FindAgain(const PretrainedModel& known, const std::string& place = "");

/// FindAgain if `name` is the repository of one that is `known`, and otherwise FindPretrained.
PretrainedModel FindAmong(const std::vector<PretrainedModel>& known, const std::string& name);

/// $HF_HOME, or its default.
std::string HubHome();
/// The folder of all repositories, by Hugging Face's variables.
std::string HubCache();

/// Throws InputError unless `revision` could be a branch, a tag or a commit. "" is the default one.
std::string CheckedRevision(const std::string& revision);

/// Where the cache keeps one repository, as huggingface_hub lays it out. Nothing need exist yet.
class RepositoryFolder {
 public:
  /// `name` is OWNER/NAME, or a short name that a Family knows. Throws InputError
  /// otherwise.
  explicit RepositoryFolder(const std::string& name);

  /// "OWNER/NAME".
  const std::string& repository() const { return repository_; }

  /// The file that holds the commit of a branch or a tag.
  std::string Ref(const std::string& revision) const { return path_ + "/refs/" + revision; }
  /// A ref that only keeps a commit: `hf cache prune` deletes those that no ref names.
  std::string Pin(const std::string& commit) const { return Ref("meant/" + commit); }
  /// The folder of one commit, whose files are links to blobs.
  std::string Snapshot(const std::string& commit) const { return path_ + "/snapshots/" + commit; }
  std::string Blob(const std::string& hash) const { return path_ + "/blobs/" + hash; }
  /// The file to lock while a blob is written.
  std::string Lock(const std::string& hash) const { return locks_ + "/" + hash + ".lock"; }

  /// These three take a checked revision. This one gives "" if the cache does not know it.
  std::string CommitOf(const std::string& revision) const;
  /// Whether all the model's files are there.
  bool Has(const std::string& revision) const;
  std::optional<PretrainedModel> Find(const std::string& revision) const;

 private:
  std::string repository_;
  std::string path_;
  std::string locks_;
};

}  // namespace meant
