// Several models that work together, as a user lists them or as "auto" chooses them.
#pragma once

#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/language/locale.h"

namespace meant {

constexpr const char* kAutoPretrained = "auto";
constexpr const char* kDefaultPretrained = "whisper-small";

struct Computer {
  int cores = 1;
  double gigabytes = 0;

  /// As far as this process may use it, whatever --jobs says.
  static Computer This();
};

struct ModelSet {
  /// With commas between them.
  std::string names;
  Computer needs;
  /// Roughly, the CPU time to enrol for each second of speech, with AVX2. VNNI takes a third.
  double enrolment_cost = 0;

  bool IsOnDisk() const;
};

/// The strongest first, without the models that lack the language. There is at least one.
std::vector<ModelSet> SetsThatSuit(const Computer& computer = Computer::This(),
                                   const Locale& locale = {});

/// The strongest that suits this computer and is on disk, or else the one to download.
ModelSet AutoSet(const Locale& locale = {});

/// The set of these names or repositories, in any order. Null for any other models.
const ModelSet* FindSet(const std::string& list);

/// The strongest that suits this computer if `list` is a weaker set, and otherwise "".
std::string StrongerThan(const std::string& list, const Locale& locale = {});

/// If `list` is kAutoPretrained, tells what it stands for, and what a download would add.
void NoteWhatAutoIs(const std::string& list, Reporter& reporter, const Locale& locale = {});

/// The names or folders that a user gave with commas between them. "" and kNoPretrained have none,
/// and kAutoPretrained has those of AutoSet, or throws InputError if they are not on disk.
std::vector<std::string> SplitModelNames(const std::string& list, const Locale& locale = {});

}  // namespace meant
