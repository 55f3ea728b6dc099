#include "site.h"

#include "meant/base/text.h"
#include "openai.h"
#include "uploads.h"
#include "web_files.h"

namespace meant::serve {
namespace {

/// The report has a style sheet and recordings inside it.
constexpr const char* kContentPolicy =
    "default-src 'self'; style-src 'self' 'unsafe-inline'; media-src blob: data:; object-src "
    "'none'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

Routes FileRoutes() {
  const std::map<std::string, std::string> types{{"html", "text/html"},
                                                 {"css", "text/css"},
                                                 {"js", "text/javascript"},
                                                 {"svg", "image/svg+xml"}};
  Routes routes;
  for (const auto& [name, bytes] : WebFiles()) {
    HttpReply reply{types.at(name.substr(name.rfind('.') + 1)) + "; charset=utf-8",
                    std::string(bytes)};
    routes["GET /" + (name == "index.html" ? "" : name)] = [reply](auto&) { return reply; };
  }
  return routes;
}

std::string KeyOf(const HttpRequest& request) { return request.method + ' ' + request.path; }

HttpReply Answer(const Routes& routes, const HttpRequest& request, Reporter& log) {
  if (request.is_preflight()) return {kPlainText};
  const auto route = routes.find(KeyOf(request));
  if (route == routes.end()) {
    const bool is_known =
        routes.count("GET " + request.path) + routes.count("POST " + request.path) > 0;
    throw Refusal(is_known ? kWrongMethod : kNotFound, "there is no " + Quoted(KeyOf(request)));
  }
  try {
    return route->second(request);
  } catch (const Refusal&) {
    throw;
  } catch (const Cancelled&) {
    throw Gone();
  } catch (const InputError& error) {
    throw Refusal(kBadRequest, error.what());
  } catch (const std::exception& error) {
    log.Note(route->first + " failed, and its client was told why");
    throw Refusal(kServerFault, error.what());
  }
}

/// A desktop program that is built on a browser reads no reply without these.
Headers CrossOriginHeaders(const HttpRequest& request) {
  if (request.Header("origin").empty()) return {};
  return {{"Access-Control-Allow-Origin", "*"},
          {"Access-Control-Allow-Headers", "*, Authorization"},
          {"Access-Control-Expose-Headers", "*"}};
}

}  // namespace

HttpSite MakeSite(Routes routes, Routes files, const Guard& guard, Reporter& log) {
  files.merge(FileRoutes());
  routes.insert(files.begin(), files.end());
  const auto admit = [guard, files](const HttpRequest& request) -> Headers {
    if (StartsWith(request.path, "/v1/")) {
      guard.Check(request, Guard::Area::kPrograms);
      return CrossOriginHeaders(request);
    }
    const bool is_public = files.count(KeyOf(request)) > 0 && !request.has_body();
    guard.Check(request, is_public ? Guard::Area::kPublic : Guard::Area::kPrivate);
    return {};
  };
  return {kLargestUpload,
          {{"Cache-Control", "no-store"},
           {"Content-Security-Policy", kContentPolicy},
           {"Cross-Origin-Resource-Policy", "same-origin"},
           {"Referrer-Policy", "same-origin"},
           {"X-Content-Type-Options", "nosniff"}},
          admit,
          [routes, &log](const HttpRequest& request) { return Answer(routes, request, log); },
          ErrorReply};
}

}  // namespace meant::serve
