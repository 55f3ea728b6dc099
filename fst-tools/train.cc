// meant train, and train-shard, which it runs on a cluster.
#include <filesystem>

#include "command.h"
#include "meant/base/files.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/hmm/default_models.h"
#include "meant/hmm/train/train.h"
#include "meant/language/lexicon_reader.h"

namespace meant::cli {
namespace {

std::vector<std::string> ShardCommand(const DataOptions& data_options) {
  std::vector<std::string> command{std::filesystem::read_symlink("/proc/self/exe"), "train-shard",
                                   "--jobs", std::to_string(Jobs())};
  if (data_options.allow_commands) command.emplace_back("--allow-commands");
  return command;
}

int RunTrain(Flags& flags, Reporter& reporter) {
  std::string data, lexicon, out, start;
  std::string context = "mono", algorithm = "viterbi", front_end = "default";
  int sample_rate = 0;
  DataOptions data_options{true, false};
  TrainOptions options;
  flags.Required("data", "DIR", &data, "recordings and their transcripts")
      .Required("lexicon", "FILE", &lexicon, "a word and its phones on each line")
      .Required("out", "MODEL", &out, "the model to write")
      .Choice("context", {"mono", "tri"}, &context,
              "tri adds LDA, MLLT and speaker-adaptive training")
      .Optional("sample-rate", "HZ", &sample_rate,
                "the model's (default: 8000 for telephone band, else 16000)")
      .Choice("algorithm", {"viterbi", "baum-welch"}, &algorithm, "how frames are given to states")
      .Choice("front-end", {"default", "kaldi", "paper", "plp", "lpc"}, &front_end,
              "MFCCs in three settings, or cepstra by linear prediction")
      .Optional("states", "N", &options.states, "tied states of triphones (default: by the hours)")
      .Optional("gaussians", "N", &options.gaussians, "Gaussians in all (default: by the hours)")
      .Optional("hybrid-epochs", "N", &options.hybrid.epochs,
                "also train an MLP, for so many epochs")
      .Optional("gmm-from", "MODEL", &start, "keep this model, and train only its MLP")
      .Optional("cmd", "RUNNER", &options.cluster.runner,
                "a program that runs each pass's shards on a cluster, as recipes/slurm.sh does")
      .Switch("allow-commands", &data_options.allow_commands, "run the commands in wav.scp")
      .Parse();
  if (options.states < 0 || options.gaussians < 0 || options.hybrid.epochs < 0) {
    throw UsageError("--states, --gaussians and --hybrid-epochs take positive numbers");
  }
  if (!start.empty() && options.hybrid.epochs == 0)
    throw UsageError("--gmm-from needs --hybrid-epochs");
  CheckWritable(out);
  const std::vector<Recording> recordings = ReadDataDirectory(data, data_options, reporter);

  options.cluster.folder_prefix = out + ".shards-";
  if (!options.cluster.runner.empty()) options.cluster.worker = ShardCommand(data_options);

  Model model;
  if (start.empty()) {
    if (sample_rate == 0) sample_rate = SampleRateFor(recordings);
    options.mfcc = front_end == "kaldi"   ? MfccOptions::Kaldi(sample_rate)
                   : front_end == "paper" ? MfccOptions::Paper(sample_rate)
                                          : DefaultMfccOptions(sample_rate);
    options.analysis = AnalysisNamed(front_end);
    if (context == "tri") options.context = PhoneContext::kTriphone;
    if (algorithm == "baum-welch") options.algorithm = Algorithm::kBaumWelch;
    model = Train(recordings, ReadLexicon(lexicon, reporter), options, reporter);
  } else {
    model = Model::Load(start);
    TrainHybrid(recordings, ReadLexicon(lexicon, model.phones, reporter), options, model, reporter);
  }
  WriteFileAtomically(out, model.Bytes());
  reporter.Note("wrote " + out);
  return 0;
}

int RunTrainShard(Flags& flags, Reporter& /*reporter*/) {
  bool allow_commands = false;
  const std::vector<std::string> operands =
      flags.Switch("allow-commands", &allow_commands, "run the commands that were in wav.scp")
          .Parse(2, 2);
  const int index = ParseExactly<int>(operands[1]).value_or(-1);
  if (index < 0) throw UsageError("INDEX is a shard's number, from 0");
  WorkOnShard(operands[0], index, allow_commands);
  return 0;
}

const Registration kTrainCommand(
    {"train", Command::Group::kMainJob, "Train an acoustic model from a flat start",
     "--data DIR --lexicon FILE --out MODEL [--context mono|tri] [--sample-rate HZ]",
     "meant train --data data/train --lexicon lexicon.txt --context tri --out english.model",
     RunTrain});
const Registration kTrainShardCommand(
    {"train-shard", Command::Group::kStep, "Do one shard's part of a pass; train --cmd calls it",
     "FOLDER INDEX", "meant train-shard english.model.shards-Ab12Cd 0", RunTrainShard});

}  // namespace
}  // namespace meant::cli
