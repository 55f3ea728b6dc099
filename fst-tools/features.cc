#include <map>

#include "meant/corpus/feature_files.h"
#include "meant/features/deltas.h"
#include "meant/hmm/steps.h"
#include "step_flags.h"

namespace meant::cli {
namespace {

/// Where the features go, and in what form.
class OutputFlags {
 public:
  explicit OutputFlags(Flags& flags) {
    std::vector<std::string> names;
    for (const auto& [name, format] : formats_) names.push_back(name);
    flags.Choice("format", names, &format_, "a form of Kaldi's archives, or HTK files")
        .Optional("out", "PATH", &out_,
                  "the archive, or a folder for HTK files (default: standard output)")
        .Optional("script", "FILE", &script_,
                  "also list where each matrix is, as Kaldi or HTK does");
  }

  FeatureWriter Open() const {
    const FeatureFormat& format = formats_.at(format_.empty() ? "text" : format_);
    if (out_.empty() && !format.kaldi) throw UsageError("HTK files need --out, a folder");
    if (out_.empty() && !script_.empty()) throw UsageError("--script needs --out");
    return {format, out_.empty() ? "/dev/stdout" : out_, script_};
  }

 private:
  const std::map<std::string, FeatureFormat> formats_{{"text", {KaldiForm::kText}},
                                                      {"binary", {KaldiForm::kBinary}},
                                                      {"cm", {KaldiForm::kCompressed}},
                                                      {"cm2", {KaldiForm::kTwoBytes}},
                                                      {"cm3", {KaldiForm::kOneByte}},
                                                      {"htk", {std::nullopt, false}},
                                                      {"htk-compressed", {std::nullopt, true}}};
  std::string format_ = "text";
  std::string out_;
  std::string script_;
};

int WriteEach(const std::vector<Recording>& recordings,
              const std::function<Matrix(int)>& features_of, FeatureWriter& writer,
              Reporter& reporter) {
  const int status = ProcessEach(
      Size(recordings), [&](int i) { return writer.Encode(recordings[i].id, features_of(i)); },
      [&](int i, const std::string& bytes) { writer.Write(recordings[i].id, bytes); }, reporter);
  writer.Commit();
  return status;
}

int Convert(const std::vector<std::string>& files, bool deltas, FeatureWriter& writer) {
  for (const std::string& file : files) {
    ForEachFeatureMatrix(file, [&](const NamedMatrix& entry) {
      writer.Write(entry.id,
                   writer.Encode(entry.id, deltas ? AddDeltas(entry.matrix) : entry.matrix));
    });
  }
  writer.Commit();
  return 0;
}

int RunFeatures(Flags& flags, Reporter& reporter) {
  std::string front_end = "kaldi";
  int sample_rate = 16000;
  bool deltas = false, convert = false;
  RecordingFlags input(flags, false);
  flags
      .Choice("front-end", {"kaldi", "paper", "plp", "lpc"}, &front_end,
              "MFCCs in two settings, or cepstra by linear prediction")
      .Optional("sample-rate", "HZ", &sample_rate, "audio at another rate is resampled")
      .Switch("deltas", &deltas, "append the first and second derivatives")
      .Switch("convert", &convert,
              "the files hold features: Kaldi's, HTK's, or a script of either");
  AcousticFlags source(flags, "give the normalised features that this model scores, not MFCCs");
  OutputFlags output(flags);
  const std::vector<std::string> files = flags.Parse(0, Flags::kAnyNumber);
  const bool own_settings = front_end != "kaldi" || sample_rate != 16000;
  if (source.given() && (deltas || own_settings)) {
    throw UsageError("a model has its own --front-end, --sample-rate and --deltas");
  }
  if (convert && (files.empty() || !input.data.empty() || source.given() || own_settings)) {
    throw UsageError("--convert takes files of features, and no flags about audio or models");
  }
  FeatureWriter writer = output.Open();
  if (convert) return Convert(files, deltas, writer);

  const std::vector<Recording> recordings = input.Read(files, reporter);
  if (source.given()) {
    const Acoustics acoustics = source.Load(recordings);
    const RecordingSet set(recordings, acoustics.model.front_end, RecordingSet::Cut::kNothing,
                           acoustics.mean);
    const auto features_of = [&](int i) { return set.Features(i, set.Segments(i)[0]); };
    return WriteEach(recordings, features_of, writer, reporter);
  }
  const MfccOptions options =
      (front_end == "paper" ? MfccOptions::Paper : MfccOptions::Kaldi)(sample_rate);
  const FrontEnd analyser{Mfcc(options), {}, AnalysisNamed(front_end)};
  const auto features_of = [&](int i) {
    const Matrix cepstra = analyser.RawCepstra(ReadAudio(recordings[i].audio));
    return deltas ? AddDeltas(cepstra) : cepstra;
  };
  return WriteEach(recordings, features_of, writer, reporter);
}

const Registration kFeaturesCommand(
    {"features", Command::Group::kStep, "Compute or convert acoustic features, for Kaldi or HTK",
     "[--front-end NAME] [--deltas] [--model MODEL | --profile PROFILE]\n"
     "                      [--format NAME] [--out PATH] (--data DIR | AUDIO... | --convert "
     "FILE...)",
     "meant features --data data/train --format cm --out feats.ark --script feats.scp",
     RunFeatures});

}  // namespace
}  // namespace meant::cli
