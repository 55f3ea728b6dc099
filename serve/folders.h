// Folders that hold a person's data.
#pragma once

#include <filesystem>
#include <vector>

#include "meant/base/files.h"

namespace meant::serve {

/// For its owner alone, if it is not there. Throws Error.
void MakePrivateFolder(const std::filesystem::path& folder);

/// In order of name, and none if the folder is not there. Links to folders are not followed.
std::vector<std::filesystem::path> FilesIn(const std::filesystem::path& folder);
std::vector<std::filesystem::path> FilesInAndBelow(const std::filesystem::path& folder);

/// By their names alone. A folder is inside itself.
bool IsInside(const std::filesystem::path& path, const std::filesystem::path& folder);

/// What WriteFileAtomically leaves if it is killed.
bool IsDraft(const std::filesystem::path& file);

/// If it is there. Throws Error.
void RemoveFile(const std::filesystem::path& file);
/// Within one disk. Throws Error.
void RenameFile(const std::filesystem::path& file, const std::filesystem::path& to);

}  // namespace meant::serve
