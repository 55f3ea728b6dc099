#include "meant/confusion/phone_classes.h"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <string>
#include <tuple>

namespace meant {
namespace {

using FeatureTable = std::map<std::string_view, PhoneFeatures>;
using Names = std::initializer_list<std::string_view>;

FeatureTable MakeTable() {
  FeatureTable table;
  const auto vowels = [&](Height height, Backness backness, Names plain, Names diphthongs) {
    for (auto name : plain) table[name] = {Manner::kVowel, Place::kNone, true, height, backness};
    for (auto name : diphthongs) {
      table[name] = {Manner::kDiphthong, Place::kNone, true, height, backness};
    }
  };
  vowels(Height::kHigh, Backness::kFront, {"iy", "ih"}, {"ia"});
  vowels(Height::kHigh, Backness::kCentral, {"ix", "ux"}, {});
  vowels(Height::kHigh, Backness::kBack, {"uw", "uh"}, {"ua"});
  vowels(Height::kMid, Backness::kFront, {"eh"}, {"ey", "ea"});
  vowels(Height::kMid, Backness::kCentral, {"ah", "ax", "ax-h", "er", "axr"}, {});
  vowels(Height::kMid, Backness::kBack, {"ao"}, {"ow", "oy"});
  vowels(Height::kLow, Backness::kFront, {"ae"}, {});
  vowels(Height::kLow, Backness::kCentral, {}, {"ay", "aw"});
  vowels(Height::kLow, Backness::kBack, {"aa", "oh"}, {});
  table["ax-h"].voiced = false;

  const auto consonants = [&](Manner manner, Place place, Names voiceless, Names voiced) {
    for (auto name : voiceless) table[name] = {manner, place, false};
    for (auto name : voiced) table[name] = {manner, place, true};
  };
  consonants(Manner::kGlide, Place::kBilabial, {"wh"}, {"w"});
  consonants(Manner::kGlide, Place::kPalatal, {}, {"y"});
  consonants(Manner::kLiquid, Place::kAlveolar, {}, {"l", "el"});
  consonants(Manner::kLiquid, Place::kPostalveolar, {}, {"r"});
  consonants(Manner::kNasal, Place::kBilabial, {}, {"m", "em"});
  consonants(Manner::kNasal, Place::kAlveolar, {}, {"n", "en", "nx"});
  consonants(Manner::kNasal, Place::kVelar, {}, {"ng", "eng"});
  consonants(Manner::kStop, Place::kBilabial, {"p", "pcl"}, {"b", "bcl"});
  consonants(Manner::kStop, Place::kAlveolar, {"t", "tcl"}, {"d", "dcl", "dx"});
  consonants(Manner::kStop, Place::kVelar, {"k", "kcl"}, {"g", "gcl"});
  consonants(Manner::kStop, Place::kGlottal, {"q"}, {});
  consonants(Manner::kAffricate, Place::kPostalveolar, {"ch"}, {"jh"});
  consonants(Manner::kFricative, Place::kLabiodental, {"f"}, {"v"});
  consonants(Manner::kFricative, Place::kDental, {"th"}, {"dh"});
  consonants(Manner::kFricative, Place::kAlveolar, {"s"}, {"z"});
  consonants(Manner::kFricative, Place::kPostalveolar, {"sh"}, {"zh"});
  consonants(Manner::kFricative, Place::kGlottal, {"hh", "h"}, {"hv"});
  return table;
}

std::string BareName(std::string_view name) {
  std::string bare(name);
  for (char& letter : bare) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  const auto ends_in = [&](std::string_view letters) {
    return bare.size() > 1 && letters.find(bare.back()) != std::string_view::npos;
  };
  if (ends_in("bies") && bare[bare.size() - 2] == '_') bare.resize(bare.size() - 2);
  if (ends_in("012")) bare.pop_back();
  return bare;
}

}  // namespace

PhoneFeatures FeaturesOf(std::string_view phone_name) {
  static const FeatureTable table = MakeTable();
  const auto found = table.find(BareName(phone_name));
  return found == table.end() ? PhoneFeatures() : found->second;
}

std::string_view MannerName(Manner manner) {
  constexpr std::array kNames{"vowel", "diphthong", "glide",     "liquid", "nasal",
                              "stop",  "affricate", "fricative", "other"};
  return kNames[static_cast<int>(manner)];
}

std::vector<Phone> OrderByClass(const PhoneSet& phones) {
  const auto key = [&](Phone phone) {
    const PhoneFeatures f = FeaturesOf(phones.Name(phone));
    return std::tuple(f.manner, f.place, f.backness, f.height, f.voiced, phone);
  };
  std::vector<Phone> order(phones.size() - kFirstSpeechPhone);
  std::iota(order.begin(), order.end(), kFirstSpeechPhone);
  std::sort(order.begin(), order.end(), [&](Phone a, Phone b) { return key(a) < key(b); });
  return order;
}

}  // namespace meant
