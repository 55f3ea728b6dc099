#pragma once

#include <filesystem>

namespace meant::serve {

/// Makes a home in an empty folder from a zip archive that ExportOf gave. Of anything else in the
/// archive it takes nothing. Throws Refusal, which says why it is no such archive.
void ImportHome(const std::filesystem::path& zip, const std::filesystem::path& folder);

}  // namespace meant::serve
