// The library as Python sees it. The package in meant/ makes it pleasant; lib/_native.pyi has its
// types. Whatever takes time releases the GIL.
#include <pybind11/functional.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "meant/api/adapters.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/confusion/paper/smoothing.h"
#include "meant/enrol/enroll_output.h"
#include "meant/import/correct_output.h"
#include "meant/import/output_files.h"
#include "meant/import/symbols.h"
#include "meant/language/lexicon_reader.h"
#include "meant/pretrained/hub/cache.h"
#include "meant/scoring.h"

namespace meant {
namespace {

namespace py = pybind11;
using Unlocked = py::call_guard<py::gil_scoped_release>;
using Strings = std::vector<std::string>;

/// Copies contiguous floats. One dimension is one row.
Matrix ToMatrix(const py::buffer& array) {
  const py::buffer_info view = array.request();
  if (view.format != "f" || view.size > INT32_MAX || PyBuffer_IsContiguous(view.view(), 'C') == 0)
    throw py::value_error("expected a contiguous array of fewer than 2^31 float32");
  const auto rows = static_cast<int>(view.ndim == 2 ? view.shape[0] : 1);
  Matrix matrix(rows, rows == 0 ? 0 : static_cast<int>(view.size / rows));
  std::copy_n(static_cast<const float*>(view.ptr), matrix.size(), matrix.data());
  return matrix;
}

std::vector<float> ToSamples(const py::buffer& array) {
  const Matrix matrix = ToMatrix(array);
  return {matrix.data(), matrix.data() + matrix.size()};
}

/// A table of P(heard | intended) with the names of its rows and columns, and with no silence.
using NamedTable = std::tuple<Strings, Strings, std::vector<std::vector<double>>>;

NamedTable Named(const ConfusionPhones& phones, const DoubleMatrix& matrix) {
  NamedTable table{phones.intended.names(), phones.heard.names(), {}};
  auto& [intended, heard, rows] = table;
  for (int row = 0; row < Size(intended); ++row) {
    std::vector<double>& values =
        rows.emplace_back(matrix.Row(row), matrix.Row(row) + matrix.cols());
    values.erase(values.begin() + kSilence);
  }
  rows.erase(rows.begin() + kSilence);
  for (Strings* names : {&intended, &heard}) names->erase(names->begin() + kSilence);
  return table;
}

/// Another recogniser's output, as sentences and posteriors or as files.
struct Output {
  RecogniserOutput Read(const Symbols& symbols, std::optional<Units> units) const {
    return paths.empty() ? OutputOf(utterances, {symbols, units})
                         : ReadRecogniserOutput(paths, {symbols, units});
  }

