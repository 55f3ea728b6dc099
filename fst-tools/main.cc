// Finds the subcommand, runs it, and turns exceptions into messages and an exit status.
#include <fmt/core.h>
#include <unistd.h>

#include <iostream>
#include <utility>

#include "command.h"
#include "console.h"
#include "heap.h"
#include "meant/base/text.h"

namespace meant::cli {
namespace {

constexpr int kFailed = 1;
constexpr int kMisused = 2;

/// Lists those whose names begin with `start`.
void ListCommands(std::ostream& out, const std::string& start = "") {
  out << "usage: meant COMMAND [FLAGS]     (meant COMMAND --help tells more)\n";
  for (const auto group : {Command::Group::kMainJob, Command::Group::kStep}) {
    const char* heading =
        group == Command::Group::kMainJob ? "\nThe main job:\n" : "\nSingle steps:\n";
    for (const auto& [name, command] : Commands()) {
      if (command.group != group || !StartsWith(name, start)) continue;
      out << std::exchange(heading, "") << fmt::format("  {:<22}{}\n", name, command.summary);
    }
  }
}

bool IsHelp(const std::string& word) { return word == "--help" || word == "-h"; }

/// Whether the word only begins the names of commands, as "confusion" does.
bool IsFamily(const std::string& word) {
  const auto next = Commands().lower_bound(word);
  return next != Commands().end() && StartsWith(next->first, word + ' ');
}

/// Whether a word after a command that also heads a family is a slip for one of that family.
bool IsMistypedMember(const std::string& family, const std::string& word) {
  std::vector<std::string> members;
  for (const auto& [name, command] : Commands()) {
    if (StartsWith(name, family + ' ')) members.push_back(name.substr(family.size() + 1));
  }
  return !members.empty() && word[0] != '-' && access(word.c_str(), F_OK) != 0 &&
         !Suggestion(word, members).empty() && word.find_first_of("./") == std::string::npos;
}

/// Removes the command's name, of two words or one, from the front of the arguments.
const Command& TakeCommand(std::vector<std::string>& arguments) {
  const std::string one = arguments[0];
  const std::string two = arguments.size() > 1 ? one + ' ' + arguments[1] : one;
  for (const std::string& name : {two, one}) {
    if (name != two && IsMistypedMember(one, arguments[1])) break;
    if (const auto found = Commands().find(name); found != Commands().end()) {
      arguments.erase(arguments.begin(), arguments.begin() + (name == one ? 1 : 2));
      return found->second;
    }
  }
  std::vector<std::string> short_names, long_names;
  for (const auto& [name, command] : Commands()) {
    const std::string first = name.substr(0, name.find(' '));
    short_names.push_back(first);
    if (first != name) long_names.push_back(name);
  }
  std::string suggestion = IsFamily(one) ? "" : Suggestion(one, short_names);
  if (const std::string whole = Suggestion(two, long_names); two != one && !whole.empty()) {
    suggestion = whole;
  }
  if (one[0] == '-') suggestion = Suggestion(one, {"--help", "--version"});
  const bool first_is_right = IsFamily(one) || Commands().count(one) > 0;
  throw UsageError("there is no command " + Quoted(first_is_right ? two : one) + suggestion);
}

int Run(std::vector<std::string> arguments) {
  if (arguments.empty()) {
    ListCommands(std::cerr);
    return kMisused;
  }
  if (arguments[0] == "help" || IsHelp(arguments[0])) {
    arguments.erase(arguments.begin());
    arguments.emplace_back("--help");
  }
  if (IsHelp(arguments[0])) {
    ListCommands(std::cout);
    return 0;
  }
  if (IsFamily(arguments[0]) && (arguments.size() == 1 || IsHelp(arguments[1]))) {
    const bool asked = arguments.size() > 1;
    ListCommands(asked ? std::cout : std::cerr, arguments[0] + ' ');
    return asked ? 0 : kMisused;
  }
  if (arguments[0] == "--version") {
    std::cout << "meant " MEANT_VERSION "\n";
    return 0;
  }
  Console console;
  std::string help = "meant --help";
  try {
    const Command& command = TakeCommand(arguments);
    help = "meant " + command.name + " --help";
    Flags flags(command, arguments);
    const int status = command.run(flags, console);
    if (std::cout.flush()) return status;
    console.Note("cannot write to standard output");
  } catch (const Flags::HelpWanted& wanted) {
    std::cout << wanted.text;
    return 0;
  } catch (const UsageError& error) {
    console.Note(fmt::format("{} (see {})", error.what(), help));
    return kMisused;
  } catch (const std::bad_alloc&) {
    console.Note("out of memory");
  } catch (const std::exception& error) {
    console.Note(error.what());
  }
  return kFailed;
}

}  // namespace
}  // namespace meant::cli

int main(int argc, char** argv) {
  meant::cli::TuneHeap();
  return meant::cli::Run({argv + 1, argv + argc});
}
