#include "command.h"

#include <fmt/format.h>

#include <algorithm>
#include <boost/program_options.hpp>
#include <cmath>
#include <filesystem>
#include <sstream>

#include "meant/base/edit_alignment.h"
#include "meant/base/parallel.h"
#include "meant/base/span.h"

namespace meant::cli {
namespace {

namespace po = boost::program_options;

constexpr int kHelpWidth = 100;

int EditDistance(const std::string& a, const std::string& b) {
  const auto differ = [&](int i, int j) { return a[i] == b[j] ? 0 : 1; };
  int distance = 0;
  for (const auto [i, j] : AlignSequences(Size(a), Size(b), {differ, 1, 1}))
    distance += i == Edit::kGap || j == Edit::kGap ? 1 : differ(i, j);
  return distance;
}

template <typename T>
po::value_semantic* Bind(T* target, const std::string& value_name, bool required) {
  if constexpr (std::is_same_v<T, bool>) {
    return po::bool_switch(target);
  } else {
    auto* value = po::value(target)->value_name(value_name);
    return required ? value->required() : value;
  }
}

template <typename T>
std::string DescribeDefault(const T* target) {
  if constexpr (std::is_same_v<T, bool> || std::is_same_v<T, std::vector<std::string>>) {
    return "";
  } else {
    return *target == T() ? "" : fmt::format(" (default: {})", *target);
  }
}

template <typename T>
bool IsFinite(const T* target) {
  if constexpr (std::is_floating_point_v<T>) return std::isfinite(*target);
  return true;
}

}  // namespace

std::map<std::string, Command>& Commands() {
  static std::map<std::string, Command> commands;
  return commands;
}

std::string Suggestion(const std::string& typed, const std::vector<std::string>& candidates) {
  std::string nearest;
  int least = std::max(2, Size(typed) / 3) + 1;
  for (const std::string& candidate : candidates) {
    const bool begun = typed.size() > 3 && candidate.rfind(typed, 0) == 0;
    const int distance = begun ? 1 : EditDistance(typed, candidate);
    if (distance < least) {
      least = distance;
      nearest = candidate;
    }
  }
  return nearest.empty() ? "" : "; did you mean " + nearest + "?";
}

void RefuseToOverwrite(const std::string& input, const std::string& out,
                       const std::string& message) {
  if (std::error_code absent; std::filesystem::equivalent(input, out, absent))
    throw UsageError(message);
}

Flags::Flags(const Command& command, std::vector<std::string> arguments)
    : command_(command), arguments_(std::move(arguments)) {}

Flags& Flags::Optional(const std::string& name, const std::string& value_name, Target target,
                       const std::string& help) {
  const auto described = std::visit([](auto* value) { return DescribeDefault(value); }, target);
  flags_.push_back({name, value_name, target, help + described, false, {}});
  return *this;
}

Flags& Flags::Required(const std::string& name, const std::string& value_name, Target target,
                       const std::string& help) {
  flags_.push_back({name, value_name, target, help, true, {}});
  return *this;
}

Flags& Flags::Switch(const std::string& name, bool* target, const std::string& help) {
  return Optional(name, "", target, help);
}

Flags& Flags::SwitchOff(const std::string& name, bool* target, const std::string& help) {
  switched_off_.push_back(target);
  return Switch(name, target, help);
}

Flags& Flags::Choice(const std::string& name, const std::vector<std::string>& choices,
                     std::string* target, const std::string& help) {
  Optional(name, fmt::format("{}", fmt::join(choices, "|")), target, help);
  flags_.back().choices = choices;
  return *this;
}

std::vector<std::string> Flags::Parse(int least_operands, int most_operands) {
  int jobs = 0;
  Optional("jobs", "N", &jobs, "threads to use (default: all cores)");
  po::options_description options(kHelpWidth);
  std::vector<std::string> names;
  for (const Flag& flag : flags_) {
    const auto bind = [&](auto* target) { return Bind(target, flag.value_name, flag.required); };
    options.add_options()(flag.name.c_str(), std::visit(bind, flag.target), flag.help.c_str());
    names.push_back("--" + flag.name);
  }
  options.add_options()("help,h", "show this help");
  names.emplace_back("--help");

  // Boost would take "-data" for the flags -d, -a and so on.
  for (const std::string& argument : arguments_) {
    if (argument == "--") break;
    if (std::count(names.begin(), names.end(), '-' + argument) > 0) {
      throw UsageError("there is no flag " + argument + "; did you mean -" + argument + "?");
    }
  }

  std::vector<std::string> operands;
  try {
    // An abbreviation that works today would become ambiguous with the next new flag.
    const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
    const auto parsed = po::command_line_parser(arguments_).options(options).style(style).run();
    operands = po::collect_unrecognized(parsed.options, po::include_positional);
    po::variables_map values;
    po::store(parsed, values);
    if (values.count("help") > 0) {
      std::ostringstream text;
      text << "usage: meant " << command_.name << ' ' << command_.usage << "\n\n"
           << command_.summary << ".\n\n"
           << options << "\nexample:\n  " << command_.example << '\n';
      throw HelpWanted{text.str(), flags_};
    }
    po::notify(values);
  } catch (const po::unknown_option& error) {
    const std::string typed = error.get_option_name();
    const std::string name = typed.substr(0, typed.find('='));
    throw UsageError("there is no flag " + name + Suggestion(name, names));
  } catch (const po::error& error) {
    throw UsageError(error.what());
  }

  for (bool* target : switched_off_) *target = !*target;
  for (const Flag& flag : flags_) {
    if (!std::visit([](auto* value) { return IsFinite(value); }, flag.target)) {
      throw UsageError("--" + flag.name + " takes a finite number");
    }
    if (flag.choices.empty()) continue;
    const std::string& given = *std::get<std::string*>(flag.target);
    if (!given.empty() && std::count(flag.choices.begin(), flag.choices.end(), given) == 0) {
      throw UsageError(fmt::format("--{} takes {}, not \"{}\"{}", flag.name, flag.value_name, given,
                                   Suggestion(given, flag.choices)));
    }
  }
  if (Size(operands) < least_operands) throw UsageError("an argument is missing");
  if (Size(operands) > most_operands) {
    throw UsageError("unexpected argument \"" + operands[most_operands] + '"');
  }
  if (jobs < 0) throw UsageError("--jobs takes a positive number");
  SetJobs(jobs);
  return operands;
}

}  // namespace meant::cli
