// The body of a POST in multipart/form-data (RFC 7578).
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace meant::serve {

/// Its views are of the body, which must outlive it.
class Form {
 public:
  /// Throws Refusal.
  Form(std::string_view content_type, std::string_view body);

  std::vector<std::string_view> All(std::string_view name) const;
  /// The last of that name. Throws Refusal if there is none.
  std::string_view Required(const std::string& name) const;
  /// The same as text, or `otherwise`.
  std::string Text(const std::string& name, const std::string& otherwise = "") const;
  /// All of that name, as text.
  std::vector<std::string> Texts(const std::string& name) const;

 private:
  struct Field {
    std::string name;
    std::string_view value;
  };

  void AddPart(std::string_view part);

  std::vector<Field> fields_;
};

}  // namespace meant::serve
