#pragma once

#include "home.h"
#include "net/http.h"

namespace meant::serve {

/// A zip archive of all that the page lists, and of any other file among the recordings. What it
/// cannot hold is named in its left-out.txt, and counted in the header Meant-Left-Out.
HttpReply ExportOf(const Home& home);

}  // namespace meant::serve
