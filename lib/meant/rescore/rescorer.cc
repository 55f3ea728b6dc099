#include "meant/rescore/rescorer.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "meant/audio/activity.h"
#include "meant/base/text.h"
#include "meant/confusion/edit_search.h"
#include "meant/graph/word_graph.h"
#include "meant/language/written.h"
#include "meant/outside/spell_out.h"
#include "meant/search/path.h"

namespace meant {
namespace {

constexpr float kBeam = 14;

/// Whisper's word times serve, whoever proposed the words.
class RescoredHearing final : public Hearing {
 public:
  RescoredHearing(std::unique_ptr<Hearing> whisper, Evidence::Verdict verdict)
      : whisper_(std::move(whisper)), doubts_(std::move(verdict.doubts)) {
    candidates = std::move(verdict.candidates);
  }

  std::vector<WordTime> Time(const Sentence& words) override { return whisper_->Time(words); }
  std::vector<SoundCost> Score(const std::vector<Candidate>& sentences,
                               const Lexicon& lexicon) override {
    return whisper_->Score(sentences, lexicon);
  }
  Doubts Doubt() override { return doubts_; }

 private:
  std::unique_ptr<Hearing> whisper_;
  Doubts doubts_;
};

/// Within 20 dB of the loudest.
float SoundingSeconds(const Audio& audio) {
  const Activity activity = MeasureActivity(audio.samples, audio.sample_rate);
  const float least = std::max(activity.range_db - 20, activity.range_db / 3);
  const auto steps = std::count_if(activity.rise_db.begin(), activity.rise_db.end(),
                                   [&](float rise) { return rise >= least; });
  return static_cast<float>(steps) / Activity::kStepsPerSecond;
}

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
  const std::string typed = repertoire.Typed(sentence.words);
  return typed.empty() ? WrittenSentence(WithNamesOf(sentence.words, SplitWords(sentence.written)))
                       : typed;
}

}  // namespace

Rescorer::Rescorer(Parts parts)
    : parts_(std::move(parts)),
      phones_(ConfusionPhones(parts_.repertoire->lexicon().phones())),
      confusions_(BuildEditTransducer(parts_.edits, phones_)) {
  for (const Repertoire::Proposer& proposer : parts_.repertoire->proposers())
    correctors_.emplace_back(confusions_, proposer.graph);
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
           correctors_[n].Alternatives(heard, {trust, trust, 0, kBeam}, count))
        found.push_back({repertoire.lexicon().Spellings(each.words)});
    }
  }
  return found;
}

std::vector<Candidate> Rescorer::WithHints(const Evidence& evidence,
                                           const std::set<std::string>& hints) const {
  constexpr int kCount = 4;
  constexpr float kWordCost = 1;
  const Lexicon& lexicon = evidence.lexicon;
  const Sentence& first = evidence.first.words;
  // G: the words that were heard in any order, which may end once a new hint has come.
  GraphBuilder grammar;
  const StateId hinted = grammar.AddState();
  grammar.SetFinal(hinted, 0);
  bool has_new_hint = false;
  for (Word word = 1; word < lexicon.size(); ++word) {
    const std::string& spelling = lexicon.Spelling(word);
    const bool is_heard = std::count(first.begin(), first.end(), spelling) > 0;
    if (!is_heard && hints.count(spelling) == 0) continue;
    has_new_hint |= !is_heard;
    grammar.AddArc(0, {word, word, kWordCost, is_heard ? 0 : hinted});
    grammar.AddArc(hinted, {word, word, kWordCost, hinted});
  }
  if (!has_new_hint || !HoldsSpeech(evidence.heard)) return {};
  const StaticGraph graph = BuildWordGraph(lexicon, grammar.Build());
  return MapEach(
      Corrector(confusions_, graph).Alternatives(evidence.heard, {1, 1, 0, kBeam}, kCount),
      [&](const Correction& each) { return Candidate{lexicon.Spellings(each.words)}; });
}

