#pragma once

#include <string>
#include <vector>

namespace meant::cli {

/// Replaces this process with one of the programs that hold the network code, such as
/// "meant-fetch". The PATH is not searched. Throws Error if it is not installed or cannot be run.
[[noreturn]] void HandOver(const std::string& program, std::vector<std::string> arguments);

}  // namespace meant::cli
