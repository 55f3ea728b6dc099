#pragma once

#include <string>

namespace meant::serve {

/// As lines of block characters, for light text on a dark ground. `with_colours` sets those, for a
/// terminal that has others. Throws Error if the text does not fit in a code.
std::string QrCode(const std::string& text, bool with_colours);

}  // namespace meant::serve
