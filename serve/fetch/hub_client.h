// The part of Hugging Face's protocol that tells of a repository's files and sends them.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "http_client.h"
#include "meant/base/digest.h"

namespace meant::fetch {

/// The commit and the hash are plain hexadecimal, whatever the server said, and so safe in paths.
struct RemoteFile {
  std::string name;
  std::string commit;
  /// SHA-256, or for a small file Git's SHA-1.
  std::string hash;
  std::int64_t size = 0;

  /// Given the file's bytes, it comes to `hash`.
  Digest StartDigest() const;
};

/// Failures that may pass are tried again, as the settings say, before they are thrown.
class HubClient {
 public:
  /// Takes bytes and where they belong: after the last ones, or at 0 if the server starts afresh.
  using Writer = std::function<void(std::int64_t offset, std::string_view bytes)>;

  /// `settings` and `watcher` must outlive the client.
  HubClient(std::string repository, const Settings& settings, Watcher& watcher);

  /// Nothing if the revision has no such file.
  std::optional<RemoteFile> Describe(const std::string& revision, const std::string& name);
  /// Sends the file from `first` to its end, and never more. The hash is the caller's to check.
  void Download(const RemoteFile& file, std::int64_t first, const Writer& write);

 private:
  std::string AddressOf(const std::string& revision, const std::string& name) const;
  /// `attempt` calls its argument when it has got further than ever before.
  void Persist(const std::function<void(const std::function<void()>& advanced)>& attempt);
  /// A public model is asked for with no token, since the hub refuses a stale one even for those.
  Reply WithTokenIfDenied(const std::function<Reply()>& ask);
  void RequireSuccess(const Reply& reply, const std::string& revision) const;

  std::string repository_;
  const Settings& settings_;
  Watcher& watcher_;
  HttpClient http_;
};

}  // namespace meant::fetch
