#include "meant/enrol/wrong_texts.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "meant/base/quantile.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

/// The most that a take's misfit may be, beside the recent takes of its kind: words or sentences.
float MostMisfit(int take, const std::vector<int>& recent_first, const Profile& profile) {
  // A correction is by its nature what the models found hardest, so it has more leeway.
  constexpr float kAlwaysAllowed = 4.5F, kAllowedIfConfirmed = 6, kTimesTypical = 2.3F;
  const bool is_confirmed = profile.takes[take].is_confirmed;
  constexpr int kLeastPeers = 4, kMostPeers = 60;
  const auto is_word = [&](int n) { return profile.takes[n].recording.words.size() == 1; };
  for (const bool of_its_kind : {true, false}) {
    std::vector<float> peers;
    for (const int n : recent_first) {
      const std::optional<float>& misfit = profile.takes[n].misfit;
      if (n != take && misfit && Size(peers) < kMostPeers &&
          (!of_its_kind || is_word(n) == is_word(take)))
        peers.push_back(*misfit);
    }
    if (Size(peers) >= kLeastPeers)
      return std::max(is_confirmed ? kAllowedIfConfirmed : kAlwaysAllowed,
                      kTimesTypical * Quantile(peers, 0.5));
  }
  return is_confirmed ? kAllowedIfConfirmed : HUGE_VALF;
}

bool IsRecognised(const Segment& segment, const Lexicon& lexicon) {
  constexpr int kOneIn = 4;
  const Sentence said = CleanWords(segment.words, lexicon);
  return !Every(segment.heard, [&](const std::vector<Hypothesis>& list) {
    return Every(list, [&](const Hypothesis& heard) {
      return kOneIn * CountErrors(said, heard.words).correct < Size(said);
    });
  });
}

void MarkMismatched(int take, Profile& profile, Reporter& reporter) {
  reporter.Note(profile.takes[take].recording.audio.path +
                " does not sound like its transcript; left out");
  profile.takes[take].is_mismatched = true;
  profile.rescoring.Forget(profile.takes[take].checksum);
  if (profile.hmms) profile.hmms->takes[take].words.clear();
}

}  // namespace

void FindWrongTexts(const std::vector<Segment>& segments, Profile& profile, Reporter& reporter) {
  std::map<int, std::vector<float>> misfits;
  for (const Segment& each : segments)
    misfits[static_cast<int>(each.take - profile.takes.data())].push_back(each.misfit);
  for (const auto& [take, own] : misfits) profile.takes[take].misfit = Quantile(own, 0.5);
  const std::vector<int> recent_first = profile.RecentFirst();
  for (const auto& [n, own] : misfits) {
    const Take& take = profile.takes[n];
    if (take.is_mismatched || take.misfit <= MostMisfit(n, recent_first, profile)) continue;
    MarkMismatched(n, profile, reporter);
  }
}

void WeighDoubts(const std::set<int>& doubted, const std::vector<Segment>& segments,
                 Profile& profile, Reporter& reporter) {
  std::set<int> left = doubted;
  for (const Segment& each : segments) {
    const auto take = static_cast<int>(each.take - profile.takes.data());
    if (left.erase(take) > 0 && !IsRecognised(each, profile.lexicon))
      MarkMismatched(take, profile, reporter);
  }
}

void DropMismatched(std::vector<Segment>& segments) {
  segments.erase(std::remove_if(segments.begin(), segments.end(),
                                [](const Segment& each) { return each.take->is_mismatched; }),
                 segments.end());
}

}  // namespace meant
