// Finds the subcommand, runs it, and turns exceptions into messages and an exit status.
#include <fmt/core.h>

#include <iostream>

#include "command.h"
#include "console.h"

namespace meant::cli {
namespace {

constexpr int kFailed = 1;
constexpr int kMisused = 2;

void ListCommands(std::ostream& out) {
  out << "usage: meant COMMAND [FLAGS]     (meant COMMAND --help tells more)\n";
  for (const auto group : {Command::Group::kMainJob, Command::Group::kStep}) {
    out << (group == Command::Group::kMainJob ? "\nThe main job:\n" : "\nSingle steps:\n");
    for (const auto& [name, command] : Commands()) {
      if (command.group == group) out << fmt::format("  {:<22}{}\n", name, command.summary);
    }
  }
}

/// Removes the command's name, of one word or two, from the front of the arguments.
const Command& TakeCommand(std::vector<std::string>& arguments) {
  std::string name;
  for (std::size_t i = 0; i < 2 && i < arguments.size(); ++i) {
    name += (i > 0 ? " " : "") + arguments[i];
    if (const auto found = Commands().find(name); found != Commands().end()) {
      arguments.erase(arguments.begin(), arguments.begin() + static_cast<int>(i) + 1);
      return found->second;
    }
  }
  std::vector<std::string> names;
  for (const auto& entry : Commands()) names.push_back(entry.first);
  throw UsageError("there is no command \"" + arguments[0] + '"' + Suggestion(arguments[0], names));
}

int Run(std::vector<std::string> arguments) {
  if (arguments.empty()) {
    ListCommands(std::cerr);
    return kMisused;
  }
  if (arguments[0] == "--help" || arguments[0] == "-h" || arguments[0] == "help") {
    ListCommands(std::cout);
    return 0;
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
  } catch (const HelpShown&) {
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

int main(int argc, char** argv) { return meant::cli::Run({argv + 1, argv + argc}); }
