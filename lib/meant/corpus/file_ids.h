// The ids of recordings that are known only by their files. They are the same in every command.
#pragma once

#include <string>
#include <vector>

namespace meant {

/// With _ for spaces and slashes.
std::string ToId(const std::string& name);

/// `ids` are the files' names. If two files in different folders have the same one, each gets the
/// folders in which they all differ in front: "monday_take1". Those with no file stay as they are.
std::vector<std::string> WithFoldersIfAlike(std::vector<std::string> ids,
                                            const std::vector<std::string>& files);

}  // namespace meant
