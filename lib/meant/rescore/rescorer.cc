#include "meant/rescore/rescorer.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/confusion/edit_search.h"
#include "meant/confusion/edit_training.h"
#include "meant/language/written.h"
#include "meant/outside/spell_out.h"
#include "meant/search/path.h"

namespace meant {
namespace {

/// Whisper's word times serve, whoever proposed the words.
class RescoredHearing final : public Hearing {
 public:
  explicit RescoredHearing(std::unique_ptr<Hearing> whisper) : whisper_(std::move(whisper)) {}

  std::vector<WordTime> Time(const Sentence& words) override { return whisper_->Time(words); }
  std::vector<double> Score(const std::vector<Candidate>& sentences,
                            const Lexicon& lexicon) override {
    return whisper_->Score(sentences, lexicon);
  }

 private:
  std::unique_ptr<Hearing> whisper_;
};

Lattice AsPhones(const std::vector<Candidate>& heard, const Lexicon& lexicon) {
  RecogniserOutput output;
  Lattice& list = output.utterances.emplace_back().lattice;
  list.frames = {0, 1};
  for (const Candidate& each : heard) {
    const auto cost = static_cast<float>(each.cost - heard[0].cost);
    list.arcs.push_back({0, 1, Size(output.labels), kNoWord, 0, cost});
    output.labels.push_back(Join(each.words, " "));
  }
  Reporter silent;
  return SpellOut(output, {Units::kWords, lexicon}, silent)[0];
}

/// A name comes back as the speaker typed it, though Whisper scored it as it would write it.
std::string Displayed(const Candidate& sentence, const Repertoire& repertoire) {
  if (std::string typed = repertoire.Typed(sentence.words); !typed.empty()) return typed;
  std::vector<std::string> tokens = SplitWords(sentence.written);
  for (const std::string& word : sentence.words) {
    if (word == ToUpper(word) || (IsAscii(word) && word == ToLower(word))) continue;
    const std::string plain = PlainSpelling(word);
    for (std::string& token : tokens) {
      const std::size_t end = token.find_last_not_of(".?!,;:") + 1;
      if (PlainSpelling(token.substr(0, end)) == plain) token.replace(0, end, word);
    }
  }
  return WrittenSentence(tokens);
}

}  // namespace

void Evidence::Admit(Sentence& words, const Repertoire& repertoire) {
  for (std::string& word : words) {
    word = repertoire.Spelling(word);
    if (lexicon.Find(word)) continue;
    for (const Pronunciation& way : repertoire.Sounds(word)) lexicon.Add(word, way);
  }
}

void Evidence::WeighConfusions(const EditTable& edits, const Likeness& phones) {
  // Only a sentence that is nothing like what was heard has no likelihood that a double can hold.
  constexpr double kLeastLogLikelihood = -700;
  if (!HoldsSpeech(heard)) return;
  ParallelFor(Size(contenders), [&](int index) {
    Contender& each = contenders[index];
    const EditExample example(lexicon, lexicon.Words(each.sentence.words), heard, phones);
    each.clues[kConfusionClue] =
        static_cast<float>(-example.LogLikelihood(edits).value_or(kLeastLogLikelihood));
  });
}

Rescorer::Rescorer(Parts parts)
    : parts_(std::move(parts)), phones_(ConfusionPhones(parts_.repertoire->lexicon().phones())) {
  const StaticGraph c = BuildEditTransducer(parts_.edits, phones_);
  for (const Repertoire::Proposer& proposer : parts_.repertoire->proposers())
    correctors_.emplace_back(c, proposer.graph);
}

std::vector<Candidate> Rescorer::Corrections(const Lattice& heard, int words) const {
  // Whisper's score of each costs as much as its length, so a long sentence gets fewer rivals.
  constexpr int kWordsToScore = 150, kFewest = 4;
  const Repertoire& repertoire = *parts_.repertoire;
  std::vector<Candidate> found;
  for (int n = 0; n < Size(correctors_) && HoldsSpeech(heard); ++n) {
    const Repertoire::Proposer& proposer = repertoire.proposers()[n];
    if (words > proposer.most_words) continue;
    const int count = std::clamp(kWordsToScore / words, kFewest, proposer.count);
    for (const float trust : proposer.trusts) {
      for (const Correction& each :
           correctors_[n].Alternatives(heard, {trust, trust, 0, /*beam=*/14}, count))
        found.push_back({repertoire.lexicon().Spellings(each.words)});
    }
  }
  return found;
}

Evidence Rescorer::Gather(const Speech& speech, Hearing& whisper) const {
  const Repertoire& repertoire = *parts_.repertoire;
  Evidence evidence{Lexicon(repertoire.lexicon().phones()), {}, {}};
  std::vector<Candidate> heard = whisper.candidates;
  // With a closed grammar, the HMMs may still make out what Whisper took for silence.
  if (heard.empty() && !repertoire.is_closed()) return evidence;

  std::set<Sentence> entered;
  const auto enter = [&](Candidate& sentence, bool is_from_hmms_alone) {
    evidence.Admit(sentence.words, repertoire);
    if (sentence.words.empty() || !entered.insert(sentence.words).second) return;
    if (sentence.written.empty())
      sentence.written =
          RemoveAccents(WrittenLike(sentence.words, heard.empty() ? "" : heard[0].written));
    if (const auto clues = repertoire.Judge(sentence.words, parts_.enrolled))
      evidence.contenders.push_back({sentence, *clues, is_from_hmms_alone});
  };
  for (Candidate& each : heard) enter(each, false);
  if (!heard.empty()) {
    evidence.heard = AsPhones(heard, evidence.lexicon);
    for (Candidate& each : Corrections(evidence.heard, Size(heard[0].words))) enter(each, false);
  }
  const auto hmms =
      parts_.hmms ? parts_.hmms->Listen(speech, {repertoire.is_closed() ? 8 : 2}) : nullptr;
  if (hmms) {
    for (Candidate& each : hmms->candidates) enter(each, true);
  }

  std::vector<Evidence::Contender>& contenders = evidence.contenders;
  const std::vector<Candidate> sentences =
      MapEach(contenders, [](const Evidence::Contender& each) { return each.sentence; });
  for (const auto& [clue, hearing] : {std::pair{kWhisperClue, &whisper}, {kHmmClue, hmms.get()}}) {
    if (hearing == nullptr || sentences.empty()) continue;
    const std::vector<double> costs = hearing->Score(sentences, evidence.lexicon);
    for (int i = 0; i < Size(costs); ++i) contenders[i].clues[clue] = static_cast<float>(costs[i]);
  }
  const auto is_impossible = [](const auto& each) { return std::isinf(each.clues[kWhisperClue]); };
  contenders.erase(std::remove_if(contenders.begin(), contenders.end(), is_impossible),
                   contenders.end());
  evidence.WeighConfusions(parts_.edits, phones_);
  return evidence;
}

std::unique_ptr<Hearing> Rescorer::Listen(const Speech& speech, const Request& request) const {
  std::unique_ptr<Hearing> whisper = parts_.whisper->Listen(speech, request);
  Evidence evidence = Gather(speech, *whisper);
  auto hearing = std::make_unique<RescoredHearing>(std::move(whisper));
  std::vector<Candidate>& candidates = hearing->candidates;
  for (Evidence::Contender& each : evidence.contenders) {
    candidates.push_back(std::move(each.sentence));
    candidates.back().cost = parts_.weights.Dot(each.clues);
  }
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Candidate& a, const Candidate& b) { return a.cost < b.cost; });
  if (candidates.empty()) return hearing;
  candidates[0].written = Displayed(candidates[0], *parts_.repertoire);
  for (const Phone phone : BestPath(evidence.heard, {1, 0}).SpeechPhones())
    hearing->phones.push_back(evidence.lexicon.phones().Name(phone));
  return hearing;
}

}  // namespace meant
