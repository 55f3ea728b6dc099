// The message that is being written, and the phrases that the speaker uses most.
#include <algorithm>

#include "meant/companions/commands/command_templates.h"
#include "page/page.h"

namespace meant::serve {
namespace {

Json MessageAsJson(const Conversation& conversation) {
  return {{"message", conversation.message}, {"revision", conversation.revision}};
}

HttpReply GetMessage(Person& person, const HttpRequest& /*request*/) {
  return JsonReply(MessageAsJson(person.home.ReadConversation()));
}

/// It is saved only on top of the revision that the window last saw. The reply is what is there
/// now.
HttpReply SaveMessage(Person& person, const HttpRequest& request) {
  constexpr std::size_t kLargest = 4 << 20;
  const Form form = FormOf(request);
  if (form.Required("message").size() > kLargest)
    throw Refusal(kTooLarge, "the message is too long to keep; copy it, and clear it");
  Json reply;
  try {
    person.home.ChangeConversation([&](Conversation& conversation) {
      reply = MessageAsJson(conversation);
      if (form.Text("revision") != conversation.revision) throw Cancelled();
      conversation.message = form.Text("message");
      reply = {{"isSaved", true}, {"revision", conversation.revision = NewToken()}};
    });
  } catch (const Cancelled&) {
    reply["isSaved"] = false;
  }
  return JsonReply(reply);
}

std::set<std::string> KeysOfPhrases(const Home& home) {
  const std::vector<std::string> keys = MapEach(home.Phrases(), CommandKey);
  return {keys.begin(), keys.end()};
}

HttpReply CountUses(Person& person, const HttpRequest& request) {
  constexpr std::size_t kLongest = 120, kMostCounted = 500;
  const bool may_keep = person.home.ReadChoices().keeps_sentences == true;
  const std::set<std::string> listed = KeysOfPhrases(person.home);
  const std::vector<std::string> texts = LinesOf(FormOf(request), "sentences");
  person.home.ChangeConversation([&](Conversation& conversation) {
    std::map<std::string, int>& uses = conversation.uses;
    for (const std::string& text : texts) {
      if (text.size() > kLongest || !(may_keep || listed.count(CommandKey(text)) > 0)) continue;
      const auto is_rarer = [](const auto& a, const auto& b) { return a.second < b.second; };
      if (uses.count(text) == 0 && uses.size() >= kMostCounted)
        uses.erase(std::min_element(uses.begin(), uses.end(), is_rarer));
      ++uses[text];
    }
  });
  return Done();
}

/// Those that have been used most, if that is more than once or they are listed; then the list's.
HttpReply CommonestPhrases(Person& person, const HttpRequest& /*request*/) {
  constexpr int kButtons = 6;
  struct Phrase {
    std::string text;
    bool is_listed;
    int uses = 0;
  };
  std::vector<Phrase> phrases;
  std::map<std::string, int> places;
  const auto entry = [&](const std::string& text, bool is_listed) -> Phrase& {
    const auto [place, is_new] = places.emplace(CommandKey(text), Size(phrases));
    return is_new ? phrases.emplace_back(Phrase{text, is_listed}) : phrases[place->second];
  };
  for (const std::string& line : person.home.Phrases()) entry(line, true);
  for (const auto& [text, uses] : person.home.ReadConversation().uses)
    entry(text, false).uses += uses;
  std::stable_sort(phrases.begin(), phrases.end(),
                   [](auto& a, auto& b) { return a.uses > b.uses; });
  Json texts = Json::array();
  for (const Phrase& each : phrases) {
    if (Size(texts) < kButtons && (each.is_listed || each.uses > 1)) texts.push_back(each.text);
  }
  return JsonReply(texts);
}

}  // namespace

void ForgetUnlistedUses(Home& home) {
  if (home.ReadConversation().uses.empty()) return;
  const std::set<std::string> listed = KeysOfPhrases(home);
  home.ChangeConversation([&](Conversation& conversation) {
    for (auto each = conversation.uses.begin(); each != conversation.uses.end();)
      each = listed.count(CommandKey(each->first)) > 0 ? std::next(each)
                                                       : conversation.uses.erase(each);
  });
}

PersonRoutes MessageRoutes() {
  return {{"GET /api/message", GetMessage},
          {"POST /api/message", SaveMessage},
          {"POST /api/used", CountUses},
          {"GET /api/commonest-phrases", CommonestPhrases}};
}

}  // namespace meant::serve
