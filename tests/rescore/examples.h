// A small language, in which all words are equally common.
#pragma once

#include <memory>

#include "meant/base/text.h"
#include "meant/hmm/default_models.h"
#include "meant/language/ngram_estimate.h"
#include "meant/rescore/general_language.h"

namespace meant::testing {

inline Lexicon SmallDictionary() {
  Lexicon lexicon(PhoneSet(SplitWords("AA AE AH AO AY EY F IY JH K L M N P R T UW")));
  for (const char* entry :
       {"KEY K IY",    "TEA T IY",       "PEA P IY",    "CAN K AE N",  "CAN'T K AE N T",
        "TAN T AE N",  "CALL K AO L",    "TALL T AO L", "COOL K UW L", "TOOL T UW L",
        "CAPE K EY P", "TAPE T EY P",    "CAP K AE P",  "TAP T AE P",  "MY M AY",
        "ME M IY",     "CAFE K AE F EY", "I AY",        "NOT N AA T",  "TWO T UW",
        "NINE N AY N", "JOHN JH AA N",   "JON JH AA N", "MAY M EY",    "MAE M EY"}) {
    const std::vector<std::string> fields = SplitWords(entry);
    Pronunciation way;
    for (int i = 1; i < Size(fields); ++i) way.phones.push_back(*lexicon.phones().Find(fields[i]));
    lexicon.Add(fields[0], way);
  }
  return lexicon;
}

/// Each word is one of a thousand, so a list has something to lift.
inline std::shared_ptr<const GeneralLanguage> SmallGeneralLanguage() {
  NgramOptions options{1, {"John"}};
  for (const std::string& word : SpokenWords(SmallDictionary())) {
    if (!IsAmong(word, "JOHN JON MAE")) options.extra_vocabulary.push_back(ToLower(word));
  }
  for (int n = 0; n < 1000; ++n) options.extra_vocabulary.push_back("w" + std::to_string(n));
  const NgramModel ngrams = EstimateNgrams({}, options);
  return std::make_shared<GeneralLanguage>(ngrams, SmallDictionary(),
                                           ShippedContrasts({}, ngrams.vocabulary));
}

}  // namespace meant::testing
