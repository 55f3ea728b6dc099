#include "meant/hmm/default_models.h"

#include <dlfcn.h>
#include <link.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "meant/audio/stream.h"
#include "meant/base/faults.h"
#include "meant/base/files.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/language/lexicon_reader.h"
#include "meant/language/local_numbers.h"

namespace meant {

namespace fs = std::filesystem;

namespace {

Audio ReadOpening(AudioSource source) {
  constexpr double kEnoughSeconds = 30;
  source.on_broken_off = [] {};
  AudioStream stream(source);
  Audio audio{{}, stream.sample_rate()};
  for (auto block = stream.Read(); !block.empty() && audio.seconds() < kEnoughSeconds;
       block = stream.Read()) {
    audio.samples.insert(audio.samples.end(), block.begin(), block.end());
  }
  return audio;
}

/// Where the models are installed, seen from the file that holds this code: a library, the program,
/// or one that the program hands over to.
fs::path InstalledFolder() {
  Dl_info symbol;
  void* object = nullptr;
  dladdr1(reinterpret_cast<void*>(&InstalledFolder), &symbol, &object, RTLD_DL_LINKMAP);
  // The loader has no name for the program itself.
  const char* library = object != nullptr ? static_cast<link_map*>(object)->l_name : "";
  const bool in_program = *library == '\0';
  std::error_code ignored;
  const fs::path file = fs::canonical(in_program ? "/proc/self/exe" : library, ignored);
  const char* way = !in_program                        ? MEANT_MODELS_FROM_LIBRARY
                    : file.filename() == "meant-serve" ? MEANT_MODELS_FROM_LIBEXEC
                                                       : MEANT_MODELS_FROM_PROGRAM;
  return (file.parent_path() / way).lexically_normal();
}

/// A folder of the user's own acoustic models need not hold the other files.
std::string ShippedFile(const char* name, const char* advice) {
  std::vector<std::string> folders{InstalledFolder(), MEANT_MODELS_FOLDER};
  std::error_code ignored;
  if (const char* chosen = std::getenv("MEANT_MODELS")) {
    if (EndsWith(name, ".model")) folders.clear();
    folders.emplace(folders.begin(), chosen);
  }
  for (const std::string& folder : folders) {
    if (fs::exists(fs::path(folder) / name, ignored)) return fs::path(folder) / name;
  }
  throw Error(std::string("the default model ") + name + " is not in " + Join(folders, " or ") +
              "; " + advice + "set MEANT_MODELS to its folder");
}

/// In the folder of a language other than English; or "", if it has no such file.
std::string FileOfLanguage(const Locale& locale, const char* name) {
  try {
    return ShippedFile(("languages/" + locale.code() + '/' + name).c_str(), "");
  } catch (const Error&) {
    return "";
  }
}

}  // namespace

int SampleRateFor(const std::vector<Recording>& recordings) {
  constexpr int kVoters = 5;
  int lead_of_telephone = 0;
  const int step = std::max(1, Size(recordings) / kVoters);
  for (int i = 0; i < Size(recordings); i += step) {
    const AudioSource& source = recordings[i].audio;
    if (!source.is_command && !source.in_memory && !source.is_file()) continue;
    // A fault is reported when it is read in earnest.
    FaultOf([&] { lead_of_telephone += IsTelephoneBand(ReadOpening(source)) ? 1 : -1; });
  }
  return lead_of_telephone > 0 ? kTelephoneRate : kWideBandRate;
}

std::string DefaultModelPath(int sample_rate) {
  return ShippedFile(sample_rate == kTelephoneRate ? "english-8k.model" : "english-16k.model",
                     "give --model, or ");
}

std::string GeneralEnglishPath() { return ShippedFile("english.arpa.gz", ""); }

Contrasts ShippedContrasts(const Locale& locale, const std::vector<std::string>& vocabulary) {
  if (locale.is_english()) return {ShippedFile("english.contrasts", ""), vocabulary};
  const std::string path = FileOfLanguage(locale, "contrasts.txt");
  Contrasts contrasts = path.empty() ? Contrasts() : Contrasts(path, vocabulary);
  for (TextReader in(ShippedFile("languages/negations.txt", "")); in.Next();) {
    if (in.fields()[0] == locale.code()) contrasts.AddNegations(SplitWords(in.From(1)));
  }
  contrasts.AddNumbers(LocalNumberWords(locale));
  return contrasts;
}

std::string CataloguePath() { return ShippedFile("languages/catalogue.json", ""); }

std::string DefaultWeightsPath() { return ShippedFile("weights.json", ""); }

VadModel GeneralVadModel() {
  const std::string path = ShippedFile("speech.detector", "");
  return VadModel::FromBytes(ReadFile(path), path);
}

BackgroundModel GeneralBackgroundModel() {
  return LoadStored<BackgroundModel>(ShippedFile("speech.background", ""));
}

std::string VoiceCommandsPath(const Locale& locale) {
  return locale.is_english() ? ShippedFile("commands.txt", "")
                             : FileOfLanguage(locale, "commands.txt");
}

std::vector<std::string> EverydayPrompts(const Locale& locale) {
  const std::string path =
      locale.is_english() ? ShippedFile("prompts.txt", "") : FileOfLanguage(locale, "prompts.txt");
  std::vector<std::string> lines;
  if (path.empty()) return lines;
  for (TextReader in(path); in.Next();) lines.emplace_back(in.line());
  return lines;
}

LanguagePaths WithGeneralNgrams(LanguagePaths paths, const Locale& locale) {
  if (!paths.phrases.empty() && locale.is_english()) paths.general = GeneralEnglishPath();
  return paths;
}

Model ModelFor(const std::string& path, const std::vector<Recording>& recordings) {
  return Model::Load(path.empty() ? DefaultModelPath(SampleRateFor(recordings)) : path);
}

Lexicon LexiconFor(const std::string& path, const Lexicon& own, Reporter& reporter) {
  if (!path.empty()) {
    Lexicon given = ReadLexicon(path, own.phones(), reporter);
    given.set_locale(own.locale());
    return given;
  }
  if (!own.locale().is_english()) return own;
  try {
    Reporter silent;
    return ReadLexicon(DefaultLexiconPath(), own.phones(), silent);
  } catch (const Error& error) {
    reporter.Note(std::string(error.what()) + "; using the words that the model was trained on");
    return own;
  }
}

}  // namespace meant
