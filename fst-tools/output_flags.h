// The flags that say how to read another recogniser's output.
#pragma once

#include <string>

#include "command.h"
#include "meant/import/output_files.h"
#include "meant/import/symbols.h"

namespace meant::cli {

class OutputFlags {
 public:
  void Add(Flags& flags) {
    flags
        .Optional("symbols", "FILE", &symbols_,
                  "the symbol table of Kaldi lattices, or the tokens of CTC posteriors")
        .Switch("ranked-ids", &ranked_ids_, "ids end in -1, -2, ..., as in Kaldi's N-best lists");
  }

  bool given() const { return !symbols_.empty() || ranked_ids_; }

  OutputOptions Options(const Symbols& defaults) const {
    return {symbols_.empty() ? defaults : ReadSymbols(symbols_), {}, ranked_ids_};
  }

 private:
  std::string symbols_;
  bool ranked_ids_ = false;
};

}  // namespace meant::cli
