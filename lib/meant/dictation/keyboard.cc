#include "meant/dictation/keyboard.h"

#include <fmt/core.h>

#include <algorithm>

#include "meant/base/environment.h"
#include "meant/base/error.h"
#include "meant/base/process.h"
#include "meant/base/text.h"

namespace meant {
namespace {

using Arguments = std::vector<std::string>;

class NotInstalled : public Error {
 public:
  using Error::Error;
};

/// Returns what it printed. Text goes on standard input where the tool allows, since other accounts
/// can read a command line.
std::string RunTool(const Arguments& arguments, const std::string& input = "") {
  ChildProcess tool(arguments, FileInMemory(input, "the text"));
  if (!tool.started()) throw NotInstalled(arguments[0] + " is not installed");
  std::string output = ReadFile(PathOf(tool.output()));
  if (!tool.Wait()) throw Error("cannot type: " + tool.LastMessage());
  return output;
}

const char* KeysymOf(Keyboard::Key key) {
  return key == Keyboard::Key::kEnter ? "Return" : "BackSpace";
}

Arguments Repeating(Arguments start, const Arguments& each, int times) {
  for (int n = 0; n < times; ++n) start.insert(start.end(), each.begin(), each.end());
  return start;
}

/// For X11. A modifier that is held, or stuck by Sticky Keys, would make shortcuts of the letters.
struct Xdotool final : Keyboard {
  Xdotool() { RunTool({"xdotool", "getmouselocation"}); }

  /// A letter that the layout lacks is lent a key only while that is pressed, so a busy window
  /// would miss a quick press. A capital would also come out small, unless Shift is asked for.
  void Type(const std::string& text) override {
    const std::u32string letters = ToCodePoints(text);
    const auto is_plain = [](char32_t c) { return c < 0x80; };
    for (auto first = letters.begin(), end = first; first != letters.end(); first = end) {
      end = std::find_if(first, letters.end(),
                         [&](char32_t c) { return is_plain(c) != is_plain(*first); });
      if (is_plain(*first)) {
        RunTool({"xdotool", "type", "--clearmodifiers", "--file", "-"},
                ToUtf8(std::u32string(first, end)));
        continue;
      }
      std::string script = "key --clearmodifiers --delay 80";
      for (const char32_t c : std::u32string(first, end)) {
        const std::string letter = ToUtf8({&c, 1});
        script += fmt::format(" {}U{:04X}", ToLower(letter) == letter ? "" : "shift+",
                              static_cast<unsigned>(c));
      }
      RunTool({"xdotool", "-"}, script + '\n');
    }
  }
  void Press(Key key, int times) override {
    RunTool(Repeating({"xdotool", "key", "--clearmodifiers"}, {KeysymOf(key)}, times));
  }
  std::string Window() override {
    ChildProcess tool({"xdotool", "getwindowfocus", "-f"}, Descriptor());
    return ReadFile(PathOf(tool.output()));
  }
};

/// Wayland tells no program which window has the focus.
struct WaylandKeyboard : Keyboard {
  std::string Window() override { return ""; }
};

/// For compositors with a virtual keyboard, such as Sway and Hyprland. A window needs a moment to
/// take up each new keyboard.
struct Wtype final : WaylandKeyboard {
  Wtype() { RunTool({"wtype", "-"}); }

  void Type(const std::string& text) override { RunTool({"wtype", "-s", "50", "-"}, text); }
  void Press(Key key, int times) override {
    RunTool(Repeating({"wtype", "-s", "50"}, {"-k", KeysymOf(key)}, times));
  }
};

/// For GNOME and KDE, through their portal.
struct Eitype final : WaylandKeyboard {
  Eitype() { RunTool({"eitype", "--version"}); }

  void Type(const std::string& text) override { RunTool({"eitype", "--", text}); }
  void Press(Key key, int times) override {
    RunTool(Repeating({"eitype"}, {"-k", ToLower(KeysymOf(key))}, times));
  }
};

/// For any desktop, through the kernel. It must be told the layout.
struct Dotool final : WaylandKeyboard {
  Dotool() { RunTool({"dotool"}); }

  void Type(const std::string& text) override { RunTool({"dotool"}, "type " + text + '\n'); }
  void Press(Key key, int times) override {
    RunTool(
        {"dotool"},
        Join(Repeating({}, {key == Key::kEnter ? "key enter\n" : "key backspace\n"}, times), ""));
  }
};

std::unique_ptr<Keyboard> KeyboardOf(const std::string& tool) {
  if (tool == "xdotool") return std::make_unique<Xdotool>();
  if (tool == "wtype") return std::make_unique<Wtype>();
  if (tool == "eitype") return std::make_unique<Eitype>();
  return std::make_unique<Dotool>();
}

}  // namespace

std::vector<std::string> TypingTools() { return {"xdotool", "wtype", "eitype", "dotool"}; }

std::unique_ptr<Keyboard> OpenKeyboard(const std::string& tool) {
  if (!tool.empty()) return KeyboardOf(tool);
  const bool is_wayland = !Variable("WAYLAND_DISPLAY").empty();
  if (!is_wayland && Variable("DISPLAY").empty())
    throw Error(
        "there is no desktop to type on, since neither $DISPLAY nor $WAYLAND_DISPLAY is set");
  std::string failures;
  // Under Wayland, xdotool would reach only some windows, and say nothing of the others.
  for (const std::string& each :
       is_wayland ? Arguments{"wtype", "eitype", "dotool"} : Arguments{"xdotool"}) {
    try {
      return KeyboardOf(each);
    } catch (const NotInstalled&) {
      continue;
    } catch (const Error& error) {
      failures += " (" + each + ' ' + error.what() + ')';
    }
  }
  throw Error((is_wayland ? "typing under Wayland needs wtype on Sway, Hyprland and the like (apt "
                            "install wtype), or eitype or dotool on GNOME and KDE"
                          : "typing under X11 needs xdotool (apt install xdotool)") +
              failures);
}

}  // namespace meant
