// The certificate that the server makes for itself when it is given none.
#pragma once

#include <filesystem>
#include <string>

#include "net/certificate.h"

namespace meant::serve {

/// It is signed by an authority of its own, since that is what a tablet can be told to trust. The
/// authority's key is never stored, so trusting it lets nobody pose as another site.
struct OwnCertificate {
  /// The one in `folder`; or a new one, if that is missing, damaged, about to expire or not for
  /// `host`. A new one is for this computer's other names and addresses too. Throws Error.
  static OwnCertificate In(const std::filesystem::path& folder, const std::string& host);

  Certificate certificate;
  /// The file, in PEM, that a device is to trust.
  std::string authority_path;
  /// Its SHA-256, as a device shows it.
  std::string fingerprint;
  bool is_new = false;
};

}  // namespace meant::serve
