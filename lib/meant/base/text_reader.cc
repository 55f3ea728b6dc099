#include "meant/base/text_reader.h"

#include <algorithm>
#include <utility>

#include "meant/base/byte_stream.h"
#include "meant/base/encoding.h"
#include "meant/base/error.h"
#include "meant/base/limits.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"

namespace meant {
namespace {

std::string ReadText(const std::string& path) {
  ByteStream in(path);
  return TakeText(in);
}

}  // namespace

TextReader::TextReader(const std::string& path) : TextReader(ReadText(path), path) {}

TextReader::TextReader(std::string bytes, std::string name)
    : path_(std::move(name)), text_(UnpackText(std::move(bytes), path_)) {}

void TextReader::Rewind() {
  next_ = line_feed_ = 0;
  line_number_ = 0;
  fields_.clear();
}

bool TextReader::Next() {
  ThrowIfCancelled();
  const std::string_view text = text_;
  fields_.clear();
  while (fields_.empty() && next_ < text.size()) {
    if (line_feed_ <= next_) line_feed_ = std::min(text.find('\n', next_), text.size());
    std::string_view line = text.substr(next_, line_feed_ - next_);
    line = line.substr(0, line.find('\r'));
    next_ += line.size();
    next_ += StartsWith(text.substr(next_), "\r\n") ? 2 : 1;
    ++line_number_;
    if (line.size() > kLongestLine) Fail(kLongLineMessage);
    if (!Split(line)) {
      cleaned_ = CleanLine(line);
      Split(cleaned_);
    }
  }
  return !fields_.empty();
}

bool TextReader::Split(std::string_view line) {
  fields_.clear();
  untrimmed_ = line;
  bool plain = true;
  std::size_t start = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    if (c > ' ' && c <= '~') continue;
    if (c != ' ' && c != '\t') {
      plain = false;
      continue;
    }
    if (i > start) fields_.emplace_back(line.data() + start, i - start);
    start = i + 1;
  }
  if (start < line.size()) fields_.push_back(line.substr(start));
  return plain;
}

std::string_view TextReader::From(std::size_t field) const {
  if (field >= fields_.size()) return {};
  const char* start = fields_[field].data();
  return {start, fields_.back().data() - start + fields_.back().size()};
}

double TextReader::Number(std::size_t field, const char* what) const {
  if (field >= fields_.size()) Fail(std::string("the line ends where ") + what + " is expected");
  if (const auto number = ParseDouble(fields_[field])) return *number;
  // Word processors set a true minus sign, and many locales a decimal comma.
  std::u32string typed = ToCodePoints(fields_[field]);
  std::replace(typed.begin(), typed.end(), U'−', U'-');
  std::replace(typed.begin(), typed.end(), U',', U'.');
  if (const auto number = ParseDouble(ToUtf8(typed))) return *number;
  Fail(std::string("expected ") + what + ", but found " + Quoted(fields_[field]));
}

std::string TextReader::Where() const { return path_ + ":" + std::to_string(line_number_); }

void TextReader::Fail(const std::string& cause) const { throw InputError(Where(), cause); }

}  // namespace meant
