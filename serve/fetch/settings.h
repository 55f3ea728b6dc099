#pragma once

#include <string>

namespace meant::fetch {

/// How to reach the hub. Proxies are not here: libcurl reads their variables itself.
struct Settings {
  std::string endpoint = "https://huggingface.co";
  /// Goes to the endpoint alone, never to where it redirects, and only once that has refused us.
  std::string token;
  bool offline = false;
  /// Both empty for the system's certificates.
  std::string certificate_file;
  std::string certificate_folder;
  /// How long a server may keep silent when it is asked about a file, and when it sends one.
  int query_seconds = 10;
  int download_seconds = 30;
  /// How often in a row a failure that may pass is tried again. The pause doubles each time.
  int retries = 4;
  double first_pause_seconds = 0.5;

  /// By the variables that huggingface_hub and curl honour. Throws InputError for a bad token.
  static Settings FromEnvironment();
};

/// Whether the variable is 1, on, yes or true, in any case.
bool IsSwitchedOn(const char* variable);

}  // namespace meant::fetch
