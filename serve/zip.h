#pragma once

#include <string>
#include <vector>

#include "net/http.h"

namespace meant::serve {

/// Sends a zip archive of those files of the folder, under a folder called `title`. Throws Error.
void SendZip(const std::string& folder, const std::vector<std::string>& files,
             const std::string& title, const HttpReply::Send& send);

}  // namespace meant::serve
