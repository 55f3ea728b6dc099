#include "meant/import/correction_profile.h"

#include <limits>

#include "meant/base/archive.h"
#include "meant/base/files.h"
#include "meant/graph/word_position.h"

namespace meant {
namespace {

constexpr const char* kKind = "correction profile";

Lexicon ReadBoundedLexicon(BinaryReader& in) {
  Lexicon lexicon = Lexicon::Read(in);
  const int phones = lexicon.phones().size() - kFirstSpeechPhone;
  in.Require(0 < phones && phones <= ConfusionPhones::kMostPhones, "a phone set is out of range");
  return lexicon;
}

}  // namespace

std::string CorrectionProfile::Bytes() const {
  ArchiveWriter out(kKind, kFormatVersion);
  lexicon.Write(out.Section("lexicon"));
  word_graph.Write(out.Section("word graph"));

  BinaryWriter& heard = out.Section("alphabet");
  heard.Int(static_cast<int>(alphabet.units));
  alphabet.dictionary.Write(heard);
  heard.Flag(alphabet.is_recognisers);
  heard.Int(Size(symbols));
  for (const auto& [number, name] : symbols) {
    heard.Int(number);
    heard.String(name);
  }

  BinaryWriter& remedies = out.Section("confusions");
  remedies.Int(best);
  for (const auto& [edits, tuning] : confusions) {
    edits.Write(remedies);
    remedies.Float(tuning.acoustic_scale);
    remedies.Float(tuning.confusion_scale);
    remedies.Float(tuning.word_penalty);
  }
  return out.Bytes();
}

CorrectionProfile CorrectionProfile::FromBytes(std::string_view bytes, const std::string& file) {
  const ArchiveReader archive(bytes, file, kKind, kFormatVersion);
  CorrectionProfile profile;
  BinaryReader in = archive.Section("lexicon");
  profile.lexicon = ReadBoundedLexicon(in);
  in = archive.Section("word graph");
  profile.word_graph = StaticGraph::Read(in, kNumWordPositions * profile.lexicon.phones().size(),
                                         profile.lexicon.size());

  in = archive.Section("alphabet");
  profile.alphabet.units = static_cast<Units>(in.Int(0, static_cast<int>(Units::kIpa)));
  profile.alphabet.dictionary = ReadBoundedLexicon(in);
  profile.alphabet.is_recognisers = in.Flag();
  for (int count = in.Count(); count > 0; --count) {
    const int number = in.Int(0, std::numeric_limits<int>::max());
    profile.symbols[number] = in.String();
  }

  in = archive.Section("confusions");
  const bool has_words = profile.alphabet.units == Units::kWords;
  profile.best = static_cast<Remedy>(in.Int(0, has_words ? kOwn : kSpeaker));
  for (auto& [edits, tuning] : profile.confusions) {
    edits = EditTable::Read(in, profile.phones());
    for (float* weight : {&tuning.acoustic_scale, &tuning.confusion_scale, &tuning.word_penalty})
      *weight = in.Float();
    tuning.Check(in);
  }
  return profile;
}

CorrectionProfile CorrectionProfile::Load(const std::string& path) {
  return FromBytes(ReadFile(path), path);
}

void CorrectionProfile::Save(const std::string& path) const {
  WriteFileAtomically(path, Bytes(), Access::kOwnerOnly);
}

}  // namespace meant
