#include "page/page.h"

#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/hmm/default_models.h"
#include "meant/language/transcripts.h"

namespace meant::serve {

Routes PageRoutes(People& people, const Guard::Secret& token) {
  Routes routes = PeopleRoutes(people, token);
  for (const PersonRoutes& group :
       {RecordingRoutes(), LearningRoutes(), SpeakingRoutes(), MessageRoutes(), HomeRoutes()}) {
    for (const auto& [name, route] : group)
      routes[name] = [&people, route = route](auto& request) {
        return route(PersonOf(people, request), request);
      };
  }
  return routes;
}

Json WritingAsJson(const Locale& locale) {
  // Beyond it lie the scripts that have too many characters for keys.
  constexpr char32_t kEndOfAlphabets = 0x1200;
  std::string letters;
  for (char32_t c = 0x80; c < kEndOfAlphabets; ++c) {
    const std::string letter = ToUtf8({&c, 1});
    if (locale.IsOwnLetter(c) && locale.Lower(letter) == letter) letters += letter;
  }
  return {{"tag", locale.tag()},
          {"isRightToLeft", locale.is_right_to_left()},
          {"isLatin", locale.IsOfItsScript(U'a')},
          {"letters", letters}};
}

Routes CatalogueRoutes(const Locale& usual) {
  const std::string script = "export const usualWriting = " + JsonText(WritingAsJson(usual)) +
                             ";\nexport const { texts } = " + ReadFile(CataloguePath()) + ";\n";
  return {{"GET /catalogue.js", [script](auto&) {
             return HttpReply{"text/javascript; charset=utf-8", script};
           }}};
}

Person& PersonOf(People& people, const HttpRequest& request) {
  return people.WithId(request.Header("meant-person") + request.Subprotocol("meant-person."));
}

std::vector<std::string> LinesOf(const Form& form, const std::string& field) {
  std::vector<std::string> lines;
  for (TextReader in(form.Text(field), field); in.Next();) lines.emplace_back(in.line());
  return lines;
}

std::string SentenceOf(const Form& form) {
  constexpr std::size_t kLongest = 5000;
  std::string text = Join(LinesOf(form, "text"), " ");
  if (text.size() > kLongest) throw Refusal(kTooLarge, "the text is too long", "text");
  if (CleanWords(SplitWords(text), {}).empty())
    throw Refusal(kBadRequest, "the text has no words", "text");
  return text;
}

void ReplaceTake(Home& home, const Form& form, const std::string& successor) {
  for (const StoredTake& take : home.Takes()) {
    if (take.id == form.Text("replaces") && take.id != successor) home.DeleteTake(take.id);
  }
}

std::string CatchUp(Person& person) {
  try {
    const Turns::Turn turn(person.recognition.turns);
    person.keeper.CatchUp();
    return "";
  } catch (const Error& error) {
    return error.what();
  }
}

}  // namespace meant::serve
