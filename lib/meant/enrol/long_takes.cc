#include "meant/enrol/long_takes.h"

#include <algorithm>
#include <cmath>

#include "meant/base/edit_alignment.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/enrol/takes.h"
#include "meant/language/transcripts.h"
#include "meant/language/written.h"

namespace meant {
namespace {

/// For each piece, the first of the typed words, by lining them up with what was heard; and then
/// their number.
std::vector<int> RoughStarts(const Sentence& typed, const std::vector<Piece>& pieces,
                             const Pretrained& model) {
  const auto bare = [&](const std::string& token) {
    return Join(CleanWords({token}, Lexicon(model.locale())), " ");
  };
  Sentence heard;
  std::vector<int> piece_of_heard;
  for (int n = 0; n < Size(pieces); ++n) {
    ThrowIfCancelled();
    for (const ScoredText& best :
         model.Encode(pieces[n].audio.samples)->Search({/*width=*/1}).list) {
      for (const std::string& token : SplitTokens(best.text)) heard.push_back(bare(token));
    }
    piece_of_heard.resize(heard.size(), n);
  }
  std::vector<int> starts{0};
  int passed = 0;
  for (const Edit& edit : AlignWords(MapEach(typed, bare), heard)) {
    if (!edit.is_deletion()) starts.resize(piece_of_heard[edit.hypothesis] + 1, passed);
    if (!edit.is_insertion()) ++passed;
  }
  starts.resize(pieces.size() + 1, Size(typed));
  return starts;
}

/// Of the words between each pair of places; infinite if they do not fit.
std::vector<double> CostsOf(const std::vector<std::pair<int, int>>& spans, const Sentence& typed,
                            const Pretrained& model, Encoding& encoding) {
  std::vector<std::string> texts;
  std::vector<double> costs;
  for (const auto& [begin, end] : spans) {
    const std::string text =
        WrittenSentence({typed.begin() + begin, typed.begin() + end}, model.locale());
    costs.push_back(model.Fits(text) ? 0 : HUGE_VAL);
    texts.push_back(model.Fits(text) ? text : "");
  }
  const std::vector<ScoredText> scored = encoding.Score(texts);
  for (int n = 0; n < Size(costs); ++n) costs[n] -= scored[n].log_probability;
  return costs;
}

}  // namespace

std::vector<Segment> CutAtPauses(const Segment& whole, const Pretrained& model,
                                 double longest_seconds) {
  // Words that were misheard leave a cut in doubt, so this many on each side of it are tried.
  constexpr int kReach = 3;
  std::vector<Piece> pieces;
  Splitter splitter(Pretrained::kSampleRate,
                    [&](Piece piece) { pieces.push_back(std::move(piece)); }, {longest_seconds});
  TimeMap times;
  splitter.Push(
      Resample(TrimSilences(ReadAudioAgain(*whole.take), &times), Pretrained::kSampleRate).samples);
  splitter.Finish();
  std::vector<int> starts = RoughStarts(whole.words, pieces, model);
  std::unique_ptr<Encoding> encoding = model.Encode(pieces.at(0).audio.samples);
  for (int n = 1; n < Size(pieces); ++n) {
    ThrowIfCancelled();
    std::vector<std::pair<int, int>> before, after;
    for (int cut = std::max(starts[n - 1], starts[n] - kReach);
         cut <= std::min(starts[n + 1], starts[n] + kReach); ++cut) {
      before.emplace_back(starts[n - 1], cut);
      after.emplace_back(cut, starts[n + 1]);
    }
    std::vector<double> costs = CostsOf(before, whole.words, model, *encoding);
    encoding = model.Encode(pieces[n].audio.samples);
    const std::vector<double> rest = CostsOf(after, whole.words, model, *encoding);
    for (int i = 0; i < Size(costs); ++i) costs[i] += rest[i];
    starts[n] = after[ArgMin(costs)].first;
  }
  std::vector<Segment> segments;
  for (int n = 0; n < Size(pieces); ++n) {
    if (starts[n] == starts[n + 1]) continue;
    const double start = pieces[n].start_seconds, seconds = pieces[n].audio.seconds();
    segments.push_back({whole.take,
                        {whole.words.begin() + starts[n], whole.words.begin() + starts[n + 1]},
                        seconds,
                        WordTime{times.ToOriginal(start), times.ToOriginal(start + seconds)}});
  }
  return segments;
}

}  // namespace meant
