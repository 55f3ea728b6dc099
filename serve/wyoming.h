// Speech to text in Wyoming, Home Assistant's protocol. It has no login, so it gives only
// transcripts.
#pragma once

#include "net/connection.h"
#include "people.h"

namespace meant::serve {

struct WyomingOptions {
  /// It is we who tell when the speaker has finished, and not the client.
  bool waits;
  bool is_for_own_account;
};

/// Until the client leaves.
void ServeWyoming(Connection& client, People& people, const WyomingOptions& options);

}  // namespace meant::serve
