#include "import.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>

#include "folders.h"
#include "home.h"
#include "meant/base/text.h"
#include "net/refusal.h"
#include "zip.h"

namespace meant::serve {
namespace {

namespace fs = std::filesystem;

/// Where an entry belongs in a home; or nowhere.
fs::path PlaceOf(const fs::path& name, const TakeStore& takes, const fs::path& folder) {
  const fs::path inside = name.lexically_normal().lexically_relative("meant"),
                 place = (folder / inside).lexically_normal();
  if (inside.empty() || IsDraft(inside) || !place.has_filename()) return {};
  const bool is_take =
      !Every(std::array{takes.folder(TakeStore::Place::kRecordings),
                        takes.folder(TakeStore::Place::kBin), takes.untyped_folder()},
             [&](const fs::path& each) { return !IsInside(place.parent_path(), each); });
  return is_take || (!inside.has_parent_path() && IsOwnFileName(inside)) ? place : fs::path();
}

/// What was learnt on top of a given profile holds all of that, and now stands by itself.
void AdoptProfile(const fs::path& folder) {
  Home home(folder, "");
  fs::path newest;
  for (const fs::path& file : home.Profiles()) {
    if (!file.stem().has_extension() &&
        (newest.empty() || fs::last_write_time(file) > fs::last_write_time(newest)))
      newest = file;
  }
  if (newest.empty() || newest == home.learnt_profile()) return;
  home.KeepLearntProfile();
  RenameFile(newest, home.learnt_profile());
}

}  // namespace

void ImportHome(const fs::path& zip, const fs::path& folder) {
  // What the speaker goes on to record needs some room too.
  constexpr std::uintmax_t kSpareBytes = 100 << 20;
  const TakeStore takes(folder);
  ZipReader in(zip);
  int files = 0;
  while (in.Next()) {
    const fs::path place = PlaceOf(in.name(), takes, folder);
    if (place.empty()) continue;
    std::uintmax_t room =
        std::min<std::uintmax_t>(fs::space(folder).available, kLargestFile + kSpareBytes);
    OutputFile out(place, Access::kOwnerOnly);
    for (std::string_view bytes; !(bytes = in.Read()).empty(); room -= bytes.size()) {
      if (room < kSpareBytes + bytes.size())
        throw Refusal(kTooLarge, "there is no room on the disk for " + Quoted(in.name()));
      out.Write(bytes);
    }
    out.Commit();
    // A take's time is when it was said.
    const std::array<timespec, 2> times{{{0, UTIME_OMIT}, {in.modified(), 0}}};
    utimensat(AT_FDCWD, place.c_str(), times.data(), 0);
    ++files;
  }
  if (files == 0)
    throw Refusal(kBadRequest,
                  "that archive holds nothing of meant's; choose the meant.zip that Export gave");
  AdoptProfile(folder);
}

}  // namespace meant::serve
