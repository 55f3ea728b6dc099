#pragma once

#include "meant/base/reporter.h"
#include "net/guard.h"
#include "routes.h"

namespace meant::serve {

/// The page's files and other `files`, which hold nothing of anyone, and the routes behind the
/// guard. `log` hears of our own failures, but never their messages, which may quote what was said.
/// It must outlive the site.
HttpSite MakeSite(Routes routes, Routes files, const Guard& guard, Reporter& log);

}  // namespace meant::serve