Evidence Rescorer::Gather(const Speech& speech, Hearing& whisper, const Recogniser* hmms,
                          Sentence hints) const {
  const Repertoire& repertoire = *parts_.repertoire;
  Evidence evidence{Lexicon(repertoire.lexicon().phones()), {}, {}};
  std::vector<Candidate> heard = whisper.candidates;
  evidence.seconds = SoundingSeconds(speech.audio);
  // With a closed grammar, the HMMs may still make out what Whisper took for silence.
  if (heard.empty() && !repertoire.is_closed()) return evidence;

  if (repertoire.is_closed()) hints.clear();
  // First, so that a name is spelt as it was typed.
  evidence.Admit(hints, repertoire);
  const std::set<std::string> hinted(hints.begin(), hints.end());
  std::set<Sentence> entered;
  const auto enter = [&](Candidate& sentence, bool is_from_hmms_alone) {
    evidence.Admit(sentence.words, repertoire);
    if (sentence.words.empty() || !entered.insert(sentence.words).second) return;
    if (sentence.written.empty())
      sentence.written =
          RemoveAccents(WrittenLike(sentence.words, heard.empty() ? "" : heard[0].written));
    const auto clues = repertoire.Judge(sentence.words, parts_.enrolled, hinted);
    if (!clues) return;
    evidence.contenders.push_back({sentence, *clues, is_from_hmms_alone});
    if (!repertoire.Typed(sentence.words).empty())
      evidence.contenders.back().listed = (*clues)[kListedClue];
  };
  for (Candidate& each : heard) enter(each, false);
  if (!heard.empty()) {
    evidence.first = heard[0];
    evidence.heard = AsPhones(heard, evidence.lexicon);
    for (Candidate& each : Corrections(evidence.heard, Size(heard[0].words))) enter(each, false);
    for (Candidate& each : WithHints(evidence, hinted)) enter(each, false);
  }
  const auto by_hmms =
      hmms != nullptr ? hmms->Listen(speech, {repertoire.is_closed() ? 8 : 2}) : nullptr;
  if (by_hmms) {
    for (Candidate& each : by_hmms->candidates) enter(each, true);
  }

  std::vector<Evidence::Contender>& contenders = evidence.contenders;
  const std::vector<Candidate> sentences =
      MapEach(contenders, [](const Evidence::Contender& each) { return each.sentence; });
  for (const auto& [clue, hearing] :
       {std::pair{kWhisperClue, &whisper}, {kHmmClue, by_hmms.get()}}) {
    if (hearing == nullptr || sentences.empty()) continue;
    std::vector<SoundCost> costs = hearing->Score(sentences, evidence.lexicon);
    for (int i = 0; i < Size(costs); ++i) {
      contenders[i].clues[clue] = static_cast<float>(costs[i].total);
      if (clue == kWhisperClue) contenders[i].word_costs = std::move(costs[i].words);
    }
  }
  const auto is_impossible = [](const auto& each) { return std::isinf(each.clues[kWhisperClue]); };
  contenders.erase(std::remove_if(contenders.begin(), contenders.end(), is_impossible),
                   contenders.end());
  evidence.WeighConfusions(parts_.edits, phones_);
  evidence.WeighLists();
  evidence.WeighLengths(parts_.pace);
  return evidence;
}

std::unique_ptr<Hearing> Rescorer::Listen(const Speech& speech, const Request& request) const {
  std::unique_ptr<Hearing> whisper = parts_.whisper->Listen(speech, request);
  const Evidence evidence = Gather(speech, *whisper, parts_.hmms.get(), request.hints);
  auto hearing =
      std::make_unique<RescoredHearing>(std::move(whisper), evidence.Weigh(parts_.weights));
  std::vector<Candidate>& candidates = hearing->candidates;
  if (candidates.empty()) return hearing;
  candidates[0].written = Displayed(candidates[0], *parts_.repertoire);
  for (const Phone phone : BestPath(evidence.heard, {1, 0}).SpeechPhones())
    hearing->phones.push_back(evidence.lexicon.phones().Name(phone));
  return hearing;
}

}  // namespace meant
