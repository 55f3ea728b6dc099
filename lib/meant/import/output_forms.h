// Which files hold a recogniser's output, and in what form.
#pragma once

#include <string>
#include <vector>

#include "meant/base/byte_stream.h"
#include "meant/base/text_reader.h"
#include "meant/import/output.h"

namespace meant {

enum class OutputForm {
  kTranscripts,
  kJson,
  kSubtitles,
  kTable,
  kSlf,
  kKaldiLattices,
  kKaldiMatrices,
  kNpy
};

/// By the first bytes, which are not consumed. A text lattice with no weights looks like
/// transcripts of numbers, and counts as a lattice only if there are symbols.
OutputForm TellForm(ByteStream& in, bool has_symbols);

/// Whether a file of plain text is one recording's words, as Whisper writes them, and so has no
/// ids.
bool IsProse(TextReader& in);

/// Recognisers leave several kinds of file side by side. These are those of the richest kind, in
/// order of name. Throws InputError if there are none.
std::vector<std::string> OutputFilesIn(const std::string& folder);

/// A file's name, with _ for spaces, and without its folder or the extensions of audio, features
/// and recognisers' output. Other dots stay, since ids may hold them.
std::string IdOfFile(const std::string& path);

/// See WithFoldersIfAlike.
void TellApartByFolders(std::vector<HypothesisList>& lists);

}  // namespace meant
