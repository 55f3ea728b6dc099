#include "text_grids.h"

#include "meant/audio/stream.h"
#include "meant/base/files.h"

namespace meant::cli {

TextGridOutput::TextGridOutput(Flags& flags) {
  flags.Optional("out", "DIR", &folder_, "for textgrid: gets ID.TextGrid for each recording");
}

void TextGridOutput::Prepare(const std::string& format, const std::vector<Recording>& recordings) {
  recordings_ = &recordings;
  if (format != "textgrid" && !folder_.empty()) throw UsageError("--out needs --format textgrid");
  if (format == "textgrid" && folder_.empty() && recordings.size() > 1) {
    throw UsageError("a TextGrid holds one recording; give --out, a folder for them");
  }
  if (folder_.empty()) return;
  OutputFolder folder(folder_, ".TextGrid");
  for (const Recording& each : recordings)
    CheckWritable(paths_.emplace_back(folder.PathFor(each.id)));
}

std::string TextGridOutput::Put(int recording, const Tier& words, const Tier* phones) const {
  std::string text = FormatTextGrid(MeasureSeconds((*recordings_)[recording].audio), words, phones);
  if (folder_.empty()) return text;
  WriteFileAtomically(paths_[recording], text);
  return "";
}

}  // namespace meant::cli
