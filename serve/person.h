#pragma once

#include <string>

#include "learner.h"
#include "prompter.h"

namespace meant::serve {

/// What everybody on one server shares.
struct Commons {
  /// As the user gave it, or "".
  std::string pretrained;
  Turns turns{};
  std::timed_mutex turn_to_train{};
};

/// One speaker's home, and all that works on it.
struct Person {
  Person(std::string its_id, const std::string& folder, std::string given_profile, Commons& commons)
      : id(std::move(its_id)),
        home(folder, std::move(given_profile)),
        recognition(home, commons.pretrained, commons.turns),
        keeper(home, recognition),
        learner(home, recognition, keeper, commons.turn_to_train),
        prompter(home) {}

  /// Never "".
  std::string name() const {
    const std::string given = home.ReadChoices().name;
    return given.empty() ? "First person" : given;
  }

  const std::string id;
  Home home;
  Recognition recognition;
  ProfileKeeper keeper;
  Learner learner;
  Prompter prompter;
};

}  // namespace meant::serve
