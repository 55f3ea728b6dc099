// Everybody who uses one server. The first has the server's own folder, and each other has one
// inside it. See docs/formats.md.
#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <vector>

#include "home_lock.h"
#include "person.h"

namespace meant::serve {

/// Threads may share one. A person lives as long as it does, even once they are removed.
class People {
 public:
  static constexpr const char* kFirstId = "first";

  /// `given_profile` is the first person's. Throws Error if another server has the folder.
  People(const std::string& folder, const std::string& given_profile, std::string pretrained,
         Locale locale, std::vector<std::string> prompts);

  /// Where this server is, for a second one to say.
  void SetAddress(const std::string& address) { lock_.SetAddress(address); }
  Turns& turns() { return commons_.turns; }
  Person& first() const { return *first_; }
  /// The first is left out if nothing is known of them, and there are others.
  std::vector<Person*> Listed() const;

  /// Throws Refusal. With no id, the only one.
  Person& WithId(const std::string& id);
  /// Null if there is none. Names are compared whatever their case.
  Person* WithName(const std::string& name) const;
  Person* WithKey(const std::string& key) const;
  /// Whose profile a program gets: by its key, or else the one that was chosen, or else the first
  /// that is listed. Throws Refusal.
  Person& ForProgram(const std::string& key);
  /// Throws Error if nobody has that name.
  void ChooseForPrograms(const std::string& name);

  /// `fill` gets a new folder to make a home in. A kill leaves all of that or none. Throws Refusal
  /// if the name is taken; with none, the home's own name is made to differ from the others.
  Person& Add(const std::string& name,
              const std::function<void(const std::filesystem::path&)>& fill);
  /// Throws Refusal.
  void Rename(Person& person, const std::string& name);
  /// With all their data. The first person is only emptied.
  void Remove(Person& person);

 private:
  std::vector<Person*> All() const;
  /// So that memory does not grow with the people who have been seen, only the last few keep their
  /// recognisers.
  Person& Use(Person& person);
  void RequireFreeName(const std::string& name, const Person* owner) const;

  HomeLock lock_;
  Commons commons_;
  std::filesystem::path others_;
  mutable std::recursive_mutex mutex_;
  std::deque<Person> storage_;
  Person* first_;
  std::vector<Person*> present_;
  std::deque<Person*> last_used_;
  std::string id_for_programs_;
};

}  // namespace meant::serve
