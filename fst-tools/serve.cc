#include <cstdlib>

#include "hand_over.h"
#include "inputs.h"
#include "meant/base/environment.h"
#include "meant/base/text.h"
#include "meant/base/threads.h"

namespace meant::cli {
namespace {

void CheckPort(const std::string& flag, const std::string& text) {
  if (!text.empty() && !ParseExactly<std::uint16_t>(text))
    throw UsageError("--" + flag + " takes a number from 0 to 65535");
}

/// Other accounts can read a command line, but not an environment.
void PassSecret(const std::string& flag, const std::string& given, const char* variable) {
  if (!given.empty()) setenv(variable, given.c_str(), /*replace=*/1);
  if (!Every(Variable(variable), [](char c) { return c > ' ' && c <= '~'; }))
    throw UsageError("--" + flag + " may hold only the letters, digits and signs of ASCII");
}

std::string Setting(const std::string& name, bool is_on) { return name + (is_on ? "=yes" : "="); }

int RunServe(Flags& flags, Reporter& /*reporter*/) {
  std::string profile, home, host = "127.0.0.1", port, wyoming_port, token, api_key, certificate,
                             key, pretrained, person, language, prompts;
  int idle = 300;
  bool plain_http = false, any_account = false, asks_to_wait = false, waits = true;
  flags.Optional("profile", "PROFILE", &profile, "start from this profile, which is never changed")
      .Optional("home", "DIR", &home,
                "for recordings and what is learnt (default: ~/.local/share/meant)")
      .Optional("pretrained", "auto|NAME|DIR[,...]|none", &pretrained,
                "the pretrained models (default: $MEANT_PRETRAINED, or auto)")
      .Optional("language", "CODE", &language,
                "of anybody who has not recorded yet, such as es or pt-BR (default: English)")
      .Optional("prompts", "FILE", &prompts,
                "sentences for the page to ask for, one on each line, in that language")
      .Optional("person", "NAME", &person,
                "whose profile a program gets, unless it has a person's key (default: the first)")
      .Optional("idle", "SECONDS", &idle,
                "how long nobody must have spoken before it learns by itself")
      .Optional("host", "ADDRESS", &host,
                "where to listen; any but loopback gets HTTPS and a token")
      .Optional("port", "N", &port, "(default: 8427, or any if that is taken)")
      .Optional("token", "TEXT", &token,
                "what clients must give (default: $MEANT_TOKEN; or one is made, if one is needed)")
      .Optional("api-key", "TEXT", &api_key,
                "the same for /v1 alone, which cannot export or delete (default: $MEANT_API_KEY)")
      .Optional("certificate", "PEM", &certificate,
                "for HTTPS (default: none on loopback, and elsewhere one is made)")
      .Optional("key", "PEM", &key, "the certificate's key, if it is in another file")
      .Switch("plain-http", &plain_http, "encrypt nothing, even off loopback")
      .Optional("wyoming-port", "N", &wyoming_port,
                "also serve Home Assistant, with no login and no encryption")
      .Switch("wyoming-any-account", &any_account, "on loopback, let other accounts use Wyoming")
      .Switch("wyoming-waits", &asks_to_wait,
              "tell Home Assistant when the speaker has finished (the default)")
      .SwitchOff("no-wyoming-waits", &waits, "leave that to Home Assistant")
      .Parse();
  if (idle < 0) throw UsageError("--idle takes a number of seconds");
  CheckPort("port", port);
  CheckPort("wyoming-port", wyoming_port);
  if ((asks_to_wait || !waits || any_account) && wyoming_port.empty())
    throw UsageError("Wyoming's flags need --wyoming-port");
  if (asks_to_wait && !waits) throw UsageError("give --wyoming-waits or its opposite, not both");
  if (!key.empty() && certificate.empty()) throw UsageError("--key needs --certificate");
  if (plain_http && !certificate.empty()) throw UsageError("--plain-http takes no --certificate");
  PassSecret("token", token, "MEANT_TOKEN");
  PassSecret("api-key", api_key, "MEANT_API_KEY");
  if (const std::string chosen = Variable("MEANT_API_KEY");
      !chosen.empty() && chosen == Variable("MEANT_TOKEN")) {
    throw UsageError("the API key must differ from the token, or it could export and delete");
  }
  HandOver(
      "meant-serve",
      {"profile=" + profile, "home=" + (home.empty() ? UserDataFolder() + "/meant" : home),
       "pretrained=" + (pretrained.empty() ? Variable(kPretrainedVariable) : pretrained),
       "language=" + language, "prompts=" + prompts, "person=" + person,
       "idle=" + std::to_string(idle), "host=" + host, "port=" + port, "certificate=" + certificate,
       "key=" + (key.empty() ? certificate : key), "wyoming-port=" + wyoming_port,
       Setting("plain-http", plain_http), Setting("wyoming-waits", waits),
       Setting("wyoming-any-account", any_account), "jobs=" + std::to_string(Jobs())});
}

const Registration kServeCommand(
    {"serve", Command::Group::kMainJob,
     "Print the address of a page to record, learn and speak on; serve other programs too",
     "[--profile PROFILE] [--home DIR] [--person NAME] [--host ADDRESS] [--port N] [--wyoming-port "
     "N]",
     "meant serve --profile speaker.profile --wyoming-port 10300", RunServe});

}  // namespace
}  // namespace meant::cli
