// The files of web/, which embed.cmake builds into the program.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace meant::serve {

/// By name.
const std::map<std::string, std::string_view>& WebFiles();

}  // namespace meant::serve
