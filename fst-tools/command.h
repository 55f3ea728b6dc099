// What a subcommand is made of. Each lives in the file of its family, and registers itself.
#pragma once

#include <functional>
#include <map>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

#include "meant/base/reporter.h"

namespace meant::cli {

/// The command line was wrong. The exit status is 2.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Command;

/// Binds a subcommand's flags to its variables. A variable's value at the time is its default.
class Flags {
 public:
  /// A bool is a switch, and a vector is a flag that may be repeated.
  using Target =
      std::variant<std::string*, int*, float*, double*, bool*, std::vector<std::string>*>;

  struct Flag {
    std::string name;
    std::string value_name;
    /// Dangles once the subcommand has ended.
    Target target;
    std::string help;
    bool required;
    std::vector<std::string> choices;
  };

  /// What Parse throws for --help. The manual page and the completions are made from it too.
  struct HelpWanted {
    std::string text;
    std::vector<Flag> flags;
  };

  Flags(const Command& command, std::vector<std::string> arguments);

  Flags& Optional(const std::string& name, const std::string& value_name, Target target,
                  const std::string& help);
  Flags& Required(const std::string& name, const std::string& value_name, Target target,
                  const std::string& help);
  Flags& Switch(const std::string& name, bool* target, const std::string& help);
  /// A switch that makes its variable false.
  Flags& SwitchOff(const std::string& name, bool* target, const std::string& help);
  Flags& Choice(const std::string& name, const std::vector<std::string>& choices,
                std::string* target, const std::string& help);

  static constexpr int kAnyNumber = 1 << 30;
  /// Fills the variables, applies --jobs, and returns the arguments that are not flags.
  std::vector<std::string> Parse(int least_operands = 0, int most_operands = 0);

 private:
  const Command& command_;
  std::vector<std::string> arguments_;
  std::vector<Flag> flags_;
  std::vector<bool*> switched_off_;
};

struct Command {
  enum class Group { kMainJob, kStep };

  /// May be two words, as in "commands enroll".
  std::string name;
  Group group;
  std::string summary;
  /// What follows "meant NAME" in the usage line.
  std::string usage;
  std::string example;
  /// Returns the exit status.
  std::function<int(Flags&, Reporter&)> run;
};

/// All subcommands, by name.
std::map<std::string, Command>& Commands();

struct Registration {
  explicit Registration(const Command& command) { Commands().emplace(command.name, command); }
};

/// Throws UsageError with `message` if writing to `out` would replace the file `input`.
void RefuseToOverwrite(const std::string& input, const std::string& out,
                       const std::string& message);

/// "; did you mean X?" for the candidate nearest to a mistyped word, or "" if none is near.
std::string Suggestion(const std::string& typed, const std::vector<std::string>& candidates);

}  // namespace meant::cli
