// What has been dictated into another program's window, so that it can be taken back or changed.
#pragma once

#include <string>
#include <vector>

#include "meant/dictation/keyboard.h"

namespace meant {

/// It cannot see the window, so it erases only what it has typed itself, and lately, in the same
/// window. A method that returns false has done nothing, since there was nothing to do it to.
class TypedMessage {
 public:
  /// `keyboard` must outlive it.
  explicit TypedMessage(Keyboard& keyboard) : keyboard_(keyboard) {}

  /// Call it before each of the others. After a long while the cursor may be anywhere.
  void Resume(double seconds);
  /// What has been typed stays as it is.
  void Forget();

  /// `wordings` are the sentence and its alternatives.
  void AddSentence(std::vector<std::string> wordings, bool starts_with_name);
  /// Punctuation, in place of that which ends the last sentence; or line breaks.
  void AddMark(const std::string& mark);
  /// Another wording for the last sentence, counted from 1.
  bool Pick(int number);
  bool Scratch();
  /// Back to the last line break. Enter may have sent what stood before that.
  bool Clear();
  bool Undo();
  /// The sentences that this has not given before; or if there are none, the last.
  std::string TakeUnsaid();

 private:
  struct Part {
    /// Of a mark there is one.
    std::vector<std::string> wordings;
    bool is_mark = false;
    bool starts_with_name = false;
    int picked = 0;
    bool is_said = false;
  };
  using Parts = std::vector<Part>;

  static std::u32string Render(const Parts& parts);
  void Change(Parts parts);
  void Retype(Parts parts);

  Keyboard& keyboard_;
  Parts parts_;
  std::vector<Parts> earlier_;
  /// Those that were typed just before the parts.
  int line_breaks_ = 0;
  std::string window_;
  double last_seconds_ = 0;
};

}  // namespace meant
