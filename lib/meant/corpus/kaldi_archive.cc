#include "meant/corpus/kaldi_archive.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "meant/base/encoding.h"
#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/corpus/data_dir.h"
#include "meant/corpus/htk_features.h"
#include "meant/corpus/listed_files.h"

namespace meant {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kLongestId = 4096;

void ReadBinaryArchive(ByteStream& in, const MatrixCallback& callback) {
  while (!in.Peek(1).empty()) {
    if (in.Peek(1).find_first_of(" \t\r\n") == 0) {
      in.Take(1);
      continue;
    }
    std::string id(Trim(CleanLine(in.TakeThrough(' ', kLongestId))));
    callback({std::move(id), ReadKaldiMatrix(in)});
  }
}

/// "3:5" is the three indices from 3. "" and ":" are all `size` of them.
std::pair<int, int> ParseRange(std::string_view text, int size, int slack, const TextReader& in) {
  if (text.empty() || text == ":") return {0, size};
  const std::size_t colon = text.find(':');
  const int first = ParseInt(text.substr(0, colon)).value_or(-1);
  const int last = ParseInt(text.substr(colon + 1)).value_or(-1);
  if (colon == std::string_view::npos || first < 0 || first > last || first >= size ||
      last - slack >= size) {
    in.Fail(fmt::format("the range {} is not within 0:{}", Quoted(text), size - 1));
  }
  return {first, std::min(last, size - 1) + 1 - first};
}

/// `ranges` is "rows" or "rows,columns".
Matrix Part(const Matrix& whole, std::string_view ranges, const TextReader& in) {
  // Rows that were worked out from times may run past the last whole frame.
  constexpr int kSlackRows = 3;
  const std::size_t comma = ranges.find(',');
  const auto [top, rows] = ParseRange(ranges.substr(0, comma), whole.rows(), kSlackRows, in);
  const auto [left, cols] = ParseRange(
      comma == std::string_view::npos ? "" : ranges.substr(comma + 1), whole.cols(), 0, in);
  return whole.Block(top, left, rows, cols);
}

/// Follows lines of the form "id file", "id file:offset" and "id file:offset[ranges]"; or, as in
/// HTK, "file" or "name=file[first,last]".
class ScriptFollower {
 public:
  NamedMatrix Read(const TextReader& in) {
    std::string_view place = in.From(1);
    if (place.empty() || in.line()[0] == '"') return ReadAsHtk(in);
    if (place.back() == '|') in.Fail("this entry is a shell command; run it, and list its output");
    std::string_view ranges;
    if (const std::size_t open = place.rfind('['); place.back() == ']' && open != place.npos) {
      ranges = place.substr(open + 1, place.size() - open - 2);
      place = place.substr(0, open);
    }
    std::int64_t offset = 0;
    const std::size_t colon = place.rfind(':');
    if (colon != place.npos && IsDigits(place.substr(colon + 1))) {
      offset = ParseExactly<std::int64_t>(place.substr(colon + 1)).value_or(-1);
      if (offset < 0) in.Fail("the offset is too large");
      place = place.substr(0, colon);
    }
    return {std::string(in.fields()[0]), Part(ReadAt(place, offset, in), ranges, in)};
  }

 private:
  NamedMatrix ReadAsHtk(const TextReader& in) {
    std::string file = ReplaceAll(in.line(), "\"", ""), name, frames;
    if (!Exists(FindListedFile(file, in.path()))) {
      if (const std::size_t open = file.rfind('['); EndsWith(file, "]") && open != file.npos) {
        frames = ReplaceAll(file.substr(open + 1, file.size() - open - 2), ",", ":");
        file.erase(open);
      }
      if (const std::size_t equals = file.find('='); equals != file.npos) {
        name = file.substr(0, equals);
        file.erase(0, equals + 1);
      }
    }
    Matrix matrix = Part(ReadAt(file, 0, in), frames, in);
    return {RecordingFromFile(name.empty() ? archive_->path() : name).id, std::move(matrix)};
  }

  Matrix ReadAt(std::string_view file, std::int64_t offset, const TextReader& in) {
    try {
      if (!archive_ || file != typed_) {
        typed_ = file;
        archive_.emplace(FindListedFile(typed_, in.path()));
      }
      archive_->Seek(offset);
      const bool is_htk = offset == 0 && StartsHtkFeatures(*archive_);
      return is_htk ? ReadHtkFeatures(*archive_) : ReadKaldiMatrix(*archive_);
    } catch (const InputError& error) {
      in.Fail(error.what());
    }
  }

  std::string typed_;
  std::optional<ByteStream> archive_;
};

}  // namespace

bool StartsBinaryArchive(ByteStream& in) {
  const std::string_view start = in.Peek(kLongestId);
  const std::size_t space = start.find_first_of(" \0"sv);
  return space != std::string_view::npos && StartsWith(start.substr(space), " \0B"sv);
}

std::string KaldiTablePath(const std::string& specifier) {
  std::string path = specifier;
  const std::size_t colon = path.find(':');
  const std::string options = "," + path.substr(0, colon) + ",";
  if (colon != std::string::npos &&
      (options.find(",ark,") != std::string::npos || options.find(",scp,") != std::string::npos)) {
    path.erase(0, colon + 1);
  }
  if (EndsWith(path, "|")) {
    throw InputError(path, "is a shell command; pipe its output in, and give - as the file");
  }
  return path == "-" ? "/dev/stdin" : path;
}

void ForEachKaldiMatrix(ByteStream& in, const MatrixCallback& callback) {
  if (StartsBinaryArchive(in)) return ReadBinaryArchive(in, callback);
  ScriptFollower script;
  for (TextReader text(TakeText(in), in.path()); text.Next();) {
    if (StartsWith(text.From(1), "[")) {
      callback({std::string(text.fields()[0]), ReadKaldiMatrix(text, 1)});
    } else {
      callback(script.Read(text));
    }
  }
}

std::string FormatArchiveEntry(const std::string& id, const Matrix& matrix, KaldiForm form) {
  return id + ' ' + EncodeKaldiMatrix(matrix, form);
}

std::string FormatScriptLine(const std::string& id, const std::string& archive,
                             std::int64_t entry_offset) {
  return fmt::format("{} {}:{}\n", id, archive, entry_offset + id.size() + 1);
}

}  // namespace meant
