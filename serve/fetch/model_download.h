// Downloads a pretrained model into Hugging Face's cache, for `meant fetch` and the speaker's page.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "hub_client.h"
#include "meant/pretrained/hub/cache.h"

namespace meant::fetch {

///   ModelDownload download("whisper-small", "", Settings::FromEnvironment(), watcher);
///   if (UserAgreesTo(download.missing_bytes())) Use(download.Run());
class ModelDownload {
 public:
  /// Asks the hub which files there are, and writes nothing. Offline, or if the hub fails, a copy
  /// in the cache will do. Throws Error if there is none, or if the model is not one that
  /// can be read. `watcher` must outlive the download.
  ModelDownload(const std::string& name, const std::string& revision, Settings settings,
                Watcher& watcher);
  ModelDownload(const ModelDownload&) = delete;
  ModelDownload& operator=(const ModelDownload&) = delete;

  const std::string& repository() const { return folder_.repository(); }
  std::int64_t missing_bytes() const;

  /// Returns a model that opens and whose hashes have been checked. Throws Error or Cancelled, and
  /// then keeps what has arrived for the next time.
  PretrainedModel Run();

 private:
  void ListFiles();
  /// Lists a file of the commit that the first one has fixed, if it is there.
  bool List(const std::string& name);
  /// A small file that says what else to download.
  std::string ReadAhead(const RemoteFile& file);
  void RequireRoom() const;
  void StoreFiles();
  void Pin(const std::string& commit) const;

  RepositoryFolder folder_;
  std::string revision_;
  Settings settings_;
  Watcher& watcher_;
  HubClient hub_;
  /// Empty if the copy in the cache has to do. The weights come last, so that a snapshot that has
  /// them also has the files that are optional.
  std::vector<RemoteFile> files_;
};

}  // namespace meant::fetch
