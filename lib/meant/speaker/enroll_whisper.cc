#include "meant/speaker/enroll_whisper.h"

#include <algorithm>
#include <map>

#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/language/transcripts.h"
#include "meant/speaker/excerpts.h"
#include "meant/speaker/session.h"
#include "meant/speaker/takes.h"
#include "meant/whisper/log_mel.h"
#include "meant/whisper/whisper_recogniser.h"

namespace meant {
namespace {

/// Takes out those whose audio can no longer be read, and says so. Returns whether there were any.
bool DropLost(std::vector<const Take*>& takes, Reporter& reporter) {
  std::vector<std::string> faults;
  const auto is_lost = [&](const Take* take) {
    ThrowIfCancelled();
    try {
      ReadSpeechAgain(*take);
      return false;
    } catch (const InputError& error) {
      faults.emplace_back(error.what());
      return true;
    }
  };
  takes.erase(std::remove_if(takes.begin(), takes.end(), is_lost), takes.end());
  if (faults.empty()) return false;
  reporter.Note("Whisper needs audio, and cannot hear " +
                Counted(faults.size(), "earlier recording") + " again: " + faults[0]);
  return true;
}

std::vector<Excerpt> AllExcerpts(const std::vector<const Take*>& takes, const Profile& profile,
                                 const Whisper& whisper, Reporter& reporter) {
  std::vector<Excerpt> all;
  for (const Take* take : takes) {
    try {
      for (Excerpt& each : ExcerptsOf(*take, profile, whisper)) all.push_back(std::move(each));
    } catch (const InputError& error) {
      reporter.Note(error.what() + std::string("; Whisper does not learn from it"));
    }
  }
  return all;
}

/// One text in four is held back from the first half of the training, with all its repeats.
Lessons LessonsFrom(const std::vector<Excerpt>& excerpts) {
  Lessons lessons{{}, [&excerpts](int lesson) { return excerpts[lesson].Samples(); }};
  std::map<Sentence, int> texts;
  for (const Excerpt& each : excerpts) {
    const int text = texts.emplace(CleanWords(each.words, {}), Size(texts)).first->second;
    lessons.list.push_back({WrittenSentence(each.words), each.end_seconds - each.start_seconds,
                            text % 4 == 3 ? 0.5 : 0});
  }
  return lessons;
}

}  // namespace

void LearnWhisper(const Whisper& whisper, const std::vector<std::uint32_t>& earlier,
                  const AdapterOptions& options, Profile& profile, Reporter& reporter) {
  WhisperSystem& system = *profile.whisper;
  std::vector<const Take*> takes, added;
  for (const Take& take : profile.takes) {
    if (take.cepstra.empty()) continue;
    takes.push_back(&take);
    if (std::count(earlier.begin(), earlier.end(), take.checksum) == 0) added.push_back(&take);
  }
  const bool has_adapter = !system.adapter.layers.empty();
  if (has_adapter && added.empty()) return;
  const bool goes_on = system.is_imported || (DropLost(takes, reporter) && has_adapter);
  if (goes_on) reporter.Note("Whisper goes on from the stored adapter, with the new recordings");

  const std::vector<Excerpt> excerpts =
      AllExcerpts(goes_on ? added : takes, profile, whisper, reporter);
  if (excerpts.empty()) throw InputError("Whisper has no recording to learn from");
  Lessons lessons = LessonsFrom(excerpts);
  std::map<Method, ErrorCounts> errors;
  lessons.before_learning = [&](int lesson, const Whisper& so_far) {
    if (lessons.list[lesson].held_until == 0) return;
    const Speech speech{{excerpts[lesson].Samples(), LogMel::kSampleRate}};
    for (const Method method : {Method::kPretrained, Method::kTuned}) {
      const Whisper& hearer = method == Method::kTuned ? so_far : whisper;
      const std::vector<Candidate> heard =
          internal::Session(MakeWhisperRecogniser(hearer, profile.lexicon), {}).Accept(speech);
      errors[method] += CountErrors(CleanWords(excerpts[lesson].words, profile.lexicon),
                                    heard.empty() ? Sentence() : heard[0].words);
    }
  };
  system.adapter =
      LearnAdapter(goes_on ? whisper.With(system.adapter) : whisper, lessons, options, reporter);
  for (const Method method : {Method::kPretrained, Method::kTuned})
    profile.methods[method].errors = errors[method];
}

}  // namespace meant
