#include "meant/profile/profile.h"

#include <algorithm>

#include "meant/base/archive.h"
#include "meant/base/files.h"
#include "meant/base/mapped_file.h"
#include "meant/graph/word_position.h"

namespace meant {
namespace {

/// Every profile has these. Version 1 has no others, and lists them in this order with no names.
constexpr Method kHmmMethods[]{Method::kBase, Method::kMllr, Method::kMetamodel, Method::kWfst,
                               Method::kPersonal};

void WriteTakes(const Profile& profile, BinaryWriter& out) {
  out.Array(profile.mean);
  out.Int(Size(profile.takes));
  for (const auto& [recording, file, checksum, cepstra, words, held, is_mismatched] :
       profile.takes) {
    out.Array(words);
    out.Floats(cepstra);
    out.Strings(recording.words);
    AudioSource source = recording.audio;
    source.path = file;
    source.Write(out);
    out.Int(static_cast<std::int32_t>(checksum));
  }
}

void ReadTakes(BinaryReader in, int version, Profile& profile) {
  const int num_cepstra = profile.model.front_end.num_cepstra();
  profile.mean = in.Array<float>();
  in.Require(Size(profile.mean) == num_cepstra, "the mean does not fit the model");
  const auto is_word = [&](Word word) { return 0 < word && word < profile.lexicon.size(); };
  for (int count = in.Count(); count > 0; --count) {
    Take& take = profile.takes.emplace_back();
    take.recording.id = take.recording.audio.path = "a recording in " + in.file();
    take.words = in.Array<Word>();
    take.cepstra = in.Floats();
    in.Require(std::all_of(take.words.begin(), take.words.end(), is_word) &&
                   (take.cepstra.empty() ? take.words.empty() : take.cepstra.cols() == num_cepstra),
               "a recording does not fit the lexicon or the model");
    take.recording.words = profile.lexicon.Spellings(take.words);
    if (version == 1) continue;
    take.recording.words = in.Strings();
    const AudioSource source = AudioSource::Read(in);
    take.checksum = in.Int();
    take.file = source.path;
    if (!take.file.empty()) take.recording.audio = source;
  }
}

void WriteMethods(const Profile& profile, BinaryWriter& out) {
  out.String(NameOf(profile.best));
  out.Int(Size(profile.methods));
  for (const auto& [method, judged] : profile.methods) {
    out.String(NameOf(method));
    const auto [alpha, penalty, kappa] = judged.tuning;
    for (const float value : {alpha, penalty, kappa}) out.Float(value);
    const auto [correct, substitutions, deletions, insertions] = judged.errors;
    for (const int count : {correct, substitutions, deletions, insertions}) out.Int(count);
  }
}

void ReadMethods(BinaryReader in, int version, Profile& profile) {
  constexpr int kInVersionOne = std::size(kHmmMethods);
  const auto best =
      version > 1 ? MethodNamed(in.String()) : kHmmMethods[in.Int(0, kInVersionOne - 1)];
  const auto count = [&] { return in.Int(0, INT32_MAX / 4); };
  for (int n = 0, all = version > 1 ? in.Count() : kInVersionOne; n < all; ++n) {
    const auto method = version > 1 ? MethodNamed(in.String()) : kHmmMethods[n];
    const Profile::Judged judged{{in.Float(), in.Float(), in.Float()},
                                 {count(), count(), count(), count()}};
    judged.tuning.Check(in);
    // A later release may have added a method. The others still work.
    if (method && *method != Method::kBest) profile.methods[*method] = judged;
  }
  profile.best = best.value_or(Method::kPersonal);
  for (const Method method : kHmmMethods) {
    in.Require(profile.methods.count(method) > 0 && profile.methods.count(profile.best) > 0,
               "a method is missing");
  }
  for (const Method method : kWhisperMethods) {
    in.Require((profile.methods.count(method) > 0) == profile.whisper.has_value() &&
                   profile.best != method,
               "the methods do not fit the pretrained model");
  }
}

}  // namespace

void Profile::SetWhisper(std::optional<WhisperSystem> system) {
  whisper = std::move(system);
  pretrained_estimate = {};
  if (whisper) rescoring = RescoringSystem::Generic(model.phones);
  for (const Method method : kWhisperMethods) {
    methods.erase(method);
    if (whisper) methods[method].tuning.acoustic_scale = 1;
  }
}

double Profile::minutes() const {
  int frames = 0;
  for (const Take& take : takes) frames += take.cepstra.rows();
  return FrameSeconds(frames) / 60;
}

std::vector<const Take*> Profile::HmmTakes() const {
  std::vector<const Take*> learnt;
  for (const Take& take : takes) {
    if (!take.words.empty()) learnt.push_back(&take);
  }
  return learnt;
}

Language Profile::language() const {
  return grammar_is_from_takes ? Language{lexicon, {}, SpokenWords(lexicon), biasing}
                               : Language{lexicon, grammar, {}, biasing};
}

void Profile::TakeWordsOf(Language& language) {
  language.KeepWordsInUse(MapEach(takes, [](Take& take) { return &take.words; }));
  lexicon = language.lexicon;
  biasing = language.biasing;
  grammar_is_from_takes = !language.grammar;
}

std::string Profile::Bytes() const {
  ArchiveWriter out("profile", kFormatVersion);
  out.Section("speaker").String(speaker);
  out.Section("model").String(model.Bytes());
  lexicon.Write(out.Section("lexicon"));
  grammar.Write(out.Section("grammar"));
  out.Section("grammar").Flag(grammar_is_from_takes);
  word_graph.Write(out.Section("word graph"));
  WriteTakes(*this, out.Section("takes"));
  paper.Write(out.Section("paper"));
  personal.Write(out.Section("personal"));
  if (personal.uses_templates) out.Section("templates").Flag(true);
  habits.Write(out.Section("habits"));
  out.Section("leanings").Strings(biasing.phrases);
  out.Section("leanings").Strings(biasing.words);
  if (whisper) {
    whisper->Write(out.Section("whisper"));
    rescoring.Write(out.Section("rescoring"));
  }
  if (voice) voice->Write(out.Section("voice"));
  hmm_estimate.Write(out.Section("outlooks"));
  pretrained_estimate.Write(out.Section("outlooks"));
  out.Section("attempts").Int(Size(hmm_attempts));
  for (const Attempt& each : hmm_attempts) each.Write(out.Section("attempts"));
  WriteMethods(*this, out.Section("methods"));
  return out.Bytes();
}

Profile Profile::FromBytes(std::string_view bytes, const std::string& file) {
  const ArchiveReader archive(bytes, file, "profile", kFormatVersion);
  Profile profile;
  profile.speaker = archive.Section("speaker").String();
  profile.model = Model::FromBytes(archive.Section("model").String(), file);
  BinaryReader in = archive.Section("lexicon");
  profile.lexicon = Lexicon::Read(in);
  in.Require(profile.lexicon.phones() == profile.model.phones,
             "the lexicon does not fit the model");
  profile.grammar = NgramModel::Read(in = archive.Section("grammar"));
  profile.grammar_is_from_takes = in.Flag();
  profile.word_graph =
      StaticGraph::Read(in = archive.Section("word graph"),
                        kNumWordPositions * profile.model.phones.size(), profile.lexicon.size());
  ReadTakes(archive.Section("takes"), archive.version(), profile);
  profile.paper = PaperSystem::Read(archive.Section("paper"), profile.model);
  profile.personal = PersonalSystem::Read(archive.Section("personal"), profile.model);
  profile.personal.uses_templates = archive.Has("templates") && archive.Section("templates").Flag();
  profile.habits = ReadCounts(in = archive.Section("habits"), profile.model);
  if (archive.Has("leanings"))
    profile.biasing = {(in = archive.Section("leanings")).Strings(), in.Strings()};
  if (archive.Has("whisper")) {
    profile.whisper = WhisperSystem::Read(archive.Section("whisper"));
    profile.rescoring = RescoringSystem::Read(archive.Section("rescoring"), archive.version(),
                                              profile.model.phones);
  }
  if (archive.Has("voice"))
    profile.voice = Voice::Read(archive.Section("voice"), profile.model.front_end);
  if (archive.Has("outlooks")) {
    profile.hmm_estimate = WerEstimate::Read(in = archive.Section("outlooks"), archive.version());
    profile.pretrained_estimate = WerEstimate::Read(in, archive.version());
  }
  if (archive.version() < 3) {
    // It measured Whisper's doubts as it did the HMMs'.
    profile.pretrained_estimate.calibration = {};
  } else {
    for (int count = (in = archive.Section("attempts")).Count(); count > 0; --count)
      profile.hmm_attempts.push_back(Attempt::Read(in));
  }
  ReadMethods(archive.Section("methods"), archive.version(), profile);
  return profile;
}

Profile Profile::Load(const std::string& path) { return FromBytes(MappedFile(path).bytes(), path); }

void Profile::Save(const std::string& path) const {
  WriteFileAtomically(path, Bytes(), Access::kOwnerOnly);
}

}  // namespace meant
