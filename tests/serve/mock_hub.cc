#include "serve/mock_hub.h"

#include <openssl/evp.h>

#include <array>
#include <filesystem>

#include "meant/base/text.h"

namespace meant::testing {
namespace {

bool IsLarge(const std::string& name) { return EndsWith(name, ".safetensors"); }

std::string NameIn(const Request& request) {
  return request.target.substr(request.target.rfind('/') + 1);
}

}  // namespace

MockHub::MockHub(const std::string& certificate_path)
    : hub([this](const Request& request) { return AnswerAsHub(request); }, certificate_path),
      store([this](const Request& request) {
        Response response = Send(request);
        if (at_store) at_store(request, response);
        return response;
      }) {}

void MockHub::Publish(const std::string& folder, const std::string& new_commit) {
  commit = new_commit;
  files.clear();
  for (const auto& file : std::filesystem::directory_iterator(folder)) {
    files[file.path().filename()] = ReadFile(file.path());
  }
}

// With OpenSSL, so that the library's own digests are held against another's.
std::string MockHub::HashOf(const std::string& name) const {
  std::string bytes = files.at(name);
  if (!IsLarge(name)) bytes = "blob " + std::to_string(bytes.size()) + '\0' + bytes;
  std::array<unsigned char, EVP_MAX_MD_SIZE> hash{};
  unsigned size = 0;
  EVP_Digest(bytes.data(), bytes.size(), hash.data(), &size,
             IsLarge(name) ? EVP_sha256() : EVP_sha1(), nullptr);
  std::string hex;
  for (unsigned i = 0; i < size; ++i) {
    hex += {"0123456789abcdef"[hash[i] >> 4], "0123456789abcdef"[hash[i] & 15]};
  }
  return hex;
}

Response MockHub::AnswerAsHub(const Request& request) const {
  const std::string name = NameIn(request);
  const auto is_at = [&](const std::string& revision) {
    return EndsWith(request.target, "/resolve/" + revision + "/" + name);
  };
  Response response;
  if (request.target.find("/resolve-cache/") != std::string::npos) {
    response = Send(request);
  } else if (request.target.find("/owner/model/") == std::string::npos) {
    response = {401, {{"X-Error-Code", "RepoNotFound"}}};
  } else if (!is_at("main") && !is_at("refs%2Fpr%2F1") && !is_at(commit)) {
    response = {404, {{"X-Error-Code", "RevisionNotFound"}}};
  } else if (files.count(name) == 0) {
    response = {404, {{"X-Error-Code", "EntryNotFound"}}};
  } else {
    response = {
        307, {{"X-Repo-Commit", commit}, {"X-Linked-Etag", '"' + HashOf(name) + '"'}}, "Moved"};
    response.headers["Location"] =
        (IsLarge(name) ? store.address() : "") + "/resolve-cache/" + name;
    if (IsLarge(name)) response.headers["X-Linked-Size"] = std::to_string(files.at(name).size());
  }
  if (at_hub) at_hub(request, response);
  return response;
}

Response MockHub::Send(const Request& request) const {
  const std::string& bytes = files.at(NameIn(request));
  if (request.headers.count("range") == 0) return {200, {{"ETag", "\"no hash\""}}, bytes};
  const std::size_t first = std::stoul(request.headers.at("range").substr(sizeof "bytes"));
  if (first >= bytes.size()) return {416};
  const std::string range = "bytes " + std::to_string(first) + "-" +
                            std::to_string(bytes.size() - 1) + "/" + std::to_string(bytes.size());
  return {206, {{"Content-Range", range}}, bytes.substr(first)};
}

}  // namespace meant::testing
