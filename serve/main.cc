// What `meant serve` hands over to, so that `meant` itself links no network code.
#include <fmt/core.h>
#include <malloc.h>
#include <unistd.h>

#include <csignal>
#include <iostream>
#include <thread>

#include "meant/base/environment.h"
#include "meant/base/text.h"
#include "net/port.h"
#include "openai.h"
#include "page.h"
#include "site.h"
#include "wyoming.h"

namespace meant::serve {
namespace {

constexpr int kUsualPort = 8427;

/// `meant serve` has checked them, and gives each as NAME=VALUE.
class Settings {
 public:
  explicit Settings(const std::vector<std::string>& arguments) {
    for (const std::string& each : arguments)
      values_[each.substr(0, each.find('='))] = each.substr(each.find('=') + 1);
  }

  std::string operator[](const std::string& name) const {
    if (values_.count(name) == 0)
      throw Error("this program is a part of `meant serve`; run that instead");
    return values_.at(name);
  }

 private:
  std::map<std::string, std::string> values_;
};

struct Log final : Reporter {
  void Note(const std::string& message) override { std::cerr << "meant: " + message + '\n'; }
};

Port OpenWebPort(const std::string& host, std::optional<int> port, const Port::Options& options) {
  try {
    return {host, port.value_or(kUsualPort), options};
  } catch (const PortIsTaken&) {
    if (port) throw;
    return {host, 0, options};
  }
}

std::string PageAddress(const Guard& guard, const Address& address) {
  std::string host = address.is_any() ? HostName() : guard.host;
  if (host.find(':') != std::string::npos) host = '[' + host + ']';
  return fmt::format("{}://{}:{}/", guard.certificate != nullptr ? "https" : "http", host,
                     address.port());
}

/// A browser sends nobody what follows the #.
std::string WithToken(std::string address, const std::string& token) {
  if (!token.empty()) address += "#token=";
  for (const unsigned char c : token)
    address += std::isalnum(c) != 0 || c == '-' || c == '_' ? std::string(1, c)
                                                            : fmt::format("%{:02X}", c);
  return address;
}

[[noreturn]] void Serve(const Settings& settings, Log& log) {
  const std::string host = settings["host"];
  std::optional<Certificate> certificate;
  if (!settings["certificate"].empty())
    certificate.emplace(settings["certificate"], settings["key"]);
  Guard guard{host, false, certificate ? &*certificate : nullptr, Variable("MEANT_TOKEN")};
  unsetenv("MEANT_TOKEN");

  Port web = OpenWebPort(host, ParseInt(settings["port"]), {guard.certificate});
  std::optional<Port> wyoming;
  if (const auto port = ParseInt(settings["wyoming-port"]))
    wyoming.emplace(host, *port, Port::Options{nullptr, /*grace=*/std::chrono::seconds(10)});

  Home home(settings["home"], settings["profile"]);
  Recognition recognition(home, settings["pretrained"]);
  const bool needs_download = recognition.NeedsDownload();
  // The page must open even so, since that is where the speaker puts it right.
  const std::string fault = FaultOf([&] { recognition.Reload(); });
  if (!fault.empty() && !needs_download && !home.given_profile().empty() &&
      home.ProfileInUse() == home.given_profile())
    throw Error(fault);

  guard.is_loopback = web.address().is_loopback();
  const bool makes_token = guard.token.empty() && !(guard.is_loopback && CanTellAccounts());
  if (makes_token) guard.token = home.Token();
  PageService page(home, recognition);
  Routes routes = page.routes();
  routes.merge(OpenAiRoutes(recognition));
  const HttpSite site = MakeSite(routes, guard, log);

  // A token that the user chose is not ours to print.
  std::cout << WithToken(PageAddress(guard, web.address()), makes_token ? guard.token : "")
            << std::endl;
  if (!fault.empty())
    log.Note(needs_download ? "Whisper is not on this computer; the page can download it" : fault);
  if (!guard.is_loopback && !certificate)
    log.Note(
        "with no --certificate, speech crosses the network unencrypted, and browsers on other "
        "devices allow no microphone");
  if (wyoming) {
    log.Note(fmt::format("Wyoming is on port {}, with no login", wyoming->address().port()));
    std::thread([&, waits = !settings["wyoming-waits"].empty()] {
      wyoming->Serve([&](Connection& client) { ServeWyoming(client, recognition, waits); });
    }).detach();
  }
  web.Serve([&](Connection& client) { ServeHttp(client, site); });
}

void PrepareProcess() {
  // Every file is whole at every moment, so there is nothing to finish.
  for (const int number : {SIGINT, SIGTERM}) std::signal(number, [](int) { _exit(0); });
  std::signal(SIGPIPE, SIG_IGN);
  // Each recording's scores would be handed back and asked for again, in a heap for each thread.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
  mallopt(M_ARENA_MAX, Jobs());
}

}  // namespace
}  // namespace meant::serve

int main(int argc, char** argv) {
  meant::serve::Log log;
  try {
    const meant::serve::Settings settings({argv + 1, argv + argc});
    meant::LimitThreads(meant::ParseInt(settings["jobs"]).value_or(0));
    meant::serve::PrepareProcess();
    meant::serve::Serve(settings, log);
  } catch (const std::exception& error) {
    log.Note(error.what());
    return 1;
  }
}
