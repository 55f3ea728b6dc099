// Folders that hold a person's data.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "meant/base/files.h"

namespace meant::serve {

/// For its owner alone, if it is not there. Throws Error.
void MakePrivateFolder(const std::filesystem::path& folder);

/// In order of name, and none if the folder is not there. Links to folders are not followed.
std::vector<std::filesystem::path> FilesIn(const std::filesystem::path& folder);
std::vector<std::filesystem::path> FilesInAndBelow(const std::filesystem::path& folder);

/// The time in UTC, to the millisecond, for a name that sorts by it: "20270102-030405-001".
std::string Timestamp();
/// The name with a 0 for each digit.
std::string PatternOf(std::string name);

/// By their names alone. A folder is inside itself.
bool IsInside(const std::filesystem::path& path, const std::filesystem::path& folder);

/// What WriteFileAtomically leaves if it is killed.
bool IsDraft(const std::filesystem::path& file);

/// If it is there. Throws Error.
void RemoveFile(const std::filesystem::path& file);
/// Within one disk. Throws Error.
void RenameFile(const std::filesystem::path& file, const std::filesystem::path& to);

}  // namespace meant::serve
