#include "dictation_json.h"

#include <array>

#include "meant/report/transcript_formats.h"
#include "meant/session/alternatives.h"

namespace meant::serve {

Json SentenceAsJson(const Transcription& heard) {
  constexpr int kOtherSentences = 3, kOtherWords = 5;
  const std::vector<std::vector<std::string>> others = OthersForEachWord(heard, kOtherWords);
  Json words = Json::array();
  for (const TimedText& word : DisplayTier(heard))
    words.push_back(
        {{"text", word.text}, {"confidence", *word.confidence}, {"others", others[words.size()]}});
  return {{"words", words},
          {"confidence", heard.confidence},
          {"others", OthersToOffer(heard, kOtherSentences)},
          {"reason", heard.reason},
          {"warnings", heard.warnings}};
}

Json EventAsJson(const DictationEvent& event, double start, double end) {
  constexpr std::array kKinds{"speech",        "draft",          "sentence", "command",
                              "another voice", "not understood", "take",     "nothing"};
  constexpr std::array kTalkers{"other", "unknown", "speaker"};
  Json object = !event.heard.words.empty() ? SentenceAsJson(event.heard) : Json::object();
  object.update({{"kind", kKinds.at(static_cast<int>(event.kind))},
                 {"start", start},
                 {"end", end},
                 {"text", event.heard.display},
                 {"talker", kTalkers.at(static_cast<int>(event.talker))},
                 {"isShared", event.is_shared},
                 {"startsWithName", event.starts_with_name}});
  if (const VoiceCommand* command = event.command)
    object.update({{"command", command->name},
                   {"phrase", command->phrase()},
                   {"mark", command->mark()},
                   {"pick", command->pick()}});
  return object;
}

}  // namespace meant::serve
