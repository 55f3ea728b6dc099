// Lets one reader serve both a command that stops at the first fault and one that lists them all.
#pragma once

#include <string>
#include <vector>

#include "meant/base/error.h"
#include "meant/base/reporter.h"
#include "meant/base/text_reader.h"

namespace meant {

/// A reader that is given such a list adds its faults there and reads on. With null, it throws.
using Faults = std::vector<std::string>;

template <typename Step>
void Tolerate(Faults* faults, const Step& step) {
  try {
    step();
  } catch (const InputError& error) {
    if (faults == nullptr) throw;
    faults->emplace_back(error.what());
  }
}

/// Calls `parse` with `in` on each of the lines that are left.
template <typename Parse>
void ForEachLine(TextReader& in, Faults* faults, const Parse& parse) {
  for (bool more = true; more;) {
    Tolerate(faults, [&] {
      more = in.Next();
      if (more) parse();
    });
  }
}

/// The message of the InputError that `step` throws, or "". For work whose faults are told later.
template <typename Step>
std::string FaultOf(const Step& step) {
  Faults faults;
  Tolerate(&faults, step);
  return faults.empty() ? "" : faults[0];
}

/// For a fault that costs only one recording, so that even a command steps over it.
inline void Skip(Faults* faults, Reporter& reporter, const std::string& fault, const char* remedy) {
  if (faults == nullptr) return reporter.Note(fault + "; skipped");
  faults->push_back(fault + "; " + remedy);
}

}  // namespace meant
