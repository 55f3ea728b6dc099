#pragma once

#include <stdexcept>
#include <string>

namespace meant {

/// Anything that the library refuses or fails to do. The message is fit to show to a user.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A fault in what the user brought.
class InputError : public Error {
 public:
  using Error::Error;
  /// `where` is a file, or "file:line".
  InputError(const std::string& where, const std::string& cause) : Error(where + ": " + cause) {}
};

}  // namespace meant
