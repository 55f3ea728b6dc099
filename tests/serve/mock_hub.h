#pragma once

#include <functional>
#include <map>
#include <string>

#include "serve/loopback_server.h"

namespace meant::testing {

/// Serves owner/model as Hugging Face does: a small file through a relative redirect, and weights
/// through a redirect to a store on another port. Change it only while no request is under way.
class MockHub {
 public:
  /// Given a path, the hub speaks TLS, as in LoopbackServer. The store never does.
  explicit MockHub(const std::string& certificate_path = "");

  /// Offers the files of `folder` as the commit `new_commit`.
  void Publish(const std::string& folder, const std::string& new_commit);
  /// The name of a file's blob.
  std::string HashOf(const std::string& name) const;
  Response AnswerAsHub(const Request& request) const;

  std::string commit;
  std::map<std::string, std::string> files;
  /// These may spoil an answer before it is sent.
  std::function<void(const Request&, Response&)> at_hub, at_store;
  LoopbackServer hub, store;

 private:
  Response Send(const Request& request) const;
};

}  // namespace meant::testing
