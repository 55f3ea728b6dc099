#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "meant/hmm/paper_system.h"
#include "meant/hmm/personal_system.h"
#include "meant/profile/wer_estimate.h"
#include "meant/recogniser/method.h"

namespace meant {

/// What a profile keeps of the HMMs.
struct HmmSystem {
  /// What the folds chose for a method, and its word errors there.
  struct Judged {
    Tuning tuning;
    ErrorCounts errors;
  };
  static constexpr std::array kOwnMethods{Method::kBase, Method::kMllr, Method::kMetamodel,
                                          Method::kWfst, Method::kPersonal};

  Model model;
  /// D∘G.
  StaticGraph word_graph{};
  /// One for each of the profile's.
  std::vector<HmmTake> takes{};
  std::vector<float> mean{};
  PaperSystem paper{};
  PersonalSystem personal{};
  std::map<Method, Judged> methods{};
  /// The method that did best.
  Method best = Method::kPersonal;
  /// Of `best` with the HMMs alone, and what that rests on.
  WerEstimate estimate{};
  std::vector<Attempt> attempts{};
  /// How many takes there were when they last learnt.
  int takes_when_trained = 0;

  /// Those that they learnt from.
  std::vector<const HmmTake*> LearntTakes() const;
  /// One of kOwnMethods. `si_weight` replaces the λ of `wfst`. This and `lexicon` must outlive it.
  std::shared_ptr<const Recogniser> MakeRecogniser(Method method, const Lexicon& lexicon,
                                                   std::optional<float> si_weight = {}) const;
};

}  // namespace meant
