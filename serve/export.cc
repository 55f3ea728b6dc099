#include "export.h"

#include <set>

#include "folders.h"
#include "meant/base/faults.h"
#include "meant/base/text.h"
#include "zip.h"

namespace meant::serve {
namespace {

namespace fs = std::filesystem;

std::set<fs::path> FilesToExport(const Home& home) {
  const std::vector<fs::path> own = home.OwnFiles();
  std::set<fs::path> files(own.begin(), own.end());
  for (const auto place : {TakeStore::Place::kRecordings, TakeStore::Place::kBin}) {
    for (const fs::path& file : FilesInAndBelow(home.takes().folder(place))) {
      if (!IsDraft(file)) files.insert(file);
    }
    // These may be behind links to folders, or anywhere at all.
    for (const StoredTake& take : home.takes().List(place))
      files.insert({fs::absolute(take.audio.path).lexically_normal(), take.transcript});
  }
  for (const StoredTake& take : home.takes().Untyped()) files.insert(take.audio.path);
  if (!home.given_profile().empty())
    files.insert(fs::absolute(home.given_profile()).lexically_normal());
  return files;
}

}  // namespace

HttpReply ExportOf(const Home& home) {
  std::vector<fs::path> files;
  std::vector<std::string> left_out;
  for (const fs::path& file : FilesToExport(home)) {
    std::string fault = FaultOf([&] {
      if (!IsInside(file, home.folder())) throw InputError(file, "is outside meant's folder");
      OpenForReading(file);
    });
    fault.empty() ? files.push_back(file) : left_out.push_back(std::move(fault));
  }
  HttpReply reply{"application/zip"};
  reply.headers["Meant-Left-Out"] = std::to_string(left_out.size());
  reply.stream = [files, left_out, folder = home.folder()](const HttpReply::Send& send) {
    ZipWriter zip(send);
    for (const fs::path& file : files) zip.AddFile("meant" / file.lexically_relative(folder), file);
    if (!left_out.empty()) zip.AddText("meant/left-out.txt", Join(left_out, "\n") + '\n');
    zip.Finish();
  };
  return reply;
}

}  // namespace meant::serve
