#include "left_out.h"

#include <set>

#include "meant/base/text.h"

namespace meant::serve {
namespace {

/// "holds no speech" of "FILE holds no speech; skipped", and likewise after "FILE:LINE:".
std::string CauseIn(const std::string& note, const std::string& file) {
  const std::size_t begin =
      std::min(note.find_first_not_of(":0123456789", file.size()), note.size());
  return std::string(Trim(note.substr(begin, note.find(';', begin) - begin)));
}

}  // namespace

void LeftOutFinder::Note(const std::string& message) {
  const std::lock_guard lock(mutex_);
  for (const StoredTake& take : offered_) {
    if (StartsWith(message, take.audio.path))
      of_sound_.emplace(take.id, CauseIn(message, take.audio.path));
    if (!take.is_fixed && StartsWith(message, take.transcript.native()))
      of_text_[take.id] = CauseIn(message, take.transcript);
  }
}

std::map<std::string, std::string> LeftOutFinder::LeftOutOf(
    const Profile& profile, const std::map<std::string, std::string>& earlier) const {
  std::set<std::string> learnt;
  for (const Take* take : profile.LearntTakes()) learnt.insert(take->file);
  std::map<std::string, std::string> left_out;
  for (const StoredTake& take : offered_) {
    if (learnt.count(take.file()) > 0) continue;
    for (const auto* causes : {&of_sound_, &of_text_, &earlier}) {
      if (const auto cause = causes->find(take.id); cause != causes->end()) left_out.insert(*cause);
    }
  }
  return left_out;
}

}  // namespace meant::serve
