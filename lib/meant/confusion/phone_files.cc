#include "meant/confusion/phone_files.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "meant/base/byte_stream.h"
#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/confusion/corrector.h"
#include "meant/corpus/data_dir.h"
#include "meant/language/phone_names.h"

namespace meant {
namespace {

std::string NotAmong(const std::string& name, const char* side) {
  return fmt::format("{} is not among the {} phones", Quoted(name), side);
}

std::vector<Phone> PhonesOf(const Recording& line, const PhoneSet& set, const char* side) {
  std::vector<Phone> phones;
  for (const std::string& name : line.words) {
    if (name == set.Name(kNoPhone)) continue;
    const std::optional<Phone> phone = MatchPhone(set, name);
    if (!phone) throw InputError(line.origin, NotAmong(name, side));
    phones.push_back(*phone);
  }
  return phones;
}

/// Refuses a set that would make a matrix of no use.
PhoneSet CheckedPhoneSet(const std::set<std::string>& names, const std::string& path) {
  PhoneSet phones = MakePhoneSet(names);
  if (phones.size() == kFirstSpeechPhone) throw InputError(path, "there is no phone of speech");
  if (phones.size() > ConfusionPhones::kMostPhones) {
    throw InputError(
        path,
        fmt::format("{} different symbols are too many for phones; are they words?", names.size()));
  }
  return phones;
}

}  // namespace

bool IsDisambiguationSymbol(std::string_view name) {
  return StartsWith(name, "#") && IsDigits(name.substr(1));
}

PhoneSet ReadPhoneList(const std::string& path) {
  std::set<std::string> names;
  for (TextReader in(path); in.Next();) {
    if (!IsDisambiguationSymbol(in.fields()[0])) names.emplace(in.fields()[0]);
  }
  return CheckedPhoneSet(names, path);
}

PhonePairs ReadPhonePairs(const std::string& intended_path, const std::string& heard_path,
                          const std::optional<ConfusionPhones>& phones, Reporter& reporter) {
  const std::vector<Recording> intended = ReadTranscripts(intended_path);
  const std::vector<Recording> heard = ReadTranscripts(heard_path);
  std::set<std::string> names;
  std::map<std::string, const Recording*> unpaired;
  for (const Recording& line : intended) names.insert(line.words.begin(), line.words.end());
  for (const Recording& line : heard) {
    names.insert(line.words.begin(), line.words.end());
    unpaired[line.id] = &line;
  }

  PhonePairs result{phones ? *phones : ConfusionPhones(CheckedPhoneSet(names, intended_path)), {}};
  const auto skip = [&](const Recording& line, const std::string& other_path) {
    reporter.Note(
        fmt::format("{}: {} is not in {}; skipped", line.origin, Quoted(line.id), other_path));
  };
  for (const Recording& line : intended) {
    const auto partner = unpaired.extract(line.id);
    if (!partner) {
      skip(line, heard_path);
      continue;
    }
    result.pairs.push_back({PhonesOf(line, result.phones.intended, "intended"),
                            PhonesOf(*partner.mapped(), result.phones.heard, "heard")});
  }
  for (const auto& [id, line] : unpaired) skip(*line, intended_path);
  if (result.pairs.empty())
    throw InputError(heard_path, "no utterance is also in " + intended_path);
  return result;
}

std::vector<NamedLattice> ReadHeardStrings(const std::string& path, const PhoneSet& phones) {
  return MapEach(ReadTranscripts(path), [&](const Recording& line) {
    return NamedLattice{line.id, LinearLattice(PhonesOf(line, phones, "heard"))};
  });
}

std::vector<NamedLattice> ReadHeardLattices(const std::string& path,
                                            const std::string& symbols_path,
                                            const PhoneSet& phones) {
  struct Symbol {
    std::string name;
    std::optional<Phone> phone;
  };
  std::map<int, Symbol> symbols;
  for (TextReader in(symbols_path); in.Next();) {
    const std::optional<int> label = ParseInt(in.From(1));
    if (!label) in.Fail("expected a phone and its number");
    const std::string name(in.fields()[0]);
    if (!symbols.try_emplace(*label, Symbol{name, MatchPhone(phones, name)}).second) {
      in.Fail(fmt::format("number {} has a phone already", *label));
    }
  }
  ByteStream archive(path);
  return ReadKaldiLattices(archive, [&](int label) {
    const auto found = symbols.find(label);
    if (found == symbols.end()) {
      throw InputError(fmt::format("label {} is not in {}", label, symbols_path));
    }
    const Symbol& symbol = found->second;
    if (!symbol.phone) throw InputError(NotAmong(symbol.name, "heard"));
    return *symbol.phone;
  });
}

}  // namespace meant
