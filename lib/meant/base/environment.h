#pragma once

#include <string>

namespace meant {

/// The value of an environment variable, or "" if it is not set.
std::string Variable(const char* name);

/// $HOME, or else the account's home folder, or "" if there is none.
std::string HomeFolder();

/// Where the user's programs keep what they can make again: $XDG_CACHE_HOME, or ~/.cache.
/// It need not exist or be writable.
std::string UserCacheFolder();
/// Where they keep what they cannot: $XDG_DATA_HOME, or ~/.local/share.
std::string UserDataFolder();

}  // namespace meant
