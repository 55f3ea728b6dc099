#include "confusion_flags.h"

#include "meant/confusion/text_format.h"

namespace meant::cli {

void PhoneFlags::AddLists(Flags& flags) {
  flags.Optional("phones", "FILE", &intended_, "the phones, one a line (default: those that occur)")
      .Optional("heard-phones", "FILE", &heard_, "the heard phones, if they are others");
}

void PhoneFlags::AddSi(Flags& flags) {
  flags.Optional("si", "MODEL", &si_,
                 "the speaker-independent matrix, which also gives the phones");
}

PhoneFlags::Inputs PhoneFlags::Read(const std::vector<std::string>& files,
                                    Reporter& reporter) const {
  if (!heard_.empty() && intended_.empty()) throw UsageError("--heard-phones needs --phones");
  if (!si_.empty()) {
    if (!intended_.empty()) throw UsageError("--si gives the phones, so leave out --phones");
    const ConfusionModel si = ReadConfusionModel(si_);
    return {ReadPhonePairs(files[0], files[1], si.phones, reporter), si.matrix};
  }
  std::optional<ConfusionPhones> phones;
  if (!intended_.empty()) phones.emplace(ReadPhoneList(intended_));
  if (phones && !heard_.empty()) phones->heard = ReadPhoneList(heard_);
  return {ReadPhonePairs(files[0], files[1], phones, reporter), {}};
}

SmoothingFlags::SmoothingFlags(Flags& flags) {
  flags.Optional("si-weight", "LAMBDA", &si_weight_, "the weight of the --si matrix, from 0 to 1")
      .Switch("no-base-smoothing", &no_base_smoothing_, "give unseen confusions no probability");
}

SmoothingOptions SmoothingFlags::options() const {
  SmoothingOptions options;
  options.base_smoothing = !no_base_smoothing_;
  options.si_weight = si_weight_;
  return options;
}

void AddTransducerFlags(Flags& flags, TransducerOptions& options) {
  flags.Optional("max-deletions", "N", &options.max_deletions,
                 "the most phones in a row that are deleted one by one");
}

}  // namespace meant::cli
