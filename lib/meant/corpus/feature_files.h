// Features in Kaldi's files or in HTK's, behind one reader and one writer.
#pragma once

#include <optional>
#include <string>

#include "meant/base/files.h"
#include "meant/corpus/kaldi_archive.h"

namespace meant {

/// Reads what ForEachKaldiMatrix does; or a file of one matrix, HTK's or Kaldi's, whose id is the
/// file's stem. `path` may be in Kaldi's style. Throws InputError, also if the file is empty.
void ForEachFeatureMatrix(const std::string& path, const MatrixCallback& callback);

struct FeatureFormat {
  /// None for HTK.
  std::optional<KaldiForm> kaldi = KaldiForm::kText;
  bool htk_compressed = false;
};

class FeatureWriter {
 public:
  /// `out` is a Kaldi archive, or a folder for HTK files. If `script` is not empty, that file gets
  /// a line for each matrix: its id and place for Kaldi, and its file for HTK.
  FeatureWriter(const FeatureFormat& format, const std::string& out, const std::string& script);

  /// May be called from any thread. Throws InputError if the format cannot hold the matrix.
  std::string Encode(const std::string& id, const Matrix& matrix) const;
  void Write(const std::string& id, const std::string& encoded);
  /// Until then, an older archive and script stay as they were.
  void Commit();

 private:
  FeatureFormat format_;
  /// Absolute, so that the script works from any folder.
  std::string out_;
  OutputFolder folder_;
  std::optional<OutputFile> archive_;
  std::optional<OutputFile> script_;
};

}  // namespace meant
