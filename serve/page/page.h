// What the speaker's page asks of the server. These routes are the page's own, and may change.
#pragma once

#include "net/guard.h"
#include "people.h"
#include "routes.h"

namespace meant::serve {

/// Each is about the person whose id is in the header Meant-Person.
using PersonRoutes = std::map<std::string, std::function<HttpReply(Person&, const HttpRequest&)>>;

PersonRoutes RecordingRoutes();
PersonRoutes LearningRoutes();
PersonRoutes SpeakingRoutes();
PersonRoutes MessageRoutes();
PersonRoutes HomeRoutes();
/// `people` must outlive these. `token` gives the one that opens the page.
Routes PeopleRoutes(People& people, const Guard::Secret& token);
/// The page's texts as a script, with the language to show until it is known who is there.
Routes CatalogueRoutes(const Locale& usual);
/// All of those but the last.
Routes PageRoutes(People& people, const Guard::Secret& token);

/// What the page must know of a language; see web/catalogue.d.ts.
Json WritingAsJson(const Locale& locale);
Person& PersonOf(People& people, const HttpRequest& request);
inline HttpReply Done() { return JsonReply(Json::object()); }
/// The lines of a field, as the text reader cleans them.
std::vector<std::string> LinesOf(const Form& form, const std::string& field);
/// The field "text", which must have words. Throws Refusal.
std::string SentenceOf(const Form& form);
/// Bins the take that the form says is replaced, if that is still there and is not `successor`.
void ReplaceTake(Home& home, const Form& form, const std::string& successor);
/// What the speaker has said may be counted only with their consent, unless it is in their list.
void ForgetUnlistedUses(Home& home);
/// Learns at once what has changed among the takes. Returns why it could not, or "".
std::string CatchUp(Person& person);

}  // namespace meant::serve
