#include "meant/dictation/voice_commands.h"

#include <algorithm>
#include <map>
#include <set>

#include "meant/base/faults.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/hmm/default_models.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

/// The probability that the recogniser gives to any of its phrases.
double ShareOf(const VoiceCommand& command, const Utterance& heard) {
  double share = 0;
  for (const Transcription::Alternative& each : heard.result.alternatives)
    share += command.IsSaidAs(each.text) ? each.probability : 0;
  return share;
}

}  // namespace

bool VoiceCommand::IsCalled(const std::string& words) const {
  return CommandKey(words) == CommandKey(name) || IsSaidAs(words);
}

bool VoiceCommand::IsSaidAs(const std::string& words) const {
  const std::string letters = CommandKey(words);
  return !Every(phrases, [&](const std::string& each) { return CommandKey(each) != letters; });
}

std::string VoiceCommand::mark() const {
  static const std::map<std::string, std::string> kMarks{
      {"full stop", "."}, {"comma", ","},     {"question mark", "?"}, {"exclamation mark", "!"},
      {"colon", ":"},     {"semicolon", ";"}, {"new line", "\n"},     {"new paragraph", "\n\n"}};
  const auto found = kMarks.find(name);
  return found == kMarks.end() ? "" : found->second;
}

int VoiceCommand::pick() const {
  constexpr std::string_view kPick = "pick ";
  return StartsWith(name, kPick) ? ParseInt(name.substr(kPick.size())).value_or(0) : 0;
}

bool VoiceCommand::takes_words() const { return name == "press name"; }

bool VoiceCommand::is_for_page() const {
  static const std::set<std::string> kNames{"fix word",        "spell it",   "next button",
                                            "previous button", "press that", "press name"};
  return kNames.count(name) > 0;
}

std::vector<VoiceCommand> StandardCommands(const Locale& locale) {
  const std::string path = VoiceCommandsPath(locale);
  if (path.empty())
    return MapEach(StandardCommands(), [](const VoiceCommand& each) {
      return VoiceCommand{each.name, {}};
    });
  std::vector<VoiceCommand> commands;
  for (TextReader in(path); in.Next();) {
    std::string_view rest = in.line();
    if (StartsWith(rest, "#")) continue;
    std::size_t end = rest.find('=');
    if (end == rest.npos) in.Fail("expected a command's name, = and its phrases");
    VoiceCommand& command = commands.emplace_back();
    for (command.name = Trim(rest.substr(0, end)); end != rest.npos;) {
      rest.remove_prefix(end + 1);
      command.phrases.emplace_back(Trim(rest.substr(0, end = rest.find(','))));
    }
  }
  return commands;
}

CommandSpotter::CommandSpotter(std::vector<VoiceCommand> commands,
                               std::optional<CommandTemplates> taught)
    : commands_(std::move(commands)), taught_(std::move(taught)) {
  if (!taught_) return;
  matcher_.emplace(*taught_);
  for (const SpokenCommand& command : taught_->commands) {
    for (const CommandTake& take : command.takes)
      longest_take_frames_ = std::max(longest_take_frames_, take.cepstra.rows());
  }
}

std::vector<Sentence> CommandSpotter::Phrases(const Locale& locale) const {
  std::vector<Sentence> phrases;
  for (const VoiceCommand& command : commands_) {
    for (const std::string& each : command.phrases) {
      if (!command.takes_words()) phrases.push_back(CleanWords(SplitWords(each), Lexicon(locale)));
    }
  }
  return phrases;
}

const VoiceCommand* CommandSpotter::Called(const std::string& words) const {
  const auto found = std::find_if(commands_.begin(), commands_.end(),
                                  [&](const VoiceCommand& each) { return each.IsCalled(words); });
  return found == commands_.end() ? nullptr : &*found;
}

const VoiceCommand* CommandSpotter::SaidAs(const std::string& words) const {
  const auto found = std::find_if(commands_.begin(), commands_.end(),
                                  [&](const VoiceCommand& each) { return each.IsSaidAs(words); });
  return found == commands_.end() ? nullptr : &*found;
}

const VoiceCommand* CommandSpotter::NearestTaught(const Audio& audio,
                                                  const Utterance& heard) const {
  // Of the threshold. Among all that a person says, a command is rare, so the templates alone must
  // be surer than where each recording is one. It takes less if the recogniser thinks of it too.
  constexpr float kAlone = 0.9F, kSeconded = 1.05F;
  constexpr double kThoughtOf = 0.02;
  CommandTake take;
  FaultOf([&] { take = taught_->Analyse(audio, "the sound"); });
  if (take.cepstra.empty() || take.cepstra.rows() > 2 * longest_take_frames_) return nullptr;
  const std::vector<float> distances = matcher_->Distances(take);
  const SpokenCommand& nearest = taught_->commands[ArgMin(distances)];
  const VoiceCommand* command = Called(nearest.words);
  if (command == nullptr) return nullptr;
  const float tolerance = ShareOf(*command, heard) > kThoughtOf ? kSeconded : kAlone;
  return distances[ArgMin(distances)] <= tolerance * nearest.threshold ? command : nullptr;
}

std::optional<CommandSpotter::Spotted> CommandSpotter::Spot(const Audio& audio,
                                                            const Utterance& heard) const {
  if (const VoiceCommand* taught = matcher_ ? NearestTaught(audio, heard) : nullptr)
    return Spotted{taught, true};
  constexpr int kMostWords = 5;
  const Sentence words = SplitWords(heard.result.text);
  const VoiceCommand* said = words.empty() ? nullptr : SaidAs(Join(WithoutRepeats(words), " "));
  if (said == nullptr && Size(words) > 1 && Size(words) <= kMostWords)
    said = SaidAs(words[0] + " *");
  return said != nullptr ? std::optional(Spotted{said, false}) : std::nullopt;
}

}  // namespace meant
