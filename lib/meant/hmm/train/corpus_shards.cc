#include "meant/hmm/train/corpus_shards.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <string_view>

#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/features/front_end.h"
#include "meant/graph/hmm_set.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

/// A shard must be worth the sending of its statistics, which are as large as the model.
int NumShards(int recordings) {
  constexpr int kUsualRecordings = 500;
  constexpr int kMostShards = 100;
  return std::clamp(recordings / kUsualRecordings, 2, kMostShards);
}

/// Renumbers the transcripts' words, and returns a lexicon of them alone.
Lexicon KeepUsedWords(const Lexicon& lexicon, std::vector<std::vector<Word>>& transcripts) {
  std::vector<bool> is_used(lexicon.size());
  for (const std::vector<Word>& words : transcripts) {
    for (const Word word : words) is_used[word] = true;
  }
  std::vector<std::string> used;
  for (Word word = 0; word < lexicon.size(); ++word) {
    if (is_used[word]) used.push_back(lexicon.Spelling(word));
  }
  Lexicon kept = Restrict(lexicon, used);
  for (std::vector<Word>& words : transcripts) {
    for (Word& word : words) word = kept.Find(lexicon.Spelling(word)).value_or(kNoWord);
  }
  return kept;
}

}  // namespace

Lexicon DealShards(const std::vector<Recording>& recordings, Lexicon lexicon, Reporter& reporter,
                   const std::function<void(const Shard&)>& take) {
  std::vector<std::vector<Word>> transcripts(recordings.size());
  std::vector<std::vector<int>> speakers;
  std::map<std::string_view, int> numbers;
  int total = 0;
  for (int i = 0; i < Size(recordings); ++i) {
    const Recording& recording = recordings[i];
    auto words = LookUpTranscript(recording, lexicon, reporter);
    if (!words) continue;
    transcripts[i] = std::move(*words);
    const std::string& name = recording.speaker.empty() ? recording.id : recording.speaker;
    const int speaker = numbers.emplace(name, Size(numbers)).first->second;
    speakers.resize(numbers.size());
    speakers[speaker].push_back(i);
    ++total;
  }
  lexicon = KeepUsedWords(lexicon, transcripts);

  // A speaker goes to the shard in which their middle recording would fall.
  Shard shard;
  std::int64_t dealt = 0;
  std::int64_t last_place = 0;
  for (const std::vector<int>& own : speakers) {
    const std::int64_t place = (dealt + Size(own) / 2) * NumShards(total) / total;
    if (place > last_place && dealt > 0) take(std::exchange(shard, {}));
    last_place = place;
    for (const int i : own) {
      const Recording kept{{}, {}, recordings[i].audio, {}, recordings[i].origin};
      shard.utterances.push_back({kept, std::move(transcripts[i]), Size(shard.speakers), {}, {}});
    }
    shard.speakers.emplace_back();
    dealt += Size(own);
  }
  if (dealt > 0) take(shard);
  return lexicon;
}

void RequireRoomFor(const std::vector<Word>& words, const Lexicon& lexicon, int frames,
                    const Recording& recording) {
  int phones = 0;
  for (const Word word : words) phones += lexicon.FewestPhones(word);
  if (frames >= kHmmStates * std::max(phones, 1)) return;
  throw InputError(fmt::format("{} holds {:.1f} s of audio, too little for its {}",
                               recording.audio.path, FrameSeconds(frames),
                               Counted(words.size(), "word")));
}

}  // namespace meant
