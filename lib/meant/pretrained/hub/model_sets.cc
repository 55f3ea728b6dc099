#include "meant/pretrained/hub/model_sets.h"

#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <functional>
#include <set>
#include <sstream>

#include "meant/base/files.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/base/threads.h"
#include "meant/pretrained/hub/cache.h"
#include "meant/pretrained/parakeet/parakeet.h"

namespace meant {
namespace {

/// The strongest first. A computer has a little less memory than its label says.
const std::vector<ModelSet>& Sets() {
  static const std::vector<ModelSet> sets{{"parakeet,whisper-large-v3-turbo", {6, 11}, 5},
                                          {"parakeet,whisper-small", {1, 3.5}, 2},
                                          {"whisper-small", {1, 1.7}, 1.2},
                                          {"parakeet", {1, 3.5}, 0.8},
                                          {"whisper-base", {}, 0.4},
                                          {"whisper-tiny", {}, 0.2}};
  return sets;
}

std::set<std::string> RepositoriesOf(const std::string& list) {
  const auto all = MapEach(SplitModelNames(list), WithOwner);
  return {all.begin(), all.end()};
}

}  // namespace

Computer Computer::This() {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  if (double limit = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> limit)
    bytes = std::min(bytes, limit);
  return {Cores(), bytes / (1 << 30)};
}

bool ModelSet::IsOnDisk() const {
  return Every(SplitModelNames(names), [](const std::string& name) {
    return RepositoryFolder(name).Has(kDefaultRevision);
  });
}

std::vector<ModelSet> SetsThatSuit(const Computer& computer, const Locale& locale) {
  std::vector<ModelSet> sets;
  for (ModelSet set : Sets()) {
    if (!parakeet::HasLanguage(locale)) set.names = ReplaceAll(set.names, "parakeet,", "");
    if (set.needs.cores <= computer.cores && set.needs.gigabytes <= computer.gigabytes &&
        (set.names != "parakeet" || parakeet::HasLanguage(locale)))
      sets.push_back(std::move(set));
  }
  return sets;
}

ModelSet AutoSet(const Locale& locale) {
  const std::vector<ModelSet> sets = SetsThatSuit(Computer::This(), locale);
  const auto found = std::find_if(sets.begin(), sets.end(), std::mem_fn(&ModelSet::IsOnDisk));
  return found != sets.end() ? *found : sets.front();
}

const ModelSet* FindSet(const std::string& list) {
  for (const ModelSet& set : Sets()) {
    if (RepositoriesOf(set.names) == RepositoriesOf(list)) return &set;
  }
  return nullptr;
}

std::string StrongerThan(const std::string& list, const Locale& locale) {
  const std::vector<ModelSet> sets = SetsThatSuit(Computer::This(), locale);
  const auto is_given = [&](const ModelSet& set) {
    return RepositoriesOf(set.names) == RepositoriesOf(list);
  };
  return !is_given(sets.front()) && std::any_of(sets.begin(), sets.end(), is_given)
             ? sets.front().names
             : "";
}

void NoteWhatAutoIs(const std::string& list, Reporter& reporter, const Locale& locale) {
  if (list != kAutoPretrained) return;
  const std::string names = AutoSet(locale).names, stronger = StrongerThan(names, locale);
  reporter.Note("auto is " + names +
                (stronger.empty() ? "" : "; after meant fetch auto, it would be " + stronger));
}

std::vector<std::string> SplitModelNames(const std::string& list, const Locale& locale) {
  if (list.empty() || list == kNoPretrained) return {};
  if (list == kAutoPretrained) {
    const ModelSet set = AutoSet(locale);
    if (set.IsOnDisk()) return SplitModelNames(set.names);
    throw InputError(
        "no pretrained model that suits this computer is on it; run: meant fetch auto");
  }
  if (IsFolder(list)) return {list};
  std::vector<std::string> names;
  std::istringstream in(list + ',');
  for (std::string name; std::getline(in, name, ',');) {
    const std::string& added = names.emplace_back(Trim(name));
    if (added.empty() || added == kNoPretrained || added == kAutoPretrained)
      throw InputError(Quoted(list) + " is not a list of models, with a comma between each two");
  }
  return names;
}

}  // namespace meant
