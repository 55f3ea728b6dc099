// Kaldi's tables of matrices: archives, which hold them, and scripts, which say where they are.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "meant/base/matrix.h"
#include "meant/corpus/kaldi_matrix.h"

namespace meant {

struct NamedMatrix {
  std::string id;
  Matrix matrix;
};

using MatrixCallback = std::function<void(NamedMatrix)>;

/// Reads an archive of any form, or a script, judging by content. A binary archive may be of any
/// size. Commands are never run. A script may list HTK files too.
/// Throws InputError, perhaps after some calls.
void ForEachKaldiMatrix(ByteStream& in, const MatrixCallback& callback);

bool StartsBinaryArchive(ByteStream& in);

/// The file that a name in Kaldi's style stands for, as "ark:-" or "scp,p:feats.scp". Other names
/// come back as they are.
std::string KaldiTablePath(const std::string& specifier);

/// One entry. Entries are simply joined to make an archive.
std::string FormatArchiveEntry(const std::string& id, const Matrix& matrix, KaldiForm form);

/// The line of a script for the entry that starts at `entry_offset` in `archive`.
std::string FormatScriptLine(const std::string& id, const std::string& archive,
                             std::int64_t entry_offset);

}  // namespace meant
