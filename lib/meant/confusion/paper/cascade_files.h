#pragma once

#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/graph/graph.h"
#include "meant/language/phone_set.h"

namespace meant {

/// C and D∘G with labels that agree.
struct Cascade {
  PhoneSet heard;
  StaticGraph c;
  StaticGraph dg;
  std::vector<std::string> words;
};

/// Reads two OpenFst files, and matches their phones by name. Disambiguation symbols become ε.
/// Reports the phones of D∘G that C cannot write; throws InputError if that is all of them, or if a
/// symbol table is neither in its file nor beside it, as phones.txt or words.txt.
Cascade ReadCascade(const std::string& c_path, const std::string& dg_path, Reporter& reporter);

}  // namespace meant
