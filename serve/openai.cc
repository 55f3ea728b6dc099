#include "openai.h"

#include <zlib.h>

#include <cmath>
#include <set>

#include "meant/base/text.h"
#include "meant/language/written.h"
#include "meant/report/subtitle_cues.h"
#include "meant/report/transcript_formats.h"
#include "meant/session/alternatives.h"
#include "net/guard.h"
#include "realtime.h"
#include "uploads.h"

namespace meant::serve {
namespace {

/// What a client asked for.
struct Order {
  Order(const Form& form, const Locale& locale)
      : format(form.Text("response_format", "json")),
        prompt(form.Text("prompt")),
        streams(FoldCase(form.Text("stream")) == "true" || form.Text("stream") == "1") {
    for (const char* field : {"keywords[]", "keywords"}) {
      for (const std::string& keyword : form.Texts(field))
        prompt += (prompt.empty() ? "" : ", ") + keyword;
    }
    if (std::set<std::string>{"json", "text", "srt", "vtt", "verbose_json"}.count(format) == 0)
      Refuse("response_format", "must be json, text, srt, vtt or verbose_json");
    if (!MayMean(form.Text("language"), locale)) Refuse("language", LanguageRule(locale));
    for (const char* field : {"timestamp_granularities[]", "timestamp_granularities"}) {
      for (const std::string_view unit : form.All(field)) {
        if (unit != "word" && unit != "segment")
          Refuse("timestamp_granularities", "must be word or segment");
        wants_words |= unit == "word";
      }
    }
    if (wants_words && format != "verbose_json")
      Refuse("timestamp_granularities", "need the response_format verbose_json");
  }

  [[noreturn]] static void Refuse(const std::string& field, const std::string& rule) {
    throw Refusal(kBadRequest, field + ' ' + rule, field);
  }

  std::string format;
  /// With the keywords at its end, which is the part that counts.
  std::string prompt;
  bool streams;
  bool wants_words = false;
};

struct Upload {
  explicit Upload(std::string_view file)
      : audio(AtUnitScale(ReadUpload(file, [this] { warnings = {kBrokenOffWarning}; }))) {}

  /// A JSON reply names what is wrong with the file beside its text.
  Json WithWarnings(Json object) const {
    if (!warnings.empty()) object["warnings"] = warnings;
    return object;
  }

