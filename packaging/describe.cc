// Writes the manual page and the bash completions, from the commands that the program registers.
// usage: meant-describe TEMPLATES FOLDER
#include <fmt/core.h>

#include <iostream>
#include <sstream>

#include "../fst-tools/command.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/text.h"

namespace meant::cli {
namespace {

std::vector<Flags::Flag> FlagsOf(const Command& command) {
  Flags flags(command, {"--help"});
  Reporter silent;
  try {
    command.run(flags, silent);
  } catch (const Flags::HelpWanted& wanted) {
    return wanted.flags;
  }
  throw Error("meant " + command.name + " does not parse its flags");
}

/// One line of roff that prints as `text` does, whatever groff takes the encoding to be.
std::string Roff(const std::string& text) {
  static const std::map<char32_t, std::string> escapes{
      {'-', "\\-"},   {'\\', "\\e"},  {'\'', "\\(aq"}, {'`', "\\(ga"},
      {'^', "\\(ha"}, {'~', "\\(ti"}, {'\n', " "}};
  std::string line = "\\&";
  for (const char32_t letter : ToCodePoints(text)) {
    if (escapes.count(letter) > 0) {
      line += escapes.at(letter);
    } else if (letter > '~') {
      line += fmt::format("\\[u{:04X}]", static_cast<unsigned>(letter));
    } else {
      line += static_cast<char>(letter);
    }
  }
  return line;
}

/// Keeps the lines of `text`, each with single spaces.
std::string RoffLines(const std::string& text) {
  std::string lines;
  std::istringstream in(text);
  for (std::string line; std::getline(in, line);) {
    lines += Roff(Join(SplitWords(line), " ")) + "\n.br\n";
  }
  return lines;
}

std::string ManualEntry(const Command& command) {
  std::string entry = fmt::format(".SS meant {}\n{}.\n.PP\n\\fBmeant {}\\fR\n{}", command.name,
                                  Roff(command.summary), command.name, RoffLines(command.usage));
  for (const Flags::Flag& flag : FlagsOf(command)) {
    if (flag.name == "jobs") continue;
    entry += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", Roff("--" + flag.name),
                         Roff(flag.value_name), Roff(flag.help));
  }
  return entry + ".PP\nExample:\n.RS\n" + RoffLines(command.example) + ".RE\n";
}

std::string Manual(Command::Group group) {
  std::string entries;
  for (const auto& [name, command] : Commands()) {
    if (command.group == group) entries += ManualEntry(command);
  }
  return entries;
}

/// The entries of the two tables in meant.bash.in.
std::pair<std::string, std::string> CompletionTables() {
  std::string flags, values;
  for (const auto& [name, command] : Commands()) {
    flags += fmt::format("    ['{}']='--help", name);
    for (const Flags::Flag& flag : FlagsOf(command)) {
      flags += " --" + flag.name;
      const bool is_number = std::holds_alternative<int*>(flag.target) ||
                             std::holds_alternative<float*>(flag.target) ||
                             std::holds_alternative<double*>(flag.target);
      if (!is_number && flag.choices.empty()) continue;
      values += fmt::format("    ['{} --{}']='{}'\n", name, flag.name, Join(flag.choices, " "));
    }
    flags += "'\n";
  }
  return {flags, values};
}

/// Replaces each @NAME@ of the template `from`.
void Fill(const std::string& from, const std::map<std::string, std::string>& parts,
          const std::string& to) {
  std::string text = ReadFile(from);
  for (const auto& [name, part] : parts) {
    const std::size_t place = text.find('@' + name + '@');
    if (place == std::string::npos) throw InputError(from, "has no place for " + name);
    text.replace(place, name.size() + 2, part, 0, part.find_last_not_of('\n') + 1);
  }
  WriteFileAtomically(to, text);
}

void Describe(const std::string& templates, const std::string& folder) {
  Fill(templates + "/meant.1.in",
       {{"VERSION", MEANT_VERSION},
        {"MAIN_JOB", Manual(Command::Group::kMainJob)},
        {"STEPS", Manual(Command::Group::kStep)}},
       folder + "/meant.1");
  const auto [flags, values] = CompletionTables();
  Fill(templates + "/meant.bash.in", {{"FLAGS", flags}, {"VALUES", values}},
       folder + "/meant.bash");
}

}  // namespace
}  // namespace meant::cli

int main(int argc, char** argv) try {
  if (argc != 3) throw meant::Error("usage: meant-describe TEMPLATES FOLDER");
  meant::cli::Describe(argv[1], argv[2]);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
