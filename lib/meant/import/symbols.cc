#include "meant/import/symbols.h"

#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/import/json_files.h"

namespace meant {
namespace {

Symbols ReadTable(TextReader& in) {
  Symbols symbols;
  while (in.Next()) {
    const std::optional<int> number = ParseInt(in.fields().back());
    if (in.fields().size() > 2 || !number || *number < 0) in.Fail("expected a name and its number");
    if (!symbols.emplace(*number, in.fields().size() == 2 ? in.fields()[0] : " ").second) {
      in.Fail("number " + std::to_string(*number) + " has a symbol already");
    }
  }
  return symbols;
}

/// SentencePiece puts a score after each token.
Symbols ReadList(TextReader& in) {
  Symbols symbols;
  while (in.Next()) {
    const int blank_lines = in.line_number() - 1 - Size(symbols);
    if (blank_lines > 1) in.Fail("a list of tokens may have one blank line, for the space");
    if (blank_lines == 1) symbols.emplace(Size(symbols), " ");
    symbols.emplace(Size(symbols), in.fields()[0]);
  }
  return symbols;
}

}  // namespace

Symbols ReadSymbols(const std::string& path) {
  TextReader in(path);
  if (!in.Next()) throw InputError(path, "there is no symbol");
  const std::string first(in.line());
  int lines = 0;
  int numbered = 0;
  std::string last;
  for (in.Rewind(); in.Next(); ++lines) {
    numbered += in.fields().size() > 1 && IsDigits(in.fields().back()) ? 1 : 0;
    last = in.line();
  }
  in.Rewind();
  const bool is_json = (first[0] == '{' && last.back() == '}') ||
                       (last.back() == ']' && (first == "[" || StartsWith(first, "[\"")));
  if (is_json) return ReadJsonSymbols(in);
  return 2 * numbered > lines ? ReadTable(in) : ReadList(in);
}

}  // namespace meant
