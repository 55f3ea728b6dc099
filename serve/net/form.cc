#include "net/form.h"

#include <algorithm>
#include <functional>

#include "meant/base/text.h"
#include "net/refusal.h"

namespace meant::serve {
namespace {

constexpr std::string_view kLineEnd = "\r\n";

[[noreturn]] void FailForm(const std::string& cause) {
  throw Refusal(kBadRequest, "the form is malformed: " + cause);
}

/// Takes `text` up to the next `mark`, and passes that too.
std::string_view TakeUntil(std::string_view& text, std::string_view mark) {
  const std::size_t end = std::min(text.find(mark), text.size());
  const std::string_view taken = text.substr(0, end);
  text.remove_prefix(std::min(end + mark.size(), text.size()));
  return taken;
}

/// Of a header such as `form-data; name="file"`, or "".
std::string Parameter(std::string_view header, std::string_view wanted) {
  for (TakeUntil(header, ";"); !header.empty();) {
    const std::string name = FoldCase(Trim(TakeUntil(header, "=")));
    header = Trim(header);
    const bool is_quoted = StartsWith(header, "\"");
    if (is_quoted) header.remove_prefix(1);
    const std::string_view value = TakeUntil(header, is_quoted ? "\"" : ";");
    if (name == wanted) return std::string(is_quoted ? value : Trim(value));
    if (is_quoted) TakeUntil(header, ";");
  }
  return "";
}

}  // namespace

Form::Form(std::string_view content_type, std::string_view body) {
  constexpr std::size_t kLongestBoundary = 200, kMostFields = 1000;
  const std::string boundary = Parameter(content_type, "boundary");
  if (!StartsWith(FoldCase(content_type), "multipart/form-data") || boundary.empty() ||
      boundary.size() > kLongestBoundary) {
    throw Refusal(kBadRequest, "the request must be multipart/form-data, with a boundary");
  }
  const std::string between = "\r\n--" + boundary;
  const std::boyer_moore_horspool_searcher searcher(between.begin(), between.end());
  const auto take_part = [&] {
    const std::size_t end = std::search(body.begin(), body.end(), searcher) - body.begin();
    if (end == body.size()) FailForm("it ends before its last boundary");
    const std::string_view part = body.substr(0, end);
    body.remove_prefix(end + between.size());
    return part;
  };
  if (StartsWith(body, between.substr(kLineEnd.size()))) {
    body.remove_prefix(between.size() - kLineEnd.size());
  } else {
    take_part();  // a preamble
  }
  while (!StartsWith(body, "--")) {
    if (!Trim(TakeUntil(body, kLineEnd)).empty()) FailForm("something follows a boundary");
    if (fields_.size() == kMostFields) FailForm("it has too many fields");
    AddPart(take_part());
  }
}

void Form::AddPart(std::string_view part) {
  constexpr std::size_t kLargestHeaders = 8 << 10;
  std::string_view headers = TakeUntil(part, "\r\n\r\n");
  if (headers.size() > kLargestHeaders) FailForm("a field's headers are too long");
  while (!headers.empty()) {
    std::string_view line = TakeUntil(headers, kLineEnd);
    if (FoldCase(Trim(TakeUntil(line, ":"))) == "content-disposition")
      return fields_.push_back({Parameter(line, "name"), part});
  }
  FailForm("a field has no name");
}

std::vector<std::string_view> Form::All(std::string_view name) const {
  std::vector<std::string_view> values;
  for (const Field& field : fields_) {
    if (field.name == name) values.push_back(field.value);
  }
  return values;
}

std::string_view Form::Required(const std::string& name) const {
  const std::vector<std::string_view> values = All(name);
  if (values.empty()) throw Refusal(kBadRequest, "the field " + Quoted(name) + " is missing", name);
  return values.back();
}

std::string Form::Text(const std::string& name, const std::string& otherwise) const {
  const std::vector<std::string> texts = Texts(name);
  return texts.empty() || texts.back().empty() ? otherwise : texts.back();
}

std::vector<std::string> Form::Texts(const std::string& name) const {
  constexpr std::size_t kLongest = 256 << 10;
  std::vector<std::string> texts;
  std::size_t size = 0;
  for (const std::string_view value : All(name)) {
    size += value.size();
    if (size > kLongest)
      throw Refusal(kTooLarge, "the field " + Quoted(name) + " is over the limit of 256 KiB", name);
    texts.push_back(ToUtf8(ToCodePoints(value)));
  }
  return texts;
}

}  // namespace meant::serve
