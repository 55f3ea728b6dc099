#include "meant/dictation/typed_message.h"

#include <algorithm>
#include <utility>

#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/language/written.h"

namespace meant {

void TypedMessage::Resume(double seconds) {
  constexpr double kMemorySeconds = 120;
  const std::string window = keyboard_.Window();
  if (window != window_ || seconds > last_seconds_ + kMemorySeconds) Forget();
  window_ = window;
  last_seconds_ = seconds;
}

void TypedMessage::Forget() {
  parts_.clear();
  earlier_.clear();
  line_breaks_ = 0;
}

/// Each part ends with a space, so that the next can follow whatever has been forgotten.
std::u32string TypedMessage::Render(const Parts& parts) {
  std::string text;
  for (const Part& part : parts) {
    std::string words = part.wordings[part.picked];
    if (part.is_mark) {
      text.erase(text.find_last_not_of(" .,;:?!") + 1);
    } else if (!part.starts_with_name && text.size() > 1 &&
               IsAmong(text.substr(text.size() - 2, 1), ", ; :")) {
      const std::string first = words.substr(0, words.find(' '));
      words.replace(0, first.size(), Uncapitalised(first));
    }
    text += words + ' ';
  }
  std::u32string characters = ToCodePoints(ComposeAccents(text));
  const auto is_control = [](char32_t c) { return c < U' ' || (c >= 0x7F && c < 0xA0); };
  std::replace_if(characters.begin(), characters.end(), is_control, U' ');
  return characters;
}

void TypedMessage::Retype(Parts parts) {
  const std::u32string old_text = Render(parts_), text = Render(parts);
  const auto [erased, typed] =
      std::mismatch(old_text.begin(), old_text.end(), text.begin(), text.end());
  if (erased != old_text.end())
    keyboard_.Press(Keyboard::Key::kBackspace, static_cast<int>(old_text.end() - erased));
  if (typed != text.end()) keyboard_.Type(ToUtf8(std::u32string(typed, text.end())));
  parts_ = std::move(parts);
}

void TypedMessage::Change(Parts parts) {
  constexpr int kMostUndone = 20;
  if (Size(earlier_) == kMostUndone) earlier_.erase(earlier_.begin());
  earlier_.push_back(parts_);
  Retype(std::move(parts));
}

void TypedMessage::AddSentence(std::vector<std::string> wordings, bool starts_with_name) {
  Parts parts = parts_;
  parts.push_back({std::move(wordings), /*is_mark=*/false, starts_with_name});
  Change(std::move(parts));
}

void TypedMessage::AddMark(const std::string& mark) {
  if (mark[0] == '\n') {
    if (!parts_.empty()) keyboard_.Press(Keyboard::Key::kBackspace, 1);
    Forget();
    keyboard_.Press(Keyboard::Key::kEnter, line_breaks_ = Size(mark));
    return;
  }
  Parts parts = parts_;
  parts.push_back({{mark}, /*is_mark=*/true});
  Change(std::move(parts));
}

bool TypedMessage::Pick(int number) {
  Parts parts = parts_;
  const auto last =
      std::find_if(parts.rbegin(), parts.rend(), [](const Part& part) { return !part.is_mark; });
  if (last == parts.rend() || number >= Size(last->wordings)) return false;
  last->picked = number;
  last->is_said = false;
  Change(std::move(parts));
  return true;
}

bool TypedMessage::Scratch() {
  if (!parts_.empty()) {
    Change({parts_.begin(), parts_.end() - 1});
  } else if (line_breaks_ > 0) {
    keyboard_.Press(Keyboard::Key::kBackspace, line_breaks_);
    Forget();
    // The space that the line break took.
    keyboard_.Type(" ");
  } else {
    return false;
  }
  return true;
}

bool TypedMessage::Clear() {
  if (parts_.empty()) return false;
  Change({});
  return true;
}

std::string TypedMessage::TakeUnsaid() {
  auto first =
      std::find_if(parts_.begin(), parts_.end(), [](const Part& part) { return !part.is_said; });
  while (first != parts_.begin() && (first == parts_.end() || first->is_mark)) --first;
  for (Part& part : parts_) part.is_said = true;
  return ToUtf8(Render({first, parts_.end()}));
}

bool TypedMessage::Undo() {
  if (earlier_.empty()) return parts_.empty() && Scratch();
  Retype(earlier_.back());
  earlier_.pop_back();
  return true;
}

}  // namespace meant
