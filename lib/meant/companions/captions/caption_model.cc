#include "meant/companions/captions/caption_model.h"

#include <set>

#include "meant/base/archive.h"

namespace meant {
namespace {

constexpr const char* kKind = "caption model";
constexpr int kMostPhones = 1000;
constexpr float kLargest = 1e6F;

bool AllWithin(Span<const float> values, float least, float most) {
  return Every(values, [&](float value) { return least <= value && value <= most; });
}

std::vector<float> ReadValues(BinaryReader& in, int count, float least, float most) {
  std::vector<float> values = in.Array<float>();
  in.Require(Size(values) == count && AllWithin(values, least, most),
             "a list has an impossible length or value");
  return values;
}

void ReadPhones(BinaryReader in, CaptionModel& model) {
  model.phones = PhoneSet(in.Strings());
  const std::vector<std::string>& names = model.phones.names();
  const int size = Size(names);
  in.Require(size <= kMostPhones && Size(std::set(names.begin(), names.end())) == size,
             "the phones are too many, or not distinct");
  model.priors = ReadValues(in, size, 0, 1);
  model.phone_bigram = in.Floats();
  in.Require(model.phone_bigram.rows() == size && model.phone_bigram.cols() == size &&
                 AllWithin(model.phone_bigram, 0, kLargest),
             "the bigram does not fit the phones");
}

void ReadFeatures(BinaryReader in, CaptionModel& model) {
  const int cepstra = model.front_end.num_cepstra();
  model.mean = ReadValues(in, cepstra, -kLargest, kLargest);
  model.context = ContextOptions::Read(in, cepstra);
  model.scales = ReadValues(in, model.context.dimension(), 1 / kLargest, kLargest);
}

void ReadHmms(BinaryReader in, CaptionModel& model) {
  model.chains = PhoneChains::Read(in, model.phones.size());
  const int links = model.chains.num_links();
  model.hmms = {links, ContextTree::Monophone(links), ReadStayProbabilities(in)};
  model.codebooks = Codebooks::Read(in, model.context.dimension());
  in.Require(model.hmms.num_pdfs() == ContextTree::Root(links, 0) &&
                 Size(model.codebooks.mixtures) == model.hmms.num_pdfs() &&
                 Size(model.codebooks.centres) == model.phones.size() - kSilence,
             "the HMMs do not fit the phones");
}

}  // namespace

Matrix CaptionModel::Features(const Matrix& cepstra) const {
  return ScaleColumns(ContextVectors(cepstra, context), scales);
}

std::string CaptionModel::Bytes() const {
  ArchiveWriter archive(kKind, kFormatVersion);
  BinaryWriter& inventory = archive.Section("phones");
  inventory.Strings({phones.names().begin() + kFirstSpeechPhone, phones.names().end()});
  inventory.Array(priors);
  inventory.Floats(phone_bigram);
  front_end.Write(archive.Section("front end"));
  BinaryWriter& features = archive.Section("features");
  features.Array(mean);
  context.Write(features);
  features.Array(scales);
  BinaryWriter& states = archive.Section("hmms");
  chains.Write(states);
  states.Array(hmms.stay_probabilities);
  codebooks.Write(states);
  word_breaks.Write(archive.Section("word breaks"));
  return archive.Bytes();
}

bool CaptionModel::IsKindOf(std::string_view bytes) {
  constexpr std::size_t kMagicBytes = 8;
  BinaryWriter kind;
  kind.String(kKind);
  return bytes.size() > kMagicBytes &&
         bytes.substr(kMagicBytes, kind.bytes().size()) == kind.bytes();
}

CaptionModel CaptionModel::FromBytes(std::string_view bytes, const std::string& file) {
  const ArchiveReader archive(bytes, file, kKind, kFormatVersion);
  CaptionModel model;
  ReadPhones(archive.Section("phones"), model);
  BinaryReader in = archive.Section("front end");
  model.front_end = FrontEnd::Read(in);
  ReadFeatures(archive.Section("features"), model);
  ReadHmms(archive.Section("hmms"), model);
  model.word_breaks = WordBreaks::Read(in = archive.Section("word breaks"), model.phones.size());
  return model;
}

Matrix ScaleColumns(Matrix rows, const std::vector<float>& scales) {
  for (int t = 0; t < rows.rows(); ++t) {
    for (int i = 0; i < rows.cols(); ++i) rows(t, i) *= scales[i];
  }
  return rows;
}

}  // namespace meant
