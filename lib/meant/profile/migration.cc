#include "meant/profile/migration.h"

namespace meant {
namespace {

/// Each had its cepstra, and in version 1 no more than those and its words.
void MigrateTakes(BinaryReader in, int version, Profile& profile, HmmSystem& hmms) {
  hmms.mean = in.Array<float>();
  for (int count = in.Count(); count > 0; --count) {
    Take& take = profile.takes.emplace_back();
    auto& [cepstra, words, heard] = hmms.takes.emplace_back();
    words = in.Array<Word>();
    cepstra = in.Floats();
    take.recording.id = take.recording.audio.path = "a recording in " + in.file();
    take.seconds = static_cast<float>(FrameSeconds(cepstra.rows()));
    if (version == 1) {
      in.Require(Every(words, [&](Word word) { return 0 < word && word < profile.lexicon.size(); }),
                 "a recording does not fit the lexicon");
      take.recording.words = profile.lexicon.Spellings(words);
      take.checksum = Crc32(cepstra.data(), cepstra.size() * sizeof(float));
      continue;
    }
    take.recording.words = in.Strings();
    const AudioSource source = AudioSource::Read(in);
    take.checksum = in.Int();
    take.file = source.path;
    if (!take.file.empty()) take.recording.audio = source;
  }
}

/// Version 1 lists the HMMs' five in order, with no names.
void MigrateMethods(BinaryReader in, int version, Profile& profile, HmmSystem& hmms) {
  const auto& five = HmmSystem::kOwnMethods;
  const auto named = [&] {
    const std::optional<Method> method = MethodNamed(in.String());
    in.Require(method.has_value(), "a method is unknown");
    return method.value_or(Method::kBest);
  };
  hmms.best = version > 1 ? named() : five[in.Int(0, Size(five) - 1)];
  for (int n = 0, all = version > 1 ? in.Count() : Size(five); n < all; ++n) {
    const Method method = version > 1 ? named() : five[n];
    const HmmSystem::Judged judged{{in.Float(), in.Float(), in.Float()}, ReadErrorCounts(in)};
    if (NeedsPretrained(method)) {
      profile.pretrained_errors[method] = judged.errors;
    } else {
      hmms.methods[method] = judged;
    }
  }
}

/// The offsets of the weights were from other defaults, of other features, and are dropped.
void MigrateWhisper(BinaryReader in, BinaryReader rescoring, Profile& profile) {
  AdaptedModel& model = profile.pretrained.emplace_back(AdaptedModel{{}, FindFamily("whisper")});
  auto& [folder, repository, revision, hash] = model.source;
  for (std::string* text : {&folder, &repository, &revision, &hash}) *text = in.String();
  in.Require(!model.source.name().empty(), "the pretrained model has no name");
  model.is_imported = in.Flag();
  model.adapter = {Lora::Read(in),
                   MapEach(profile.takes, [](const Take& take) { return take.checksum; })};
  model.halves.resize(in.Int(0, 2));
  for (TrainedLora& half : model.halves) half = {Lora::Read(in), in.Array<std::uint32_t>()};

  profile.rescoring = {EditTable::Read(rescoring, ConfusionPhones(profile.lexicon.phones()))};
  rescoring.Array<float>();
  profile.rescoring.uses_hmms = rescoring.Flag();
  model.uses_adapter = rescoring.Flag();
}

/// Likewise the offsets of the curves. Only the HMMs' scale is kept.
WerEstimate MigrateEstimate(BinaryReader& in, bool of_hmms) {
  constexpr int kOffsets = 12;
  Calibration calibration;
  calibration.offsets.typical_sound = in.Float();
  calibration.offsets.typical_misfit = in.Float();
  for (int n = 0; n < kOffsets; ++n) in.Float();
  return WerEstimate::Read(of_hmms ? calibration : Calibration(), in);
}

}  // namespace

void MigrateProfile(const ArchiveReader& archive, Profile& profile) {
  archive.Section("model").Require(profile.hmms.has_value(), "the HMMs are missing");
  HmmSystem& hmms = profile.hmms.value();
  MigrateTakes(archive.Section("takes"), archive.version(), profile, hmms);
  hmms.takes_when_trained = Size(hmms.takes);
  MigrateMethods(archive.Section("methods"), archive.version(), profile, hmms);
  hmms.personal.uses_templates = archive.Has("templates") && archive.Section("templates").Flag();
  // Its C was smoothed for a thinner lattice than is now searched.
  if (archive.version() == 1) {
    const PaperOptions& options = hmms.paper.options;
    hmms.paper.wfst =
        BuildWfst(hmms.paper.counts, hmms.model, options, options.si_weight.value_or(0));
  }
  if (archive.Has("whisper"))
    MigrateWhisper(archive.Section("whisper"), archive.Section("rescoring"), profile);
  if (archive.Has("outlooks")) {
    BinaryReader in = archive.Section("outlooks");
    hmms.estimate = MigrateEstimate(in, /*of_hmms=*/true);
    profile.pretrained_estimate = MigrateEstimate(in, /*of_hmms=*/false);
  }
}

}  // namespace meant
