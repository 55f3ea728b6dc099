// Types into whichever window has the focus, by running the desktop's tool for that.
#pragma once

#include <memory>
#include <string>
#include <vector>

namespace meant {

/// Each method throws Error if the tool fails.
class Keyboard {
 public:
  enum class Key { kBackspace, kEnter };

  virtual ~Keyboard() = default;
  /// Text alone: it holds no control characters.
  virtual void Type(const std::string& text) = 0;
  virtual void Press(Key key, int times) = 0;
  /// It changes when the focus moves to another window, where the desktop tells of that.
  virtual std::string Window() = 0;
};

std::vector<std::string> TypingTools();

/// By the tool of that name; or with none, by the first that works on this desktop. Throws Error,
/// saying what to install.
std::unique_ptr<Keyboard> OpenKeyboard(const std::string& tool);

}  // namespace meant