  std::vector<std::string> warnings;
  Audio audio;
};

double Hundredths(double seconds) { return std::round(100 * seconds) / 100; }

double CompressionRatio(const std::string& text) {
  uLongf size = compressBound(text.size());
  std::vector<Bytef> packed(size);
  compress(packed.data(), &size, reinterpret_cast<const Bytef*>(text.data()), text.size());
  return static_cast<double>(text.size()) / static_cast<double>(size);
}

/// The sentence is no string of Whisper's tokens, so there are none, and the mean is of its words'
/// confidences.
Json SegmentOf(int number, const Tier& sentence) {
  double logarithms = 0;
  Cue cue{sentence.front().start_seconds, sentence.back().end_seconds, ""};
  for (const TimedText& word : sentence) {
    logarithms += std::log(std::max(*word.confidence, 1e-4));
    AppendWords(cue.text, word.text);
  }
  return {{"id", number},
          {"seek", std::lround(100 * cue.start_seconds)},
          {"start", Hundredths(cue.start_seconds)},
          {"end", Hundredths(cue.end_seconds)},
          {"text", ' ' + cue.text},
          {"tokens", Json::array()},
          {"temperature", 0.0},
          {"avg_logprob", logarithms / Size(sentence)},
          {"compression_ratio", CompressionRatio(cue.text)},
          {"no_speech_prob", 0.0}};
}

Json Verbose(const std::vector<Tier>& sentences, bool with_words, const Locale& locale) {
  Json object{
      {"task", "transcribe"}, {"language", ToLower(locale.name())}, {"segments", Json::array()}};
  if (with_words) object["words"] = Json::array();
  for (const Tier& sentence : sentences) {
    object["segments"].push_back(SegmentOf(Size(object["segments"]), sentence));
    for (const TimedText& word : with_words ? sentence : Tier()) {
      object["words"].push_back({{"word", WithoutMarks(word.text)},
                                 {"start", Hundredths(word.start_seconds)},
                                 {"end", Hundredths(word.end_seconds)}});
    }
  }
  return object;
}

/// Only verbose_json can show doubt, so no other form is given a guess.
void Hear(const Order& order, const Upload& upload, Recognition& recognition,
          const std::function<void(const Transcription&)>& on_heard) {
  const bool shows_doubt = order.format == "verbose_json" && !order.streams;
  SessionSettings settings;
  settings.prompt = order.prompt;
  settings.word_details = true;
  settings.on_sentence = [&](const Transcription& heard) {
    if (shows_doubt || HasLikelyWord(heard)) on_heard(heard);
  };
  recognition.Hear(upload.audio, settings);
}

HttpReply AnswerWhole(const Order& order, const Upload& upload, Recognition& recognition) {
  std::vector<Tier> sentences;
  std::string text;
  Hear(order, upload, recognition, [&](const Transcription& heard) {
    AppendWritten(text, heard.display);
    for (Tier& sentence : SentenceTiers(heard)) sentences.push_back(std::move(sentence));
  });

  if (order.format == "json") return JsonReply(upload.WithWarnings({{"text", text}}));
  if (order.format == "text") return {kPlainText, text + '\n'};
  if (order.format == "verbose_json") {
    Json object = Verbose(sentences, order.wants_words, recognition.locale());
    object.update({{"text", text}, {"duration", Hundredths(upload.audio.seconds())}});
    return JsonReply(upload.WithWarnings(object));
  }
  const bool is_vtt = order.format == "vtt";
  std::string cues = is_vtt ? kWebVttHeader : "";
  int count = 0;
  for (const Tier& sentence : sentences) {
    for (const Cue& cue : SubtitleCues(sentence))
      cues += is_vtt ? FormatWebVtt(cue) : FormatSubRip(++count, cue);
  }
  return {is_vtt ? "text/vtt; charset=utf-8" : kPlainText, cues};
}

/// An event for each sentence, as soon as it is known.
void AnswerInEvents(const Order& order, const Upload& upload, Recognition& recognition,
                    const HttpReply::Send& send) {
  const auto tell = [&](const Json& event) { send("data: " + JsonText(event) + "\n\n"); };
  std::string text;
  Hear(order, upload, recognition, [&](const Transcription& heard) {
    for (const std::string& sentence : SplitSentences(heard.display, recognition.locale())) {
      const std::size_t told = text.size();
      AppendWritten(text, sentence);
      tell({{"type", "transcript.text.delta"}, {"delta", text.substr(told)}});
    }
  });
  tell(upload.WithWarnings({{"type", "transcript.text.done"}, {"text", text}}));
}

HttpReply Transcribe(const HttpRequest& request, Recognition& recognition) {
  const Form form = FormOf(request);
  const std::string_view file = form.Required("file");
  const Order order(form, recognition.locale());
  recognition.RequireReady();
  const CallControl& call = request.client.call();
  HttpReply reply{"text/event-stream"};
  call.Run([&] {
    auto turn = std::make_shared<Turns::Turn>(recognition.turns);
    const auto upload = std::make_shared<const Upload>(file);
    if (order.streams) {
      reply.stream = [&call, &recognition, turn, order, upload](const auto& send) {
        call.Run([&] { AnswerInEvents(order, *upload, recognition, send); });
      };
    } else {
      reply = AnswerWhole(order, *upload, recognition);
    }
    if (!upload->warnings.empty()) reply.headers["Meant-Warning"] = Join(upload->warnings, ", ");
  });
  return reply;
}

Json ModelNamed(const char* name) {
  return {{"id", name}, {"object", "model"}, {"created", 0}, {"owned_by", "meant"}};
}

}  // namespace

bool MayMean(const std::string& given, const Locale& locale) {
  return given.empty() || FoldCase(given) == "auto" || Locale::Find(given) == locale;
}

std::string LanguageRule(const Locale& locale) {
  return "must be " + locale.code() + ", since this speaker's is " + locale.name() +
         "; for another, start meant serve with --language";
}

Routes OpenAiRoutes(People& people) {
  Routes routes{{"POST /v1/audio/transcriptions", [&](const HttpRequest& request) {
                   return Transcribe(request, people.ForProgram(PersonsKeyOf(request)).recognition);
                 }}};
  routes["GET /v1/realtime"] = [&](const HttpRequest& request) {
    return OpenRealtime(request, people.ForProgram(PersonsKeyOf(request)), /*for_page=*/false);
  };
  // Any name will do in a request. The second is for clients that look for it.
  Json models = Json::array();
  for (const char* name : {"meant", "whisper-1"}) {
    models.push_back(ModelNamed(name));
    routes[std::string("GET /v1/models/") + name] = [=](auto&) {
      return JsonReply(ModelNamed(name));
    };
  }
  routes["GET /v1/models"] = [=](auto&) {
    return JsonReply({{"object", "list"}, {"data", models}});
  };
  return routes;
}

Json ErrorOf(const Refusal& refusal) {
  const Status status = refusal.status;
  const char* type = status >= kServerFault ? "server_error"
                     : status == kTooMany   ? "rate_limit_error"
                                            : "invalid_request_error";
  const Json code = !refusal.code.empty()     ? Json(refusal.code)
                    : status == kUnauthorised ? Json("invalid_api_key")
                    : status == kTooMany      ? Json("rate_limit_exceeded")
                                              : Json();
  const Json field = refusal.field.empty() ? Json() : Json(refusal.field);
  return {{"message", refusal.what()}, {"type", type}, {"param", field}, {"code", code}};
}

HttpReply ErrorReply(const Refusal& refusal) {
  const Status status = refusal.status;
  HttpReply reply = JsonReply({{"error", ErrorOf(refusal)}});
  reply.status = status;
  if (status == kTooMany) reply.headers["Retry-After"] = "1";
  if (status == kUnauthorised) reply.headers["WWW-Authenticate"] = "Bearer";
  return reply;
}

}  // namespace meant::serve
