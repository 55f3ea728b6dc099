#include "meant/report/keypad_sheet.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "meant/base/text.h"
#include "meant/companions/keypad/sound_choice.h"
#include "meant/report/html.h"

namespace meant {
namespace {

constexpr double kMargin = 16;
constexpr double kHeaderWidth = 104;
constexpr double kHeaderHeight = 64;
constexpr double kTitleHeight = 64;
constexpr double kLeastGridWidth = 840;
constexpr double kLeastCellHeight = 76;
constexpr double kPadding = 10;
// Of the list in a cell that several keys share.
constexpr double kLineHeight = 26;
constexpr double kKeyWidth = 28;
constexpr double kSoundSize = 14;
/// No usual font's capitals are wider on average, for their size.
constexpr double kLetterWidth = 0.72;

std::string KeyName(char32_t key) {
  if (key == kSpaceKey) return "space";
  return key == kDeleteKey ? "delete" : ToUtf8({&key, 1});
}

std::string ExampleOfTyping(const std::string& sound) {
  static const std::map<std::string, std::string> examples{
      {"UW", "boot"}, {"OW", "boat"}, {"IY", "beet"},   {"AE", "bat"}, {"AO", "bought"},
      {"EY", "bait"}, {"AY", "bite"}, {"AA", "father"}, {"AH", "but"}};
  const auto found = examples.find(sound);
  return found == examples.end() ? "" : "as in " + found->second;
}

double TextWidth(const std::string& text, double size) {
  return kLetterWidth * size * Size(ToCodePoints(text));
}

Html Text(double x, double y, const char* anchor, double size, bool bold, const std::string& text) {
  return Element("g", {{"font-size", size}, {"font-weight", bold ? "bold" : "normal"}},
                 SvgText(x, y, anchor, text));
}

struct Box {
  double x;
  double y;
  double width;
  double height;

  Html Outline(const char* fill) const {
    return SvgRect(x, y, width, height, {{"fill", fill}, {"stroke", "#000"}});
  }
  /// As large as fits, up to `size`.
  Html Centred(double size, double drop, bool bold, const std::string& text) const {
    const double fitting = std::min(size, (width - kPadding) / std::max(TextWidth(text, 1), 1.0));
    return Text(x + width / 2, y + height / 2 + drop, "middle", fitting, bold, text);
  }
};

Html Header(const Box& box, const std::string& sound) {
  const std::string example = ExampleOfTyping(sound);
  return box.Outline("#e8e8e8") + box.Centred(26, example.empty() ? 0 : -9, true, sound) +
         box.Centred(12, 17, false, example);
}

/// The keys of one row and column, each with the sounds that follow those two.
class Cell {
 public:
  void Add(const std::string& key, const std::string& sounds) {
    entries_.push_back({key, sounds});
    key_width_ = std::max(key_width_, TextWidth(key, kSoundSize) + 6);
    if (sounds.empty()) return;
    sounds_width_ = std::max(sounds_width_, TextWidth(sounds, kSoundSize) + kPadding);
  }

  bool is_list() const { return sounds_width_ > 0; }
  double least_width() const { return is_list() ? kPadding + key_width_ + sounds_width_ : 0; }
  double Height(double width) const {
    return is_list() ? 2 * kPadding + kLineHeight * Lines(width) : 0;
  }

  Html Draw(const Box& box) const {
    Html svg = box.Outline("#fff");
    const int lines = Lines(box.width);
    for (int i = 0; i < Size(entries_); ++i) {
      const auto& [key, sounds] = entries_[i];
      const bool is_word = ToCodePoints(key).size() > 1;
      if (!is_list()) return svg + box.Centred(is_word ? 28 : 44, 0, true, key);
      const int column = i / lines;
      const double x = box.x + kPadding + column * (key_width_ + sounds_width_);
      const double y = box.y + box.height / 2 + kLineHeight * (i % lines - (lines - 1) / 2.0);
      svg += Text(x, y, "start", is_word ? kSoundSize : 22, true, key) +
             Text(x + key_width_, y, "start", kSoundSize, false, sounds);
    }
    return svg;
  }

 private:
  struct Entry {
    std::string key;
    std::string sounds;
  };

  int Lines(double width) const {
    const int columns =
        std::max(1, static_cast<int>((width - kPadding) / (key_width_ + sounds_width_)));
    return (Size(entries_) + columns - 1) / columns;
  }

