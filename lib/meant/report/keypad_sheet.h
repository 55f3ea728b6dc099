// A keypad, and the confusions behind it, for people to read.
#pragma once

#include <string>

#include "meant/companions/keypad/keypad.h"
#include "meant/report/table.h"

namespace meant {

/// A whole SVG file in black on white, to print.
std::string DrawKeypad(const Keypad& keypad);

/// Each key with its sounds.
Table KeyTable(const Keypad& keypad);

/// The speaker's confusions, the chosen sounds, and how many of them an average key takes.
std::string SummariseKeypad(const Keypad& keypad);

/// What each sound was heard as, and how often as itself. The last row is of all the sounds. The
/// intended and the heard sounds must be the same.
Table AccuracyTable(const ConfusionCounts& counts);

}  // namespace meant
