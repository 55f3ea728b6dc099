// Who there is: adding, naming, importing and deleting a person.
#include <fcntl.h>

#include "folders.h"
#include "import.h"
#include "meant/base/digest.h"
#include "meant/base/text.h"
#include "page/page.h"

namespace meant::serve {
namespace {

Json PersonAsJson(const Person* person) {
  return {{"id", person->id},
          {"name", person->name()},
          {"writing", WritingAsJson(person->recognition.locale())},
          {"hasSpeech", person->home.HasSpeech()}};
}

std::string NameIn(const Form& form) {
  return Join(SplitWords(Join(LinesOf(form, "name"), " ")), " ");
}

HttpReply AddPerson(People& people, const HttpRequest& request) {
  const std::string name = NameIn(FormOf(request));
  if (name.empty()) throw Refusal(kBadRequest, "a person needs a name", "name");
  return JsonReply(PersonAsJson(&people.Add(name, [](const std::filesystem::path&) {})));
}

/// An archive is larger than a request may be, so it comes in pieces, each with its offset. It is a
/// draft until the last, and so goes at the next start if that never comes.
HttpReply Import(People& people, const HttpRequest& request) {
  constexpr std::size_t kUploadDigits = 32;
  const Form form = FormOf(request);
  const std::string upload = form.Text("upload");
  if (!IsHash(upload, kUploadDigits))
    throw Refusal(kBadRequest, "the upload has no proper name", "upload");
  const std::string path = people.first().home.folder() / (".meant-import-" + upload + ".tmp");
  try {
    const Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600));
    if (std::to_string(SizeOnDisk(file)) != form.Text("offset"))
      throw Refusal(kConflict, "a piece of the archive was lost; import it again");
    WriteAll(file, form.Required("file"), path);
    if (form.Text("last") != "true") return Done();
    const Person& person =
        people.Add("", [&](const std::filesystem::path& folder) { ImportHome(path, folder); });
    RemoveFile(path);
    return JsonReply(PersonAsJson(&person));
  } catch (...) {
    RemoveFile(path);
    throw;
  }
}

}  // namespace

Routes PeopleRoutes(People& people, const Guard::Secret& token) {
  return {
      {"GET /api/people", [&](auto&) { return JsonReply(MapEach(people.Listed(), PersonAsJson)); }},
      {"POST /api/add-person", [&](auto& request) { return AddPerson(people, request); }},
      {"POST /api/import", [&](auto& request) { return Import(people, request); }},
      {"POST /api/rename",
       [&](auto& request) {
         people.Rename(PersonOf(people, request), NameIn(FormOf(request)));
         return Done();
       }},
      // Whoever asked for it is given the new token, if there is one.
      {"POST /api/delete-everything", [&people, token](auto& request) {
         const std::string old_token = token();
         people.Remove(PersonOf(people, request));
         return JsonReply({{"token", token() == old_token ? "" : token()}});
       }}};
}

}  // namespace meant::serve