  std::vector<Entry> entries_;
  double key_width_ = kKeyWidth;
  double sounds_width_ = 0;
};

Table ConfusionTable(const ConfusionCounts& counts) {
  const std::vector<std::string>& heard = counts.phones.heard.names();
  Table table{"Takes of each sound, by what they were heard as", {"sound"}};
  table.header.insert(table.header.end(), heard.begin() + kFirstSpeechPhone, heard.end());
  for (Phone intended = kFirstSpeechPhone; intended < counts.pairs.rows(); ++intended) {
    std::vector<std::string> row{counts.phones.intended.Name(intended)};
    for (Phone phone = kFirstSpeechPhone; phone < Size(heard); ++phone) {
      row.push_back(Fixed(counts.pairs(intended, phone), 0));
    }
    table.rows.push_back(std::move(row));
  }
  return table;
}

}  // namespace

std::string DrawKeypad(const Keypad& keypad) {
  const Layout& layout = keypad.layout;
  const int n = layout.num_sounds;
  BasicMatrix<Cell> cells(n, n);
  std::vector<double> widths(n, kLeastGridWidth / n);
  bool has_list = false;
  for (int key = 0; key < Size(layout.keys); ++key) {
    const Code& code = layout.codes[key];
    Cell& cell = cells(code[0], code[1]);
    cell.Add(KeyName(layout.keys[key]), Join(keypad.Names({code.begin() + 2, code.end()}), " "));
    widths[code[1]] = std::max(widths[code[1]], cell.least_width());
    has_list = has_list || cell.is_list();
  }

  const std::vector<std::string> names = keypad.Names();
  Html svg =
      Text(kMargin, kMargin + 12, "start", 20, true,
           "Make the sound of the row, then the sound of the column.") +
      Text(kMargin, kMargin + 40, "start", 16, false,
           std::string(has_list ? "Where a key has sounds beside it, make those next. " : "") +
               "Pause after every sound.");
  Box box{kMargin + kHeaderWidth, kMargin + kTitleHeight, 0, kHeaderHeight};
  for (int column = 0; column < n; ++column, box.x += box.width) {
    box.width = widths[column];
    svg += Header(box, names[column]);
  }
  for (int row = 0; row < n; ++row) {
    box = {kMargin, box.y + box.height, kHeaderWidth, kLeastCellHeight};
    for (int column = 0; column < n; ++column) {
      box.height = std::max(box.height, cells(row, column).Height(widths[column]));
    }
    svg += Header(box, names[row]);
    box.x += box.width;
    for (int column = 0; column < n; ++column, box.x += box.width) {
      box.width = widths[column];
      svg += cells(row, column).Draw(box);
    }
  }
  const Html paper = Element("rect", {{"width", "100%"}, {"height", "100%"}, {"fill", "#fff"}});
  const std::string view =
      fmt::format("0 0 {:.0f} {:.0f}", box.x + kMargin, box.y + box.height + kMargin);
  return SvgFile(view, {"role", "img"}, "A keypad of the sounds " + Join(names, ", "), paper + svg);
}

Table KeyTable(const Keypad& keypad) {
  const Layout& layout = keypad.layout;
  Table table{"", {"key", "sounds"}, 2};
  for (int key = 0; key < Size(layout.keys); ++key) {
    table.rows.push_back({KeyName(layout.keys[key]), Join(keypad.Names(layout.codes[key]), " ")});
  }
  return table;
}

std::string SummariseKeypad(const Keypad& keypad) {
  Table table = ConfusionTable(keypad.counts);
  table.header.emplace_back("told apart %");
  for (std::vector<std::string>& row : table.rows) row.emplace_back("-");
  const std::vector<double> shares = Reliabilities(keypad.counts, keypad.chosen);
  for (int i = 0; i < Size(shares); ++i) {
    table.rows[keypad.chosen[i] - kFirstSpeechPhone].back() = Fixed(100 * shares[i], 0);
  }
  const KeyStatistics statistics(keypad.layout.keys, keypad.words);
  return fmt::format("{}\nChosen sounds: {}\nSounds for an average key: {:.2f}\n", table.ToText(),
                     Join(keypad.Names(), " "),
                     SoundsPerKey(keypad.layout, statistics.frequencies));
}

Table AccuracyTable(const ConfusionCounts& counts) {
  Table table = ConfusionTable(counts);
  std::vector<std::string> all(table.header.size(), "-");
  all[0] = "all";
  table.header.insert(table.header.end(), {"takes", "right %"});
  const auto score = [](std::vector<std::string>& row, double right, double takes) {
    row.insert(row.end(), {Fixed(takes, 0), Fixed(100 * right / takes)});
  };
  double right = 0, takes = 0;
  for (Phone sound = kFirstSpeechPhone; sound < counts.pairs.rows(); ++sound) {
    score(table.rows[sound - kFirstSpeechPhone], counts.pairs(sound, sound),
          counts.RowTotal(sound));
    right += counts.pairs(sound, sound);
    takes += counts.RowTotal(sound);
  }
  score(table.rows.emplace_back(all), right, takes);
  return table;
}

}  // namespace meant
