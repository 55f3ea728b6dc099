#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace meant {

/// The one reader of every text format. It gives a file's non-blank lines in the clean form of
/// base/encoding.h, however they were packed, encoded or ended. A file may hold 2 GiB once it is
/// unpacked, and a line 16 MiB.
///
///   for (TextReader in(path); in.Next();) {
///     if (in.fields().size() != 2) in.Fail("expected an utterance id and a speaker");
///   }
class TextReader {
 public:
  /// Throws InputError if the file cannot be read, or is not text.
  explicit TextReader(const std::string& path);
  /// Reads `bytes` as if they were the file `name`.
  TextReader(std::string bytes, std::string name);
  TextReader(const TextReader&) = delete;
  TextReader& operator=(const TextReader&) = delete;

  /// Moves to the next line that is not blank, and ends the life of all views of the last one.
  /// Throws InputError for a line that is too long, having passed it.
  bool Next();
  /// Goes back to before the first line. Works on a pipe too.
  void Rewind();

  /// The line, split at spaces and tabs. Never empty after a successful Next.
  const std::vector<std::string_view>& fields() const { return fields_; }
  /// The line from the start of a field to the end of the last, or "" if there is no such field.
  std::string_view From(std::size_t field) const;
  std::string_view line() const { return From(0); }
  /// With the spaces and tabs at its ends, which in a spreadsheet stand for empty cells.
  std::string_view untrimmed_line() const { return untrimmed_; }
  /// A field that must be there and be a number. `what` is for the message, as in "a start time".
  double Number(std::size_t field, const char* what) const;

  const std::string& path() const { return path_; }
  /// The bytes of text in the whole file.
  std::size_t size() const { return text_.size(); }
  int line_number() const { return line_number_; }
  /// "file:line".
  std::string Where() const;
  /// Throws an InputError about this line.
  [[noreturn]] void Fail(const std::string& cause) const;

 private:
  /// Fills `fields_`, and tells whether the line is all printable ASCII.
  bool Split(std::string_view line);

  std::string path_;
  std::string text_;
  std::size_t next_ = 0;
  /// The first line feed at or after `next_`, or the text's size.
  std::size_t line_feed_ = 0;
  int line_number_ = 0;
  std::string cleaned_;
  std::string_view untrimmed_;
  std::vector<std::string_view> fields_;
};

}  // namespace meant
