#include "meant/confusions.h"

#include <set>
#include <utility>

#include "meant/api/adapters.h"
#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/confusion/corrector.h"
#include "meant/confusion/paper/text_format.h"
#include "meant/confusion/paper/transducer.h"
#include "meant/graph/openfst.h"
#include "meant/graph/word_graph.h"
#include "meant/language/arpa.h"
#include "meant/language/lexicon_reader.h"
#include "meant/language/ngram_estimate.h"
#include "meant/language/phone_names.h"

namespace meant {
inline namespace v1 {
namespace {

Phone NamedPhone(const PhoneSet& phones, const std::string& name) {
  if (const std::optional<Phone> phone = MatchPhone(phones, name)) return *phone;
  throw InputError(Quoted(name) + " is not among the phones of the confusions");
}

std::vector<Phone> NamedPhones(const PhoneSet& phones, const std::string& names) {
  return MapEach(Tokens(names), [&](const std::string& name) { return NamedPhone(phones, name); });
}

ConfusionPhones PhonesIn(const std::vector<ConfusionExample>& examples, const std::string& more) {
  std::set<std::string> names;
  const auto add = [&](const std::string& text) {
    for (std::string& name : Tokens(text)) names.insert(std::move(name));
  };
  add(more);
  for (const ConfusionExample& example : examples) add(example.intended + ' ' + example.heard);
  const PhoneSet phones = MakePhoneSet(names);
  if (phones.size() == kFirstSpeechPhone) throw InputError("the examples have no phone of speech");
  if (phones.size() > ConfusionPhones::kMostPhones) {
    throw InputError(Counted(names.size(), "symbol") + " are too many for phones; are they words?");
  }
  return ConfusionPhones(phones);
}

}  // namespace

struct SpeakerConfusions::State {
  ConfusionModel model;
};

SpeakerConfusions::SpeakerConfusions(std::shared_ptr<const State> state)
    : state_(std::move(state)) {}

SpeakerConfusions SpeakerConfusions::Learn(const std::vector<ConfusionExample>& examples,
                                           const ConfusionSettings& settings) {
  if (examples.empty()) throw InputError("there is no example to learn confusions from");
  const ConfusionModel si = settings.si.empty()
                                ? ConfusionModel{PhonesIn(examples, settings.phones), {}, {}}
                                : ReadConfusionModel(settings.si);
  const std::vector<PhonePair> pairs = MapEach(examples, [&](const ConfusionExample& example) {
    return PhonePair{NamedPhones(si.phones.intended, example.intended),
                     NamedPhones(si.phones.heard, example.heard)};
  });
  SmoothingOptions smoothing;
  smoothing.si_weight = settings.si_weight;
  return SpeakerConfusions(std::make_shared<State>(
      State{Smooth(CountConfusions(pairs, si.phones, si.matrix), si.matrix, smoothing)}));
}

SpeakerConfusions SpeakerConfusions::Load(const std::string& path) {
  return SpeakerConfusions(std::make_shared<State>(State{ReadConfusionModel(path)}));
}

double SpeakerConfusions::Probability(const std::string& intended, const std::string& heard) const {
  const ConfusionModel& model = state_->model;
  return model.matrix(intended.empty() ? kNoPhone : NamedPhone(model.phones.intended, intended),
                      heard.empty() ? kNoPhone : NamedPhone(model.phones.heard, heard));
}

void SpeakerConfusions::Save(const std::string& path) const {
  WriteFileAtomically(path, ToText(state_->model), Access::kOwnerOnly);
}

void SpeakerConfusions::SaveTransducer(const std::string& path) const {
  const ConfusionModel& model = state_->model;
  WriteOpenFst(path, BuildConfusionTransducer(model), model.phones.heard.names(),
               model.phones.intended.names(), Access::kOwnerOnly);
}

struct PhoneCorrector::State {
  State(const ConfusionModel& model, const std::string& lexicon_path,
        const PhoneCorrectorSettings& settings, Reporter& reporter)
      : heard(model.phones.heard),
        lexicon(ReadLexicon(lexicon_path, model.phones.intended, reporter)),
        word_graph(WithoutPositions(
            BuildWordGraph(lexicon,
                           settings.lm.empty() ? EstimateNgrams({}, {1, SpokenWords(lexicon)})
                                               : ReadArpa(settings.lm),
                           reporter),
            lexicon.phones().size())),
        corrector(BuildConfusionTransducer(model), word_graph) {
    options.confusion_scale = static_cast<float>(settings.confusion_scale);
    options.word_penalty = static_cast<float>(settings.word_penalty);
  }

  PhoneSet heard;
  Lexicon lexicon;
  StaticGraph word_graph;
  Corrector corrector;
  CorrectionOptions options;
};

PhoneCorrector::PhoneCorrector(const SpeakerConfusions& confusions, const std::string& lexicon_path,
                               const PhoneCorrectorSettings& settings) {
  ListenerReporter reporter(settings.listener);
  state_ = std::make_shared<State>(confusions.state_->model, lexicon_path, settings, reporter);
}

std::string PhoneCorrector::Correct(const std::string& heard) const {
  const Correction correction =
      state_->corrector.Correct(LinearLattice(NamedPhones(state_->heard, heard)), state_->options);
  if (!correction.found()) throw InputError("no words could have been heard as " + Quoted(heard));
  return Join(state_->lexicon.Spellings(correction.words), " ");
}

}  // namespace v1
}  // namespace meant
