#include "meant/speaker/enroll.h"

#include <algorithm>
#include <set>

#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/graph/word_graph.h"
#include "meant/language/ngram_estimate.h"
#include "meant/language/ngram_extension.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

std::string SpeakerOf(const std::vector<Recording>& recordings, Reporter& reporter) {
  std::set<std::string> speakers;
  for (const Recording& recording : recordings) {
    if (recording.speaker != recording.id) speakers.insert(recording.speaker);
  }
  if (speakers.size() > 1) {
    reporter.Note("the recordings name " + Counted(speakers.size(), "speaker") +
                  ", but a profile is one person's; all are taken as one");
  }
  return speakers.size() == 1 ? *speakers.begin() : "";
}

void Renumber(const Lexicon& from, const Lexicon& to, std::vector<Take>& takes) {
  for (Take& take : takes) {
    for (Word& word : take.words) word = to.Find(from.Spelling(word)).value_or(kNoWord);
  }
}

/// Cuts the lexicon down to the words in use, and numbers the takes' words anew.
Lexicon WordsInUse(const Language& language, std::vector<Take>& takes) {
  std::vector<std::string> words = language.extra_words;
  if (language.grammar) {
    words.insert(words.end(), language.grammar->vocabulary.begin(),
                 language.grammar->vocabulary.end());
  }
  for (const Take& take : takes) {
    for (const Word word : take.words) words.push_back(language.lexicon.Spelling(word));
  }
  Lexicon lexicon = Restrict(language.lexicon, words);
  Renumber(language.lexicon, lexicon, takes);
  return lexicon;
}

NgramModel BigramOf(const EnrolmentData& data, int fold) {
  const Lexicon& lexicon = data.lexicon();
  std::vector<std::vector<std::string>> sentences;
  for (const int take : data.Outside(fold))
    sentences.push_back(lexicon.Spellings(data[take].words));
  return EstimateNgrams(sentences, {2, SpokenWords(lexicon)});
}

/// The personal system, unless another method clearly beats it.
Method ChooseBest(const PerMethod<Tuned>& tuned) {
  Method best = Method::kBest;
  for (const Method method : kMethods) {
    if (IsClearlyBetter(tuned[method], tuned[Method::kBest]) &&
        tuned[method].Total().errors() < tuned[best].Total().errors()) {
      best = method;
    }
  }
  return best;
}

}  // namespace

Profile Enroll(Profile start, Language language, const std::vector<Recording>& recordings,
               const EnrollOptions& options, Reporter& reporter) {
  Profile profile = std::move(start);
  if (profile.speaker.empty()) profile.speaker = SpeakerOf(recordings, reporter);
  Renumber(profile.lexicon, language.lexicon, profile.takes);
  ReadTakes(recordings, profile.model.front_end, language.lexicon, profile.takes, reporter);
  profile.lexicon = WordsInUse(language, profile.takes);
  const EnrolmentData data(profile.model, profile.lexicon, profile.takes, reporter);
  profile.mean = data.mean();

  profile.grammar_is_from_takes = !language.grammar;
  profile.grammar = language.grammar ? WithWords(std::move(*language.grammar), language.extra_words)
                                     : BigramOf(data, data.num_folds());
  profile.word_graph = BuildWordGraph(profile.lexicon, profile.grammar, reporter);
  FoldGraphs graphs(data.num_folds() + 1, &profile.word_graph);
  std::vector<StaticGraph> unseeing(profile.grammar_is_from_takes ? data.num_folds() : 0);
  ParallelFor(Size(unseeing), [&](int fold) {
    Reporter silent;
    unseeing[fold] = BuildWordGraph(profile.lexicon, BigramOf(data, fold), silent);
    graphs[fold] = &unseeing[fold];
  });

  PerMethod<Tuned> tuned;
  profile.paper = EnrollPaperMethods(data, graphs, options.paper, tuned, reporter);
  PersonalResult personal = EnrollPersonalSystem(data, graphs, options.personal, reporter);
  profile.personal = std::move(personal.system);
  profile.habits = personal.counts.value_or(profile.paper.counts);
  tuned[Method::kBest] = std::move(personal.tuned);
  profile.best = ChooseBest(tuned);
  for (const Method method : kMethods) {
    profile.tunings[method] = tuned[method].tuning;
    profile.fold_errors[method] = tuned[method].Total();
  }
  return profile;
}

}  // namespace meant
