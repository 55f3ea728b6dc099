#include "meant/hmm/acoustic/model.h"

#include <algorithm>

#include "meant/base/archive.h"
#include "meant/base/mapped_file.h"

namespace meant {
namespace {

template <typename To, typename From>
BasicMatrix<To> Converted(const BasicMatrix<From>& matrix) {
  BasicMatrix<To> result(matrix.rows(), matrix.cols());
  std::copy_n(matrix.data(), matrix.size(), result.data());
  return result;
}

Matrix ReadPhoneMatrix(BinaryReader in, int num_phones) {
  Matrix matrix = in.Floats();
  in.Require(matrix.rows() == num_phones && matrix.cols() == num_phones &&
                 *std::min_element(matrix.data(), matrix.data() + matrix.size()) >= 0,
             "a matrix does not fit the phones");
  return matrix;
}

GmmSet ReadGmms(BinaryReader in, const Model& model) {
  GmmSet gmms = GmmSet::Read(in);
  in.Require(
      gmms.num_pdfs() == model.hmms.num_pdfs() && gmms.dimension() == model.front_end.dimension(),
      "the Gaussians do not fit the HMMs");
  return gmms;
}

}  // namespace

std::string Model::Bytes() const {
  ArchiveWriter out("model", kFormatVersion);
  lexicon.Write(out.Section("lexicon"));
  grammar.Write(out.Section("grammar"));
  front_end.Write(out.Section("front end"));
  hmms.Write(out.Section("hmms"));
  gmms.Write(out.Section("gmms"));
  for (const Matrix& means : gender_means) out.Section("gender means").Floats(means);
  if (adaptive_gmms) adaptive_gmms->Write(out.Section("adaptive gmms"));
  if (network) network->Write(out.Section("network"));
  out.Section("phone bigram").Floats(phone_bigram);
  out.Section("si confusions").Floats(Converted<float>(si_confusions));
  return out.Bytes();
}

Model Model::FromBytes(std::string_view bytes, const std::string& file) {
  const ArchiveReader archive(bytes, file, "model", kFormatVersion);
  Model model;
  BinaryReader in = archive.Section("lexicon");
  model.lexicon = Lexicon::Read(in);
  model.phones = model.lexicon.phones();
  model.grammar = NgramModel::Read(in = archive.Section("grammar"));
  model.front_end = FrontEnd::Read(in = archive.Section("front end"));
  model.hmms = HmmSet::Read(in = archive.Section("hmms"), model.phones.size());
  model.gmms = ReadGmms(archive.Section("gmms"), model);
  if (archive.Has("gender means")) {
    for (in = archive.Section("gender means"); !in.AtEnd();) {
      const Matrix& means = model.gender_means.emplace_back(in.Floats());
      in.Require(
          means.rows() == model.gmms.num_gaussians() && means.cols() == model.gmms.dimension(),
          "a gender's means do not fit the Gaussians");
    }
  }
  if (archive.Has("adaptive gmms"))
    model.adaptive_gmms = ReadGmms(archive.Section("adaptive gmms"), model);
  if (archive.Has("network")) {
    model.network = Tdnn::Read(in = archive.Section("network"), model.front_end.dimension(),
                               model.hmms.num_pdfs());
  }
  model.phone_bigram = ReadPhoneMatrix(archive.Section("phone bigram"), model.phones.size());
  model.si_confusions =
      Converted<double>(ReadPhoneMatrix(archive.Section("si confusions"), model.phones.size()));
  return model;
}

Model Model::Load(const std::string& path) { return FromBytes(MappedFile(path).bytes(), path); }

}  // namespace meant
