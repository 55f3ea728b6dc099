#pragma once

#include <string>

namespace meant {

/// The file that a line of the file `list` names: beside the list, or else from the working
/// directory. The name may be in quotes, have backslashes for slashes, start with ~/, or differ
/// from the one on disk as the text reader makes it differ. If there is no such file, the result
/// is where it should have been.
std::string FindListedFile(const std::string& typed, const std::string& list);

}  // namespace meant
