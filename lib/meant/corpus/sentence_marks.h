// What HTK and its kin write for the edges of a sentence, and for silence. Every reader asks here.
#pragma once

#include <string_view>

#include "meant/base/text.h"

namespace meant {

inline bool MarksSentenceStart(std::string_view word) {
  return IsAmong(word, "<s> <S> !ENTER !SENT_START SENT-START");
}

inline bool MarksSentenceEnd(std::string_view word) {
  return IsAmong(word, "</s> </S> !EXIT !SENT_END SENT-END");
}

/// Either of those, or silence.
inline bool IsUnspokenMark(std::string_view word) {
  return MarksSentenceStart(word) || MarksSentenceEnd(word) || IsAmong(word, "sil SIL sp !NULL");
}

}  // namespace meant
