// A profile's sections, as docs/formats.md lists them.
#include "meant/base/files.h"
#include "meant/base/mapped_file.h"
#include "meant/graph/word_position.h"
#include "meant/profile/migration.h"

namespace meant {
namespace {

void WriteTakes(const std::vector<Take>& takes, BinaryWriter& out) {
  out.Int(Size(takes));
  for (const Take& take : takes) {
    out.Strings(take.recording.words);
    AudioSource source = take.recording.audio;
    source.path = take.file;
    source.Write(out);
    out.Int(static_cast<std::int32_t>(take.checksum));
    out.Float(take.seconds);
    out.Int(take.batch);
    for (const bool flag : {take.is_confirmed, take.awaits_training, take.is_mismatched})
      out.Flag(flag);
    out.Float(take.misfit.value_or(-1));
    out.Int(Size(take.heard));
    for (const std::vector<Phone>& phones : take.heard) out.Array(phones);
  }
}

std::vector<Phone> ReadHeard(BinaryReader& in, const PhoneSet& phones) {
  std::vector<Phone> heard = in.Array<Phone>();
  in.Require(
      Every(heard,
            [&](Phone phone) { return kFirstSpeechPhone <= phone && phone < phones.size(); }),
      "a recording has an unknown phone");
  return heard;
}

std::vector<Take> ReadStoredTakes(BinaryReader in, const PhoneSet& phones) {
  std::vector<Take> takes;
  for (int count = in.Count(); count > 0; --count) {
    const std::string name = "a recording in " + in.file();
    Take& take = takes.emplace_back(Take{{name, "", name, in.Strings(), ""}});
    const AudioSource source = AudioSource::Read(in);
    take.file = source.path;
    if (!take.file.empty()) take.recording.audio = source;
    take.checksum = in.Int();
    take.seconds = in.Float();
    take.batch = in.Int(0, INT32_MAX / 2);
    for (bool* flag : {&take.is_confirmed, &take.awaits_training, &take.is_mismatched})
      *flag = in.Flag();
    if (const float misfit = in.Float(); misfit >= 0) take.misfit = misfit;
    take.heard.resize(in.Int(0, kMostModels));
    for (std::vector<Phone>& heard : take.heard) heard = ReadHeard(in, phones);
  }
  return takes;
}

void WriteHmms(const HmmSystem& hmms, ArchiveWriter& archive) {
  archive.Section("model").String(hmms.model.Bytes());
  hmms.word_graph.Write(archive.Section("word graph"));
  hmms.paper.Write(archive.Section("paper"));
  hmms.personal.Write(archive.Section("personal"));
  BinaryWriter& out = archive.Section("hmms");
  out.Array(hmms.mean);
  for (const auto& [cepstra, words, heard] : hmms.takes) {
    out.Floats(cepstra);
    out.Array(words);
    out.Array(heard);
  }
  out.Int(hmms.takes_when_trained);
  out.Flag(hmms.personal.uses_templates);
  out.Int(static_cast<int>(hmms.best));
  for (const Method method : HmmSystem::kOwnMethods) {
    const auto& [tuning, errors] = hmms.methods.at(method);
    for (const float value : {tuning.acoustic_scale, tuning.word_penalty, tuning.confusion_scale})
      out.Float(value);
    WriteErrorCounts(errors, out);
  }
  hmms.estimate.Write(out);
  out.Int(Size(hmms.attempts));
  for (const Attempt& each : hmms.attempts) each.Write(out);
}

/// What every version keeps alike.
HmmSystem ReadHmmModels(const ArchiveReader& archive, const Lexicon& lexicon) {
  BinaryReader in = archive.Section("model");
  HmmSystem hmms{Model::FromBytes(in.String(), in.file())};
  in.Require(lexicon.phones() == hmms.model.phones, "the lexicon does not fit the model");
  hmms.word_graph = StaticGraph::Read(in = archive.Section("word graph"),
                                      kNumWordPositions * hmms.model.phones.size(), lexicon.size());
  hmms.paper = PaperSystem::Read(archive.Section("paper"), hmms.model);
  hmms.personal = PersonalSystem::Read(archive.Section("personal"), hmms.model);
  return hmms;
}

void ReadRestOfHmms(BinaryReader in, int takes, HmmSystem& hmms) {
  hmms.mean = in.Array<float>();
  while (Size(hmms.takes) < takes)
    hmms.takes.push_back({in.Floats(), in.Array<Word>(), ReadHeard(in, hmms.model.phones)});
  hmms.takes_when_trained = in.Int(0, INT32_MAX / 2);
  hmms.personal.uses_templates = in.Flag();
  hmms.best = static_cast<Method>(in.Int(0, static_cast<int>(Method::kPersonal)));
  for (const Method method : HmmSystem::kOwnMethods)
    hmms.methods[method] = {{in.Float(), in.Float(), in.Float()}, ReadErrorCounts(in)};
  hmms.estimate = WerEstimate::Read(Calibration::Read(in), in);
  for (int count = in.Count(); count > 0; --count) hmms.attempts.push_back(Attempt::Read(in));
}

void CheckHmms(const HmmSystem& hmms, const Lexicon& lexicon, const BinaryReader& in) {
  const int num_cepstra = hmms.model.front_end.num_cepstra();
  in.Require(Size(hmms.mean) == num_cepstra, "the mean does not fit the model");
  for (const auto& [cepstra, words, heard] : hmms.takes) {
    in.Require(Every(words, [&](Word word) { return 0 < word && word < lexicon.size(); }) &&
                   (cepstra.empty() ? words.empty() : cepstra.cols() == num_cepstra),
               "a recording does not fit the lexicon or the model");
  }
  for (const Method method : HmmSystem::kOwnMethods) {
    in.Require(hmms.methods.count(method) > 0 && hmms.best <= Method::kPersonal,
               "a method is missing");
    hmms.methods.at(method).tuning.Check(in);
  }
}

void WritePretrained(const Profile& profile, BinaryWriter& out) {
  out.Int(Size(profile.pretrained));
  for (const AdaptedModel& each : profile.pretrained) each.Write(out);
  profile.rescoring.Write(out);
  for (const Method method : kPretrainedMethods)
    WriteErrorCounts(profile.ErrorsOf(method).value_or(ErrorCounts()), out);
  profile.pretrained_estimate.Write(out);
}

void ReadPretrained(BinaryReader in, Profile& profile) {
  for (int count = in.Int(1, kMostModels); count > 0; --count)
    profile.pretrained.push_back(AdaptedModel::Read(in));
  profile.rescoring = RescoringSystem::Read(in, Size(profile.pretrained), profile.lexicon.phones());
  for (const Method method : kPretrainedMethods)
    profile.pretrained_errors[method] = ReadErrorCounts(in);
  profile.pretrained_estimate = WerEstimate::Read(Calibration::Read(in), in);
}

}  // namespace

std::string Profile::Bytes() const {
  ArchiveWriter out("profile", kFormatVersion);
  out.Section("speaker").String(speaker);
  lexicon.Write(out.Section("lexicon"));
  if (!locale().is_english()) out.Section("language").String(locale().tag());
  grammar.Write(out.Section("grammar"));
  out.Section("grammar").Flag(grammar_is_from_takes);
  out.Section("leanings").Strings(biasing.phrases);
  out.Section("leanings").Strings(biasing.words);
  WriteTakes(takes, out.Section("takes"));
  history.Write(out.Section("history"));
  habits.Write(out.Section("habits"));
  if (voice) voice->Write(out.Section("voice"));
  if (voice && voice->live_pause_seconds)
    out.Section("live pause").Float(*voice->live_pause_seconds);
  if (voice && voice->speaker) voice->speaker->Write(out.Section("speaker model"));
  if (voice && !hmms) voice->channels.front_end.Write(out.Section("front end"));
  if (!pretrained.empty()) WritePretrained(*this, out.Section("pretrained"));
  if (hmms) WriteHmms(*hmms, out);
  return out.Bytes();
}

Profile Profile::FromBytes(std::string_view bytes, const std::string& file) {
  const ArchiveReader archive(bytes, file, "profile", kFormatVersion);
  Profile profile;
  profile.speaker = archive.Section("speaker").String();
  BinaryReader in = archive.Section("lexicon");
  profile.lexicon = Lexicon::Read(in);
  if (archive.Has("language")) {
    const std::optional<Locale> locale = Locale::Find((in = archive.Section("language")).String());
    in.Require(locale.has_value(), "the language is unknown");
    profile.lexicon.set_locale(*locale);
  }
  profile.grammar = NgramModel::Read(in = archive.Section("grammar"));
  profile.grammar_is_from_takes = in.Flag();
  if (archive.Has("leanings"))
    profile.biasing = {(in = archive.Section("leanings")).Strings(), in.Strings()};
  profile.habits = ReadCounts(in = archive.Section("habits"), profile.lexicon.phones());
  std::optional<HmmSystem>& hmms = profile.hmms;
  if (archive.Has("model")) hmms = ReadHmmModels(archive, profile.lexicon);
  if (archive.Has("voice")) {
    profile.voice = Voice::Read(
        archive.Section("voice"),
        hmms ? hmms->model.front_end : FrontEnd::Read(in = archive.Section("front end")));
    if (archive.Has("live pause")) {
      const float pause =
          profile.voice->live_pause_seconds.emplace((in = archive.Section("live pause")).Float());
      in.Require(pause >= 0.1F && pause <= 10, "the pause is out of range");
    }
    if (archive.Has("speaker model"))
      profile.voice->speaker = SpeakerModel::Read(archive.Section("speaker model"));
  }
  if (archive.version() < kFormatVersion) {
    MigrateProfile(archive, profile);
  } else {
    profile.takes = ReadStoredTakes(archive.Section("takes"), profile.lexicon.phones());
    profile.history = History::Read(archive.Section("history"));
    if (hmms) ReadRestOfHmms(archive.Section("hmms"), Size(profile.takes), *hmms);
    if (archive.Has("pretrained") || !hmms) ReadPretrained(archive.Section("pretrained"), profile);
  }
  if (hmms) CheckHmms(*hmms, profile.lexicon, in);
  return profile;
}

Profile Profile::Load(const std::string& path) { return FromBytes(MappedFile(path).bytes(), path); }

void Profile::Save(const std::string& path) const {
  WriteFileAtomically(path, Bytes(), Access::kOwnerOnly);
}

}  // namespace meant
