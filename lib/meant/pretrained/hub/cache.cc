#include "meant/pretrained/hub/cache.h"

#include <algorithm>
#include <filesystem>

#include "meant/base/digest.h"
#include "meant/base/environment.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/pretrained/hub/families.h"
#include "meant/pretrained/model_folder.h"
#include "meant/pretrained/weights_hash.h"

namespace meant {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kFolderPrefix = "models--";

std::string FetchCommand(const ModelVersion& model) {
  return "meant fetch " + model.repository +
         (model.revision == kDefaultRevision ? "" : " --revision " + model.revision);
}

bool HasPlainParts(std::string_view text) {
  const std::size_t slash = text.find('/');
  return IsPlainName(text.substr(0, slash)) &&
         (slash == std::string_view::npos || HasPlainParts(text.substr(slash + 1)));
}

std::string FolderVariable(const char* name) {
  const std::string folder = Variable(name);
  return folder == "~" || StartsWith(folder, "~/") ? HomeFolder() + folder.substr(1) : folder;
}

/// A snapshot that is named by its path is still known by its repository.
PretrainedModel DescribeFolder(const std::string& folder) {
  RefuseForeignFolder(folder);
  std::error_code error;
  const fs::path path = fs::canonical(folder, error);
  if (error) throw InputError(folder, "cannot read: " + SystemMessage(error.value()));
  PretrainedModel model{path, "", "", WeightsHash(WeightPaths(folder))};

  const std::string owner_and_name = path.parent_path().parent_path().filename();
  if (!StartsWith(owner_and_name, kFolderPrefix) || path.parent_path().filename() != "snapshots" ||
      !IsHash(path.filename().string(), kSha1Digits)) {
    return model;
  }
  std::string repository = owner_and_name.substr(kFolderPrefix.size());
  if (const std::size_t dashes = repository.find("--"); dashes != std::string::npos) {
    repository.replace(dashes, 2, "/");
  }
  if (!IsRepository(repository)) return model;
  return {model.folder, repository, path.filename(), model.hash};
}

}  // namespace

std::string WithOwner(const std::string& name) {
  for (const Family& family : Families()) {
    if (IsPlainName(name) && !family.repository_of(name).empty()) return family.repository_of(name);
  }
  return name;
}

bool IsRepository(std::string_view name) {
  return std::count(name.begin(), name.end(), '/') == 1 && HasPlainParts(name) &&
         name.find("--") == std::string_view::npos;
}

NotFetchedError::NotFetchedError(const std::string& repository, const std::string& revision)
    : InputError(repository + " is not on this computer; to download it, run: " +
                 FetchCommand({repository, revision})),
      model{repository, revision} {}

std::string NotFetchedError::command() const { return FetchCommand(model); }

PretrainedModel FindPretrained(const std::string& name, const std::string& revision) {
  if (IsFolder(name) || IsFile(name)) return DescribeFolder(name);
  if (name.find('/') != std::string::npos && !IsRepository(name)) {
    throw InputError(name, "there is no such folder");
  }
  const RepositoryFolder folder(name);
  if (const auto model = folder.Find(CheckedRevision(revision))) return *model;
  throw NotFetchedError(folder.repository(), CheckedRevision(revision));
}

PretrainedModel FindAgain(const PretrainedModel& known, const std::string& place) {
  if (!place.empty() && (IsFolder(place) || WithOwner(place) != known.repository))
    return FindPretrained(place);
  if (known.repository.empty()) return FindPretrained(known.folder);
  const RepositoryFolder cached(known.repository);
  const auto own = cached.Find(CheckedRevision(known.revision));
  if (own && own->hash == known.hash) return *own;
  const auto latest = cached.Find(kDefaultRevision);
  if (latest && (latest->hash == known.hash || !place.empty())) return *latest;
  throw NotFetchedError(known.repository, known.revision);
}

PretrainedModel FindAmong(const std::vector<PretrainedModel>& known, const std::string& name) {
  for (const PretrainedModel& each : known) {
    if (each.repository == WithOwner(name)) return FindAgain(each, name);
  }
  return FindPretrained(name);
}

std::string HubHome() {
  const std::string home = FolderVariable("HF_HOME");
  return home.empty() ? PathIn(UserCacheFolder(), "huggingface") : home;
}

std::string HubCache() {
  for (const char* name : {"HF_HUB_CACHE", "HUGGINGFACE_HUB_CACHE"}) {
    if (std::string folder = FolderVariable(name); !folder.empty()) return folder;
  }
  return PathIn(HubHome(), "hub");
}

std::string CheckedRevision(const std::string& revision) {
  if (revision.empty()) return kDefaultRevision;
  constexpr std::size_t kLongest = 255;
  if (revision.size() > kLongest || !HasPlainParts(revision)) {
    throw InputError(Quoted(revision) + " is not the name of a branch, a tag or a commit");
  }
  return revision;
}

RepositoryFolder::RepositoryFolder(const std::string& name) : repository_(WithOwner(name)) {
  if (!IsRepository(repository_)) {
    throw InputError(Quoted(name) + " is not a model's name, such as parakeet or OWNER/NAME");
  }
  std::string folder = std::string(kFolderPrefix) + repository_;
  folder.replace(folder.find('/'), 1, "--");
  path_ = PathIn(HubCache(), folder);
  locks_ = PathIn(HubCache(), ".locks/" + folder);
}

std::string RepositoryFolder::CommitOf(const std::string& revision) const {
  if (IsHash(revision, kSha1Digits)) return revision;
  std::string commit = IsFile(Ref(revision)) ? ReadFile(Ref(revision)) : "";
  commit.erase(commit.find_last_not_of("\r\n") + 1);
  return IsHash(commit, kSha1Digits) ? commit : "";
}

bool RepositoryFolder::Has(const std::string& revision) const {
  const std::string commit = CommitOf(revision);
  return !commit.empty() && HasModelFiles(Snapshot(commit));
}

std::optional<PretrainedModel> RepositoryFolder::Find(const std::string& revision) const {
  if (!Has(revision)) return std::nullopt;
  const std::string commit = CommitOf(revision);
  return PretrainedModel{Snapshot(commit), repository_, commit,
                         WeightsHash(WeightPaths(Snapshot(commit)))};
}

}  // namespace meant
