// HTML and inline SVG in which text cannot become markup.
#pragma once

#include <string>
#include <utility>
#include <vector>

namespace meant {

/// The name is trusted; the value is escaped.
struct Attribute {
  Attribute(const char* key, std::string text) : name(key), value(std::move(text)) {}
  /// A coordinate, to a tenth.
  Attribute(const char* key, double number);

  const char* name;
  std::string value;
};

/// A piece of a page. Any string converts to one by being escaped, and only Element adds elements.
class Html {
 public:
  Html() = default;
  Html(const std::string& text);                       // NOLINT(google-explicit-constructor)
  Html(const char* text) : Html(std::string(text)) {}  // NOLINT(google-explicit-constructor)

  Html& operator+=(const Html& more) {
    markup_ += more.markup_;
    return *this;
  }
  friend Html operator+(Html left, const Html& right) { return std::move(left += right); }
  const std::string& markup() const { return markup_; }

 private:
  friend Html Element(const char* name, const std::vector<Attribute>& attributes,
                      const Html& content);
  std::string markup_;
};

Html Element(const char* name, const std::vector<Attribute>& attributes, const Html& content = {});
inline Html Tag(const char* name, const Html& content) { return Element(name, {}, content); }
/// An element of one of the style sheet's classes.
inline Html Tag(const char* name, const char* style, const Html& content) {
  return Element(name, {{"class", style}}, content);
}

/// A picture that scales to its place. `description` is for those who cannot see it.
Html Svg(double width, double height, const std::string& description, const Html& content);
/// A whole file that holds one picture. `more` is added to the attributes of its root.
std::string SvgFile(const std::string& view_box, const Attribute& more, const std::string& title,
                    const Html& content);
Html SvgRect(double x, double y, double width, double height, std::vector<Attribute> paint);
/// `anchor` is "start", "middle" or "end". `y` is the middle of the letters.
Html SvgText(double x, double y, const char* anchor, const Html& text);
/// The same, reading upwards.
Html SvgUprightText(double x, double y, const char* anchor, const Html& text);
Html SvgLine(double x1, double y1, double x2, double y2, const char* style);

/// A whole document, styled for screens, phones and paper. It loads nothing and runs nothing.
/// `more_style` and `language` are trusted.
std::string Page(const std::string& title, const Html& body, const char* more_style = "",
                 const std::string& language = "en");

}  // namespace meant
