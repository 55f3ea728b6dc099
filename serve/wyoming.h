// Speech to text in Wyoming, Home Assistant's protocol. It has no login, so it gives only
// transcripts.
#pragma once

#include "net/connection.h"
#include "recognition.h"

namespace meant::serve {

/// Until the client leaves. With `waits`, it is we who tell when the speaker has finished.
void ServeWyoming(Connection& client, Recognition& recognition, bool waits);

}  // namespace meant::serve
