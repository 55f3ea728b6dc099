#include "meant/report/catalogue.h"

#include "meant/base/json_document.h"
#include "meant/hmm/default_models.h"

namespace meant {

Catalogue::Catalogue(const Locale& locale) {
  if (locale.is_english()) return;
  const JsonDocument file(CataloguePath());
  file.root()["version"].Int(kFormatVersion, kFormatVersion);
  for (const auto& [english, translations] : file.root()["texts"].Members()) {
    if (const auto text = translations.Find(locale.code())) texts_[english] = text->String();
  }
  if (!texts_.empty()) language_ = locale.code();
}

std::string Catalogue::operator()(const std::string& english, const Values& values) const {
  const auto found = texts_.find(english);
  std::string text = found == texts_.end() ? english : found->second;
  if (const std::size_t bar = text.find('|'); bar != std::string::npos)
    text = values.at("n") == "1" ? text.substr(0, bar) : text.substr(bar + 1);
  for (std::size_t open = 0; (open = text.find('{', open)) != std::string::npos;) {
    const std::size_t size = text.find('}', open) - open;
    const std::string& value = values.at(text.substr(open + 1, size - 1));
    text.replace(open, size + 1, value);
    open += value.size();
  }
  return text;
}

}  // namespace meant
