// The International Phonetic Alphabet, as recognisers and dictionaries write it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace meant {

/// Whether the text has a letter or mark that belongs to the IPA and to no common spelling.
bool HasIpa(std::string_view text);

/// The phones of a text, spaced or not. A phone is a letter with its diacritics, length and tone.
/// Letters that are tied, or that make an English affricate or diphthong, are one phone. Stress,
/// tie bars, syllable breaks and brackets are dropped, and ASCII's g and : become ɡ and ː.
std::vector<std::string> SplitIpa(std::string_view text);

/// The nearest phone of English, in upper-case ARPAbet, to one that SplitIpa gave; or "".
std::string_view NearestArpabet(std::string_view ipa_phone);

/// Some fifty phones that tell the words of most languages apart.
std::vector<std::string> BroadPhones();
/// Those of them that make one that SplitIpa gave. Length, tone and secondary articulation are
/// lost.
std::vector<std::string> BroadPhonesOf(std::string_view ipa_phone);

/// The usual IPA for an upper-case ARPAbet phone; or "".
std::string UsualIpa(std::string_view arpabet);

}  // namespace meant
