// CSV and its relatives, with commas, semicolons, tabs or bars between the cells.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meant/base/text_reader.h"

namespace meant {

struct Spreadsheet {
  struct Row {
    /// "" past the last.
    std::string_view operator[](int column) const;

    /// Trimmed, and out of their quotes.
    std::vector<std::string> cells;
    /// "file:line".
    std::string origin;
    /// Before it was split.
    std::string typed{};
  };

  /// From the start, less any title. The separator is the first that gives most rows as many cells
  /// as the first row. With none, there is one column.
  static Spreadsheet Read(TextReader& in);

  int columns() const;
  /// The one whose first cell is the earliest of `names`, which has spaces between them. Case does
  /// not count, and a space in the cell is a _.
  std::optional<int> ColumnNamed(std::string_view names) const;
  /// The cell. In the last column it runs on, since separators that were typed there with no quotes
  /// around them are text.
  std::string Text(const Row& row, int column) const;
  /// Under the first row, whether it has numbers, dates or times, and no letters.
  bool IsNumeric(int column) const;
  /// For a table with no heading that tells: the one that has words, or else the last. Throws
  /// InputError if several have.
  int OnlyColumnOfWords(int except = -1) const;

  std::vector<Row> rows;
  char separator = '\0';
};

/// What people call a column of recordings, and one of sentences.
constexpr const char* kFileColumns =
    "file_name filename file path audio audio_filepath audio_path audio_file wav_filename wav";
constexpr const char* kTextColumns =
    "normalized_text normalized_transcription transcription transcriptions transcript transcripts "
    "sentence sentences text phrase phrases prompt prompts utterance message messages words";

}  // namespace meant
