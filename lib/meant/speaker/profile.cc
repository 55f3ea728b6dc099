#include "meant/speaker/profile.h"

#include <algorithm>
#include <cmath>

#include "meant/base/archive.h"
#include "meant/base/files.h"
#include "meant/base/mapped_file.h"
#include "meant/graph/word_position.h"

namespace meant {
namespace {

constexpr int kMostInt = std::numeric_limits<int>::max();

void WriteFlag(bool flag, BinaryWriter& out) { out.Int(flag ? 1 : 0); }
bool ReadFlag(BinaryReader& in) { return in.Int(0, 1) == 1; }

Matrix ReadMatrix(BinaryReader& in, int rows, int cols) {
  Matrix matrix = in.Floats();
  in.Require(matrix.rows() == rows && matrix.cols() == cols, "a matrix does not fit the model");
  return matrix;
}

ConfusionCounts ReadCounts(BinaryReader& in, const Model& model) {
  ConfusionCounts counts = ConfusionCounts::Read(in);
  in.Require(counts.phones.intended == model.phones && counts.phones.heard == model.phones,
             "the confusions do not fit the model");
  return counts;
}

void WriteTakes(const Profile& profile, BinaryWriter& out) {
  out.Array(profile.mean);
  out.Int(Size(profile.takes));
  for (const auto& [name, words, cepstra] : profile.takes) {
    out.Array(words);
    out.Floats(cepstra);
  }
}

void ReadTakes(BinaryReader in, Profile& profile) {
  const int num_cepstra = profile.model.front_end.mfcc.num_cepstra;
  profile.mean = in.Array<float>();
  in.Require(Size(profile.mean) == num_cepstra, "the mean does not fit the model");
  const auto is_word = [&](Word word) { return 0 < word && word < profile.lexicon.size(); };
  for (int count = in.Count(); count > 0; --count) {
    Take take{"a recording in " + in.file(), in.Array<Word>(), in.Floats()};
    in.Require(std::all_of(take.words.begin(), take.words.end(), is_word) &&
                   take.cepstra.rows() > 0 && take.cepstra.cols() == num_cepstra,
               "a recording does not fit the lexicon or the model");
    profile.takes.push_back(std::move(take));
  }
}

void WritePaper(const PaperSystem& paper, BinaryWriter& out) {
  const PaperOptions& options = paper.options;
  for (const bool flag :
       {options.hearing.from_words, options.hearing.adapted, options.hearing.lattice,
        options.similarity_alignment, options.multi_phone_events, options.base_smoothing}) {
    WriteFlag(flag, out);
  }
  out.Float(options.si_weight.value_or(0));
  out.Floats(paper.mllr.means);
  out.Int(paper.mllr.num_transforms);
  out.Int(static_cast<int>(paper.mllr.form));
  paper.counts.Write(out);
  paper.wfst.Write(out);
  paper.metamodels.Write(out);
}

PaperSystem ReadPaper(BinaryReader in, const Model& model) {
  const int num_phones = model.phones.size();
  PaperSystem paper{
      {{ReadFlag(in), ReadFlag(in), ReadFlag(in)},
       ReadFlag(in),
       ReadFlag(in),
       ReadFlag(in),
       in.Float()},
      {ReadMatrix(in, model.gmms.num_gaussians(), model.gmms.dimension()), in.Int(0, kMostInt),
       static_cast<TransformForm>(in.Int(0, static_cast<int>(TransformForm::kFull)))},
      ReadCounts(in, model),
      StaticGraph::Read(in, num_phones, num_phones),
      StaticGraph::Read(in, num_phones, num_phones)};
  return paper;
}

void WritePersonal(const PersonalSystem& system, BinaryWriter& out) {
  WriteFlag(!system.transform.empty(), out);
  if (!system.transform.empty()) out.Floats(system.transform);
  out.Floats(system.means);
  out.Array(system.stay_probabilities);
  out.Float(system.context_share);
  WriteFlag(system.network.has_value(), out);
  if (system.network) system.network->Write(out);
  WriteFlag(system.confusions.has_value(), out);
  if (system.confusions) system.confusions->Write(out);
}

PersonalSystem ReadPersonal(BinaryReader in, const Model& model) {
  const int dim = model.front_end.dimension();
  PersonalSystem system;
  if (ReadFlag(in)) system.transform = ReadMatrix(in, dim, dim + 1);
  system.means = ReadMatrix(in, model.GmmsForTransforms().num_gaussians(), dim);
  system.stay_probabilities = ReadStayProbabilities(in);
  in.Require(Size(system.stay_probabilities) == model.hmms.num_pdfs(),
             "the durations do not fit the model");
  system.context_share = in.Float();
  in.Require(0 <= system.context_share && system.context_share <= 1, "a share is out of range");
  if (ReadFlag(in)) system.network = Network::Read(in, dim, model.hmms.num_pdfs());
  if (ReadFlag(in)) {
    system.confusions =
        StaticGraph::Read(in, model.phones.size(), kNumWordPositions * model.phones.size());
  }
  return system;
}

void WriteMethods(const Profile& profile, BinaryWriter& out) {
  out.Int(static_cast<int>(profile.best));
  for (const Method method : kMethods) {
    const auto [alpha, penalty, kappa] = profile.tunings[method];
    for (const float value : {alpha, penalty, kappa}) out.Float(value);
    const auto [correct, substitutions, deletions, insertions] = profile.fold_errors[method];
    for (const int count : {correct, substitutions, deletions, insertions}) out.Int(count);
  }
}

void ReadMethods(BinaryReader in, Profile& profile) {
  profile.best = kMethods[in.Int(0, Size(kMethods) - 1)];
  const auto count = [&] { return in.Int(0, kMostInt / 4); };
  for (const Method method : kMethods) {
    const auto [alpha, penalty, kappa] =
        profile.tunings[method] = {in.Float(), in.Float(), in.Float()};
    in.Require(
        alpha > 1e-4F && alpha < 1e3F && std::abs(penalty) < 1e3F && kappa > 0 && kappa < 1e3F,
        "a method's weights are out of range");
    profile.fold_errors[method] = {count(), count(), count(), count()};
  }
}

}  // namespace

std::string Profile::Bytes() const {
  ArchiveWriter out("profile", kFormatVersion);
  out.Section("speaker").String(speaker);
  out.Section("model").String(model.Bytes());
  lexicon.Write(out.Section("lexicon"));
  grammar.Write(out.Section("grammar"));
  WriteFlag(grammar_is_from_takes, out.Section("grammar"));
  word_graph.Write(out.Section("word graph"));
  WriteTakes(*this, out.Section("takes"));
  WritePaper(paper, out.Section("paper"));
  WritePersonal(personal, out.Section("personal"));
  if (personal.uses_templates) WriteFlag(true, out.Section("templates"));
  habits.Write(out.Section("habits"));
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
  profile.grammar_is_from_takes = ReadFlag(in);
  profile.word_graph =
      StaticGraph::Read(in = archive.Section("word graph"),
                        kNumWordPositions * profile.model.phones.size(), profile.lexicon.size());
  ReadTakes(archive.Section("takes"), profile);
  profile.paper = ReadPaper(archive.Section("paper"), profile.model);
  profile.personal = ReadPersonal(archive.Section("personal"), profile.model);
  profile.personal.uses_templates =
      archive.Has("templates") && ReadFlag(in = archive.Section("templates"));
  profile.habits = ReadCounts(in = archive.Section("habits"), profile.model);
  ReadMethods(archive.Section("methods"), profile);
  return profile;
}

Profile Profile::Load(const std::string& path) { return FromBytes(MappedFile(path).bytes(), path); }

void Profile::Save(const std::string& path) const {
  WriteFileAtomically(path, Bytes(), Access::kOwnerOnly);
}

}  // namespace meant