  Strings paths;
  std::vector<OutputInMemory> utterances;
};

CorrectionProfile LearnCorrection(const Output& heard,
                                  const std::variant<std::string, Strings>& said,
                                  const std::variant<std::string, Symbols>& tokens,
                                  const EnrolmentSettings& settings) {
  ListenerReporter reporter(settings.listener);
  const Symbols symbols =
      tokens.index() == 0 ? ReadSymbols(std::get<0>(tokens)) : std::get<1>(tokens);
  const RecogniserOutput output = heard.Read(symbols, {});
  std::vector<Recording> transcripts;
  if (said.index() == 0) {
    transcripts = ReadTranscripts(std::get<0>(said));
  } else if (std::get<1>(said).size() != output.utterances.size()) {
    throw InputError("there must be one sentence said for each that was heard");
  }
  for (int n = 0; said.index() == 1 && n < Size(output.utterances); ++n)
    transcripts.push_back({output.utterances[n].id, "", {}, Tokens(std::get<1>(said)[n]), ""});
  Lexicon lexicon =
      ReadLexicon(settings.lexicon.empty() ? DefaultLexiconPath() : settings.lexicon, reporter);
  Language language = ReadLanguage({settings.lexicon, settings.lm, settings.words},
                                   std::move(lexicon), nullptr, reporter);
  language.NoteIfNarrow(reporter);
  EnrolledOutput enrolled = Enroll(output, symbols, transcripts, std::move(language), {}, reporter);
  for (const std::string& line : enrolled.summary) reporter.Note(line);
  return std::move(enrolled.profile);
}

std::vector<std::pair<std::string, std::string>> CorrectAll(const CorrectionProfile& profile,
                                                            const Output& heard,
                                                            const std::string& method,
                                                            const Listener& listener) {
  const auto named = std::find(kRemedyNames.begin(), kRemedyNames.end(), method);
  if (named == kRemedyNames.end() && method != "best")
    throw Error("there is no method " + Quoted(method));
  const Remedy remedy =
      method == "best" ? profile.best : static_cast<Remedy>(named - kRemedyNames.begin());
  ListenerReporter reporter(listener);
  return MapEach(
      CorrectOutput(profile, heard.Read(profile.symbols, profile.alphabet.units), remedy, reporter),
      [](const CorrectedUtterance& each) { return std::pair(each.id, Join(each.words, " ")); });
}

void BindCalls(py::module_& module) {
  const auto& error = py::register_exception<Error>(module, "Error", PyExc_RuntimeError);
  py::register_exception<NotFetchedError>(module, "NotFetchedError", error.ptr());
  py::register_exception<Cancelled>(module, "Cancelled", error.ptr());
  module.def("version", &LibraryVersion);
  py::class_<CallControl>(module, "Call")
      .def(py::init<int>())
      .def("run", &CallControl::Run, Unlocked())
      .def("cancel", &CallControl::Cancel);
  py::class_<Listener>(module, "Listener")
      .def(py::init<>())
      .def_readwrite("on_note", &Listener::on_note)
      .def_readwrite("on_progress", &Listener::on_progress);
}

void BindEnrolment(py::module_& module) {
  py::class_<EnrolmentSettings>(module, "EnrolmentSettings")
      .def(py::init<>())
      .def_readwrite("model", &EnrolmentSettings::model)
      .def_readwrite("lexicon", &EnrolmentSettings::lexicon)
      .def_readwrite("lm", &EnrolmentSettings::lm)
      .def_readwrite("words", &EnrolmentSettings::words)
      .def_readwrite("phrases", &EnrolmentSettings::phrases)
      .def_readwrite("pretrained", &EnrolmentSettings::pretrained)
      .def_readwrite("training", &EnrolmentSettings::training)
      .def_readwrite("language", &EnrolmentSettings::language)
      .def_readwrite("afresh", &EnrolmentSettings::afresh)
      .def_readwrite("listener", &EnrolmentSettings::listener);
  py::class_<SpeakerProfile>(module, "Profile")
      .def_static("load", &SpeakerProfile::Load, Unlocked())
      .def("save", &SpeakerProfile::Save, Unlocked())
      .def("language", &SpeakerProfile::LanguageCode)
      .def(
          "summary",
          [](const SpeakerProfile& profile) {
            const auto [recordings, words, rate, low, high, advice, next] = profile.Summary();
            return std::tuple(recordings, words, rate, low, high, advice, next);
          },
          Unlocked())
      .def("confusions", [](const SpeakerProfile& speaker) {
        const Profile& profile = ProfileAccess::Of(speaker);
        return Named(profile.habits.phones,
                     Smooth(profile.habits, profile.typical_confusions()).matrix);
      });
  py::class_<Enrolment>(module, "Enrolment")
      .def(py::init<const EnrolmentSettings&>())
      .def(py::init<const SpeakerProfile&, const EnrolmentSettings&>())
      .def("add_folder", &Enrolment::AddFolder, Unlocked())
      .def("add_file", py::overload_cast<const std::string&, const std::string&>(&Enrolment::Add))
      .def("add_samples",
           [](Enrolment& enrolment, const py::buffer& samples, int rate, const std::string& text) {
             enrolment.Add(ToSamples(samples), rate, text);
           })
      .def("fit", &Enrolment::Fit, Unlocked());
}

void BindTranscription(py::module_& module) {
  py::class_<Transcription>(module, "Transcription")
      .def_readonly("text", &Transcription::text)
      .def_readonly("display", &Transcription::display)
      .def_readonly("confidence", &Transcription::confidence)
      .def_readonly("heard", &Transcription::heard)
      .def_readonly("reason", &Transcription::reason)
      .def_readonly("warnings", &Transcription::warnings)
      .def("words",
           [](const Transcription& result) {
             return MapEach(result.words, [](auto& word) {
               return std::tuple(word.text, word.start_seconds, word.end_seconds, word.confidence);
             });
           })
      .def("alternatives", [](const Transcription& result) {
        return MapEach(result.alternatives,
                       [](auto& each) { return std::pair(each.text, each.probability); });
      });
  py::class_<TranscriptionSettings>(module, "TranscriptionSettings")
      .def(py::init<>())
      .def_readwrite("method", &TranscriptionSettings::method)
      .def_readwrite("word_details", &TranscriptionSettings::word_details)
      .def_readwrite("alternatives", &TranscriptionSettings::alternatives)
      .def_readwrite("lm", &TranscriptionSettings::lm)
      .def_readwrite("phrases", &TranscriptionSettings::phrases)
      .def_readwrite("pretrained", &TranscriptionSettings::pretrained)
      .def_readwrite("min_confidence", &TranscriptionSettings::min_confidence)
      .def_readwrite("language", &TranscriptionSettings::language)
      .def_readwrite("only", &TranscriptionSettings::only)
      .def_readwrite("listener", &TranscriptionSettings::listener);
  py::class_<SpeakerTranscriber>(module, "Transcriber")
      .def(py::init<const SpeakerProfile&, const TranscriptionSettings&>(), Unlocked())
      .def_static("without_profile", &SpeakerTranscriber::WithoutProfile, Unlocked())
      .def("file",
           py::overload_cast<const std::string&>(&SpeakerTranscriber::Transcribe, py::const_),
           Unlocked())
      .def("samples", [](const SpeakerTranscriber& transcriber, const py::buffer& array, int rate) {
        const std::vector<float> samples = ToSamples(array);
        const py::gil_scoped_release unlocked;
        return transcriber.Transcribe(samples, rate);
      });
  py::class_<SessionSettings>(module, "SessionSettings")
      .def(py::init<>())
      .def_readwrite("pause_seconds", &SessionSettings::pause_seconds)
      .def_readwrite("follows_speaker", &SessionSettings::follows_speaker)
      .def_readwrite("prompt", &SessionSettings::prompt)
      .def_readwrite("on_sentence", &SessionSettings::on_sentence);
  py::class_<Session>(module, "Session")
      .def(py::init<const SpeakerTranscriber&, int, const SessionSettings&>(), Unlocked())
      .def("accept",
           [](Session& session, const py::buffer& array) {
             const std::vector<float> samples = ToSamples(array);
             const py::gil_scoped_release unlocked;
             session.Accept(samples.data(), samples.size());
           })
      .def("partial", &Session::Partial, Unlocked())
      .def("finish", &Session::Finish, Unlocked())
      .def("cancel", &Session::Cancel);
}

void BindCorrection(py::module_& module) {
  py::class_<Output>(module, "Output")
      .def(py::init<>())
      .def("add_path",
           [](Output& output, const std::string& path) { output.paths.push_back(path); })
      .def("add_text",
           [](Output& output, const std::string& text) { output.utterances.emplace_back(text); })
      .def("add_posteriors", [](Output& output, const py::buffer& array) {
        output.utterances.emplace_back(ToMatrix(array));
      });
  py::class_<CorrectionProfile>(module, "Corrector")
      .def_static("learn", &LearnCorrection, Unlocked())
      .def_static("load", &CorrectionProfile::Load, Unlocked())
      .def("save", &CorrectionProfile::Save, Unlocked())
      .def("correct", &CorrectAll, Unlocked())
      // Its first rows are those of phones inside a word.
      .def("confusions", [](const CorrectionProfile& profile) {
        DoubleMatrix matrix = profile.confusions[kSpeaker].edits.heard;
        const DoubleMatrix& inserted = profile.confusions[kSpeaker].edits.inserted;
        std::copy_n(inserted.Row(kAfterConsonant), inserted.cols(), matrix.Row(kNoPhone));
        return Named(profile.phones(), matrix);
      });

  const auto counts = [](const WordErrorTally& tally) {
    return std::tuple(tally.correct, tally.substitutions, tally.deletions, tally.insertions);
  };
  module.def("score_sentence",
             [=](const std::string& said, const std::string& heard, const std::string& language) {
               return counts(ScoreSentence(said, heard, language));
             });
  module.def(
      "score_files",
      [=](const std::string& said, const std::string& heard, const Listener& listener,
          const std::string& language) {
        return counts(ScoreFiles(said, heard, listener, language));
      },
      Unlocked());
}

}  // namespace
}  // namespace meant

PYBIND11_MODULE(_native, module) {
  meant::BindCalls(module);
  meant::BindEnrolment(module);
  meant::BindTranscription(module);
  meant::BindCorrection(module);
}
