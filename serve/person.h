#pragma once

#include <string>

#include "learner.h"
#include "meant/report/catalogue.h"

namespace meant::serve {

/// What everybody on one server shares.
struct Commons {
  /// As the user gave it, or "".
  std::string pretrained;
  /// For somebody new, and the sentences to ask for in it in place of the everyday ones.
  Locale locale{};
  std::vector<std::string> prompts{};
  Turns turns{};
  std::timed_mutex turn_to_train{};
};

/// One speaker's home, and all that works on it.
struct Person {
  Person(std::string its_id, const std::string& folder, std::string given_profile, Commons& shared)
      : id(std::move(its_id)),
        home(folder, std::move(given_profile), shared.locale),
        recognition(home, shared.pretrained, shared.turns),
        keeper(home, recognition),
        learner(home, recognition, keeper, shared.turn_to_train),
        commons(shared) {}

  /// Never "".
  std::string name() const {
    const std::string given = home.ReadChoices().name;
    return given.empty() ? Catalogue(recognition.locale())("First person") : given;
  }

  const std::string id;
  Home home;
  Recognition recognition;
  ProfileKeeper keeper;
  Learner learner;
  const Commons& commons;
};

}  // namespace meant::serve
