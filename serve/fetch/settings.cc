#include "settings.h"

#include <algorithm>
#include <cctype>

#include "meant/base/environment.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/pretrained/hub/cache.h"
#include "meant/pretrained/model_folder.h"

namespace meant::fetch {
namespace {

std::string FirstSet(std::initializer_list<const char*> variables,
                     const std::string& otherwise = "") {
  for (const char* name : variables) {
    if (std::string value = Variable(name); !value.empty()) return value;
  }
  return otherwise;
}

int Seconds(const char* variable, int otherwise) {
  constexpr int kDay = 24 * 60 * 60;
  const int seconds = ParseInt(Variable(variable)).value_or(0);
  return seconds > 0 ? std::min(seconds, kDay) : otherwise;
}

std::string FindToken() {
  if (IsSwitchedOn("HF_HUB_DISABLE_IMPLICIT_TOKEN")) return "";
  std::string source = "HF_TOKEN";
  std::string token = FirstSet({"HF_TOKEN", "HUGGING_FACE_HUB_TOKEN"});
  if (token.empty()) {
    source = FirstSet({"HF_TOKEN_PATH"}, PathIn(HubHome(), "token"));
    if (IsFile(source)) token = ReadFile(source);
  }
  constexpr const char* kSpaces = " \t\r\n";
  token.erase(token.find_last_not_of(kSpaces) + 1).erase(0, token.find_first_not_of(kSpaces));
  if (!std::all_of(token.begin(), token.end(), [](unsigned char c) { return std::isgraph(c); })) {
    throw InputError(source, "a token is one word of letters, digits and punctuation");
  }
  return token;
}

}  // namespace

bool IsSwitchedOn(const char* variable) {
  const std::string value = FoldCase(Variable(variable));
  return value == "1" || value == "on" || value == "yes" || value == "true";
}

Settings Settings::FromEnvironment() {
  Settings settings;
  settings.endpoint = FirstSet({"HF_ENDPOINT"}, settings.endpoint);
  settings.endpoint.erase(settings.endpoint.find_last_not_of('/') + 1);
  settings.offline = IsSwitchedOn("HF_HUB_OFFLINE") || IsSwitchedOn("TRANSFORMERS_OFFLINE");
  if (!settings.offline) settings.token = FindToken();
  settings.certificate_file = FirstSet({"CURL_CA_BUNDLE", "SSL_CERT_FILE", "REQUESTS_CA_BUNDLE"});
  settings.certificate_folder = Variable("SSL_CERT_DIR");
  settings.query_seconds = Seconds("HF_HUB_ETAG_TIMEOUT", settings.query_seconds);
  settings.download_seconds = Seconds("HF_HUB_DOWNLOAD_TIMEOUT", settings.download_seconds);
  return settings;
}

}  // namespace meant::fetch
