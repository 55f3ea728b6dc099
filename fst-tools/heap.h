#pragma once

namespace meant::cli {

/// Makes glibc's heap take fewer page faults, which are otherwise a third of a short run. Call it
/// before any thread starts.
void TuneHeap();

}  // namespace meant::cli
