#pragma once

#include <memory>
#include <string>

struct ssl_ctx_st;

namespace meant::serve {

/// What HTTPS needs. Threads may share one.
class Certificate {
 public:
  /// Both files are PEM, and may be the same. Throws InputError.
  Certificate(const std::string& chain_path, const std::string& key_path);

  /// `host` is a name or a number.
  bool IsFor(const std::string& host) const;
  int DaysLeft() const;
  ssl_ctx_st* context() const { return context_.get(); }

 private:
  std::shared_ptr<ssl_ctx_st> context_;
};

}  // namespace meant::serve
