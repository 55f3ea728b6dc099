// The files behind spoken commands, the keypad, vowels and captions.
#include "fuzz/sections.h"
#include "meant/companions/captions/phone_listener.h"
#include "meant/companions/captions/spelling_rules.h"
#include "meant/companions/commands/command_matcher.h"
#include "meant/companions/keypad/typist.h"
#include "meant/companions/vowels/vowel_network.h"

namespace meant::testing {
namespace {

void UseTemplates(const std::string& bytes) {
  const auto templates = Load<CommandTemplates>(bytes);
  const int own = templates.features ? templates.features->front_end.num_cepstra() : 1;
  CommandMatcher(templates).Recognise({Wobble(CommandTemplates::kCepstra), Wobble(own)});
}

void UseSounds(const std::string& bytes) {
  const auto classifier = Load<SoundClassifier>(bytes);
  SoundScorer(classifier).Costs(Wobble(classifier.front_end.num_cepstra()));
}

void UseKeypad(const std::string& bytes) {
  const auto keypad = Load<Keypad>(bytes);
  const std::vector<float> costs = SoundScorer(keypad.classifier).Costs(Wobble(Size(keypad.mean)));
  Typist(keypad, TypingMethod::kWords).Text(HeardSounds(4, costs));
}

void UseVowels(const std::string& bytes) {
  const auto vowels = Load<VowelNetwork>(bytes);
  vowels.Classify(Wobble(Size(vowels.mean)));
}

void UseCaptionModel(const std::string& bytes) {
  const auto listener = MakeListener(Load<CaptionModel>(bytes));
  listener->Hear(Wobble(listener->front_end().num_cepstra()));
}

void UseRules(const std::string& bytes) {
  const RuleTable table = RuleTable::Load(AsFile(bytes));
  PronounceByRules({{"u", "", std::string("u.wav"), {"X"}, ""}}, table);
  Speller(table, PhoneSet({"K", "S"}), Silent()).Spell({2, 3, 2});
}

const AddFuzzTarget kTargets[]{
    {"templates", BySection(Stored("companions/commands", "templates"), UseTemplates)},
    {"templates-2", BySection(Stored("companions/commands", "templates", 2), UseTemplates)},
    {"templates-3", BySection(Stored("companions/commands", "templates", 3), UseTemplates)},
    {"sounds", BySection(Stored("companions/keypad", "sounds"), UseSounds)},
    {"keypad", BySection(Stored("companions/keypad", "keypad"), UseKeypad)},
    {"vowels", BySection(Stored("companions/vowels", "vowels"), UseVowels)},
    {"caption-model", BySection(Stored("companions/captions", "captions"), UseCaptionModel)},
    {"spelling-rules", {UseRules, Just({"K = k\nS = s  # note\nK S = x\n| K | = bo\nS | =\n"})}},
    {"sound-times",
     {[](const std::string& bytes) { ReadSoundTimes(AsFile(bytes)); },
      Just({";; note\nu 1 0.5 0.25 aa\n"})}}};

}  // namespace
}  // namespace meant::testing
