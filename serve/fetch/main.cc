// What `meant fetch` hands over to, so that `meant` itself links no network code.
#include <iostream>

#include "meant/pretrained/hub/model_sets.h"
#include "model_download.h"
#include "progress_bar.h"

namespace meant::fetch {
namespace {

void Fetch(const std::string& name, const std::string& revision, Watcher& watcher) {
  ModelDownload download(name, revision, Settings::FromEnvironment(), watcher);
  if (const std::int64_t bytes = download.missing_bytes(); bytes > 0) {
    watcher.Note("downloading " + SizeText(bytes) + " of " + download.repository());
  }
  const PretrainedModel model = download.Run();
  watcher.Note(model.repository + " is ready, at the revision " + model.revision);
  if (!(std::cout << model.folder << std::endl)) throw Error("cannot write to standard output");
}

}  // namespace
}  // namespace meant::fetch

int main(int argc, char** argv) {
  meant::fetch::ProgressBar bar;
  if (argc != 3) {
    bar.Note("this program is a part of `meant fetch`; run that instead");
    return 2;
  }
  try {
    const std::string list = argv[1];
    const std::vector<std::string> names = meant::SplitModelNames(
        list == meant::kAutoPretrained ? meant::SetsThatSuit().front().names : list);
    if (names.empty()) throw meant::Error("name a model to download");
    for (const std::string& name : names) meant::fetch::Fetch(name, argv[2], bar);
  } catch (const std::exception& error) {
    bar.Note(error.what());
    return 1;
  }
}
