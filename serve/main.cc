// What `meant serve` hands over to, so that `meant` itself links no network code.
#include <fmt/core.h>
#include <malloc.h>
#include <unistd.h>

#include <csignal>
#include <iostream>
#include <thread>

#include "entrance.h"
#include "meant/base/environment.h"
#include "meant/base/faults.h"
#include "meant/base/text.h"
#include "meant/corpus/phrase_list.h"
#include "openai.h"
#include "page/page.h"
#include "site.h"
#include "wyoming.h"

namespace meant::serve {
namespace {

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

/// No program that we start, such as FFmpeg, has any use for it.
std::string TakeSecret(const char* variable) {
  std::string secret = Variable(variable);
  unsetenv(variable);
  return secret;
}

Entrance::Options EntranceOptions(const Settings& settings) {
  std::optional<Certificate> certificate;
  if (!settings["certificate"].empty())
    certificate.emplace(settings["certificate"], settings["key"]);
  return {settings["host"],
          ParseInt(settings["port"]),
          certificate,
          !settings["plain-http"].empty(),
          TakeSecret("MEANT_TOKEN"),
          TakeSecret("MEANT_API_KEY")};
}

/// What fails for one person is told on their page, and stops no other.
void ForEachPerson(People& people, const std::function<void(Person&)>& work) {
  for (Person* each : people.Listed()) {
    try {
      work(*each);
    } catch (const std::exception&) {
      continue;
    }
  }
}

/// Learns what a kill left unlearnt, and then trains whenever nobody has spoken for a while.
[[noreturn]] void LookAfter(People& people, std::chrono::seconds idle) {
  constexpr std::chrono::seconds kShortestWait(1), kLongestWait(60);
  ForEachPerson(people, [](Person& each) { each.keeper.CatchUp(); });
  while (true) {
    std::this_thread::sleep_for(std::clamp(idle / 4, kShortestWait, kLongestWait));
    if (people.turns().Quiet() > idle)
      ForEachPerson(people, [](Person& each) { each.learner.StartIfDue(); });
  }
}

std::vector<std::string> ReadPrompts(const std::string& path, Log& log) {
  if (path.empty()) return {};
  auto lines =
      MapEach(ReadPhraseList(path, log), [](const ListedPhrase& each) { return each.text; });
  if (lines.empty()) throw InputError(path, "holds no sentence");
  return lines;
}

[[noreturn]] void Serve(const Settings& settings, Log& log) {
  const Entrance::Options options = EntranceOptions(settings);
  const Locale locale = Locale::Named(settings["language"]);
  People people(settings["home"], settings["profile"], settings["pretrained"], locale,
                ReadPrompts(settings["prompts"], log));
  if (!settings["person"].empty()) people.ChooseForPrograms(settings["person"]);
  Entrance entrance(options, people);
  people.SetAddress(entrance.address());
  std::optional<Port> wyoming;
  if (const auto port = ParseInt(settings["wyoming-port"]))
    wyoming.emplace(options.host, *port,
                    Port::Options{nullptr, /*grace=*/std::chrono::seconds(10)});

  const Home& home = people.ForProgram("").home;
  Recognition& recognition = people.ForProgram("").recognition;
  if (!settings["language"].empty() && recognition.locale() != locale) {
    if (!home.given_profile().empty())
      Profile::Load(home.given_profile()).RequireLanguage(settings["language"]);
    log.Note("what is here already is in " + recognition.locale().name() +
             "; --language is for the people that you add");
  }
  const bool needs_download = recognition.NeedsDownload();
  // The page must open even so, since that is where the speaker puts it right.
  const std::string fault = FaultOf([&] { recognition.Reload(); });
  if (!fault.empty() && !needs_download && !home.given_profile().empty() &&
      home.ProfileInUse() == home.given_profile())
    throw Error(fault);

  Routes routes = PageRoutes(people, entrance.guard().token);
  routes.merge(OpenAiRoutes(people));
  Routes files = entrance.PublicRoutes();
  files.merge(CatalogueRoutes(locale));
  const HttpSite site = MakeSite(routes, files, entrance.guard(), log);

  ForEachPerson(people, [](Person& each) { each.learner.Resume(); });
  std::thread(LookAfter, std::ref(people),
              std::chrono::seconds(ParseInt(settings["idle"]).value_or(0)))
      .detach();

  std::cout << entrance.Welcome(isatty(STDOUT_FILENO) != 0) << std::flush;
  if (!fault.empty())
    log.Note(needs_download ? "a speech model is not on this computer; the page can download it"
                            : fault);
  if (wyoming) {
    const WyomingOptions rules{!settings["wyoming-waits"].empty(),
                               entrance.is_loopback() && settings["wyoming-any-account"].empty()};
    log.Note(fmt::format("Wyoming is on port {}, {}", wyoming->address().port(),
                         rules.is_for_own_account
                             ? "for this account alone, unless --wyoming-any-account is given"
                             : "with no login and no encryption"));
    std::thread([&, rules] {
      wyoming->Serve([&](Connection& client) { ServeWyoming(client, people, rules); });
    }).detach();
  }
  entrance.port().Serve([&](Connection& client) { ServeHttp(client, site); });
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
