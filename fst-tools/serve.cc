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

int RunServe(Flags& flags, Reporter& /*reporter*/) {
  std::string profile, home, host = "127.0.0.1", port, wyoming_port, token, certificate, key,
                             pretrained;
  bool waits = false;
  flags.Optional("profile", "PROFILE", &profile, "start from this profile, which is never changed")
      .Optional("home", "DIR", &home,
                "for recordings and what is learnt (default: ~/.local/share/meant)")
      .Optional("pretrained", "NAME|DIR|none", &pretrained,
                "the Whisper model (default: $MEANT_PRETRAINED, the profile's, or whisper-small)")
      .Optional("host", "ADDRESS", &host, "where to listen; any but loopback needs a token")
      .Optional("port", "N", &port, "(default: 8427, or any if that is taken)")
      .Optional("token", "TEXT", &token,
                "what clients must give (default: $MEANT_TOKEN; or one is made, if one is needed)")
      .Optional("certificate", "PEM", &certificate,
                "speak HTTPS, which a tablet's microphone needs")
      .Optional("key", "PEM", &key, "the certificate's key, if it is in another file")
      .Optional("wyoming-port", "N", &wyoming_port, "also serve Home Assistant, with no login")
      .Switch("wyoming-waits", &waits, "tell Home Assistant when the speaker has finished")
      .Parse();
  CheckPort("port", port);
  CheckPort("wyoming-port", wyoming_port);
  if (waits && wyoming_port.empty()) throw UsageError("--wyoming-waits needs --wyoming-port");
  if (!key.empty() && certificate.empty()) throw UsageError("--key needs --certificate");
  // Other accounts can read a command line, but not an environment.
  if (!token.empty()) setenv("MEANT_TOKEN", token.c_str(), /*replace=*/1);
  if (!Every(Variable("MEANT_TOKEN"), [](char c) { return c > ' ' && c <= '~'; }))
    throw UsageError("a token may hold only the letters, digits and signs of ASCII");
  HandOver("meant-serve",
           {"profile=" + profile, "home=" + (home.empty() ? UserDataFolder() + "/meant" : home),
            "pretrained=" + (pretrained.empty() ? Variable(kPretrainedVariable) : pretrained),
            "host=" + host, "port=" + port, "certificate=" + certificate,
            "key=" + (key.empty() ? certificate : key), "wyoming-port=" + wyoming_port,
            waits ? "wyoming-waits=yes" : "wyoming-waits=", "jobs=" + std::to_string(Jobs())});
}

const Registration kServeCommand(
    {"serve", Command::Group::kMainJob,
     "Print the address of a page to record, learn and speak on; serve other programs too",
     "[--profile PROFILE] [--home DIR] [--host ADDRESS] [--port N] [--wyoming-port N]",
     "meant serve --profile speaker.profile --wyoming-port 10300", RunServe});

}  // namespace
}  // namespace meant::cli
