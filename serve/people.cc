#include "people.h"

#include <algorithm>

#include "folders.h"
#include "meant/base/digest.h"
#include "meant/base/text.h"
#include "net/guard.h"

namespace meant::serve {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kIdDigits = 12;

}  // namespace

People::People(const std::string& folder, const std::string& given_profile, std::string pretrained,
               Locale locale, std::vector<std::string> prompts)
    : lock_((fs::absolute(folder) / "").lexically_normal().parent_path()),
      commons_{std::move(pretrained), locale, std::move(prompts)},
      first_(&storage_.emplace_back(kFirstId, folder, given_profile, commons_)),
      present_{first_} {
  others_ = first_->home.folder() / "people";
  std::error_code ignored;
  for (const fs::path& each : std::set<fs::path>(fs::directory_iterator(others_, ignored), {})) {
    if (IsDraft(each)) fs::remove_all(each, ignored);
    // What is left of somebody who was removed is not meant's.
    if (IsHash(each.filename().native(), kIdDigits) && !Home(each, "").IsEmpty())
      present_.push_back(&storage_.emplace_back(each.filename(), each, "", commons_));
  }
}

std::vector<Person*> People::All() const {
  const std::lock_guard lock(mutex_);
  return present_;
}

std::vector<Person*> People::Listed() const {
  std::vector<Person*> listed = All();
  if (listed.size() > 1 && first_->home.IsEmpty()) listed.erase(listed.begin());
  return listed;
}

Person& People::Use(Person& person) {
  constexpr std::size_t kMostLoaded = 3;
  const std::lock_guard lock(mutex_);
  last_used_.erase(std::remove(last_used_.begin(), last_used_.end(), &person), last_used_.end());
  last_used_.push_front(&person);
  for (; last_used_.size() > kMostLoaded; last_used_.pop_back())
    last_used_.back()->recognition.Forget();
  return person;
}

Person& People::WithId(const std::string& id) {
  const std::vector<Person*> among = id.empty() ? Listed() : All();
  for (Person* each : among) {
    if (id.empty() ? among.size() == 1 : each->id == id) return Use(*each);
  }
  throw Refusal(kConflict, "choose who is using meant", "", "no_person");
}

Person* People::WithName(const std::string& name) const {
  for (Person* each : Listed()) {
    if (FoldCase(each->name()) == FoldCase(ComposeAccents(name))) return each;
  }
  return nullptr;
}

Person* People::WithKey(const std::string& key) const {
  for (Person* each : All()) {
    if (const std::string own = each->home.KeyIfAny(); !own.empty() && IsSameSecret(own, key))
      return each;
  }
  return nullptr;
}

Person& People::ForProgram(const std::string& key) {
  for (Person* each : key.empty() ? Listed() : std::vector{WithKey(key)}) {
    if (each != nullptr &&
        (!key.empty() || id_for_programs_.empty() || each->id == id_for_programs_))
      return Use(*each);
  }
  throw Refusal(kUnavailable, "the person whose profile this program gets has been deleted");
}

void People::ChooseForPrograms(const std::string& name) {
  const Person* person = WithName(name);
  if (person == nullptr) {
    throw Error(
        "nobody here is called " + Quoted(name) + "; there " +
        (Listed().size() > 1 ? "are " : "is ") +
        Join(MapEach(Listed(), [](const Person* each) { return Quoted(each->name()); }), ", "));
  }
  id_for_programs_ = person->id;
}

void People::RequireFreeName(const std::string& name, const Person* owner) const {
  constexpr int kLongest = 60;
  if (name.empty() || Size(ToCodePoints(name)) > kLongest)
    throw Refusal(kBadRequest, "a name needs from 1 to " + std::to_string(kLongest) + " letters",
                  "name");
  if (const Person* other = WithName(name); other != nullptr && other != owner)
    throw Refusal(kConflict, "somebody here has that name already; add a surname or an initial",
                  "name");
}

Person& People::Add(const std::string& name, const std::function<void(const fs::path&)>& fill) {
  if (!name.empty()) RequireFreeName(name, nullptr);
  const std::string id = NewToken().substr(0, kIdDigits);
  const fs::path draft = others_ / (".meant-" + id + ".tmp");
  MakePrivateFolder(others_);
  MakePrivateFolder(draft);
  try {
    fill(draft);
    const std::lock_guard lock(mutex_);
    Home(draft, "").ChangeChoices([&](Choices& choices) {
      const std::string wanted = !name.empty()          ? name
                                 : choices.name.empty() ? "Imported person"
                                                        : choices.name;
      choices.name = wanted;
      for (int n = 2; WithName(choices.name) != nullptr; ++n)
        choices.name = wanted + ' ' + std::to_string(n);
    });
    RenameFile(draft, others_ / id);
    return *present_.emplace_back(&storage_.emplace_back(id, others_ / id, "", commons_));
  } catch (...) {
    std::error_code ignored;
    fs::remove_all(draft, ignored);
    throw;
  }
}

void People::Rename(Person& person, const std::string& name) {
  const std::lock_guard lock(mutex_);
  RequireFreeName(name, &person);
  person.home.ChangeChoices([&](Choices& choices) { choices.name = name; });
}

void People::Remove(Person& person) {
  person.learner.Stop();
  person.keeper.Change([&] { person.home.DeleteEverything(); });
  if (&person == first_ || !person.home.IsEmpty()) return;
  person.recognition.Forget();
  const std::lock_guard lock(mutex_);
  present_.erase(std::remove(present_.begin(), present_.end(), &person), present_.end());
  // Only folders that are empty go.
  std::error_code ignored;
  const fs::path& folder = person.home.folder();
  for (const fs::path& each : std::set<fs::path>(fs::directory_iterator(folder, ignored), {})) {
    if (IsFolder(each)) fs::remove(each, ignored);
  }
  fs::remove(folder, ignored);
}

}  // namespace meant::serve
