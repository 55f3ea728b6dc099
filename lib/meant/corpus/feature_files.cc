#include "meant/corpus/feature_files.h"

#include <filesystem>

#include "meant/base/error.h"
#include "meant/corpus/data_dir.h"
#include "meant/corpus/htk_features.h"

namespace meant {

void ForEachFeatureMatrix(const std::string& path, const MatrixCallback& callback) {
  ByteStream in(KaldiTablePath(path));
  if (in.Peek(1).empty()) throw InputError(in.path(), "is empty");
  const std::string id = RecordingFromFile(in.path()).id;
  if (!StartsBinaryArchive(in) && StartsHtkFeatures(in)) return callback({id, ReadHtkFeatures(in)});
  if (StartsKaldiMatrix(in.Peek(16))) return callback({id, ReadKaldiMatrix(in)});
  ForEachKaldiMatrix(in, callback);
}

FeatureWriter::FeatureWriter(const FeatureFormat& format, const std::string& out,
                             const std::string& script)
    : format_(format), out_(std::filesystem::absolute(out)), folder_(out_, ".htk") {
  if (format.kaldi) archive_.emplace(out);
  if (!script.empty()) script_.emplace(script);
}

std::string FeatureWriter::Encode(const std::string& id, const Matrix& matrix) const {
  try {
    return format_.kaldi ? FormatArchiveEntry(id, matrix, *format_.kaldi)
                         : FormatHtkFeatures(matrix, format_.htk_compressed);
  } catch (const InputError& error) {
    throw InputError(id, error.what());
  }
}

void FeatureWriter::Write(const std::string& id, const std::string& encoded) {
  if (archive_) {
    if (script_) script_->Write(FormatScriptLine(id, out_, archive_->size()));
    archive_->Write(encoded);
  } else {
    const std::string path = folder_.PathFor(id);
    WriteFileAtomically(path, encoded);
    // HTK splits a script at spaces, except inside quotes.
    if (script_) script_->Write((path.find(' ') == path.npos ? path : '"' + path + '"') + '\n');
  }
}

void FeatureWriter::Commit() {
  if (archive_) archive_->Commit();
  if (script_) script_->Commit();
}

}  // namespace meant
