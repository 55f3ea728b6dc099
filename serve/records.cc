#include "records.h"

#include <nlohmann/json.hpp>

#include "meant/base/files.h"
#include "meant/base/json_document.h"
#include "meant/language/locale.h"
#include "net/refusal.h"

namespace meant::serve {
namespace {

JsonValue RootOfRecord(const JsonDocument& file, const std::string& path, int known_version) {
  if (file.root()["version"].Number() > known_version)
    throw Refusal(kConflict, path + ": a newer meant wrote this file; upgrade to use it");
  return file.root();
}

void ReadIfThere(const JsonValue& root, const char* key, std::string& text) {
  if (const auto value = root.Find(key)) text = value->String();
}

void ReadIfThere(const JsonValue& root, const char* key, bool& flag) {
  if (const auto value = root.Find(key)) flag = value->Bool();
}

void SaveRecord(const nlohmann::json& object, const std::string& path) {
  WriteFileAtomically(path,
                      object.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n',
                      Access::kOwnerOnly);
}

}  // namespace

Choices Choices::Load(const std::string& path) {
  const JsonDocument file(path);
  const JsonValue root = RootOfRecord(file, path, kFormatVersion);
  Choices choices;
  if (const auto keeps = root.Find("keeps_sentences")) choices.keeps_sentences = keeps->Bool();
  for (const JsonValue& prompt : root["skipped_prompts"].Items())
    choices.skipped_prompts.insert(prompt.String());
  ReadIfThere(root, "name", choices.name);
  ReadIfThere(root, "language", choices.language);
  if (!choices.language.empty() && !Locale::Find(choices.language))
    root["language"].Fail("there is no such language");
  ReadIfThere(root, "learns_when_idle", choices.learns_when_idle);
  ReadIfThere(root, "says_prompts", choices.says_prompts);
  ReadIfThere(root, "voice", choices.voice);
  if (const auto rate = root.Find("voice_rate")) choices.voice_rate = rate->Number();
  ReadIfThere(root, "says_sure_sentences", choices.says_sure_sentences);
  ReadIfThere(root, "waits_for_stop", choices.waits_for_stop);
  ReadIfThere(root, "takes_any_voice", choices.takes_any_voice);
  return choices;
}

void Choices::Save(const std::string& path) const {
  nlohmann::json object{{"version", kFormatVersion},
                        {"skipped_prompts", skipped_prompts},
                        {"name", name},
                        {"learns_when_idle", learns_when_idle},
                        {"says_prompts", says_prompts},
                        {"voice", voice},
                        {"voice_rate", voice_rate},
                        {"says_sure_sentences", says_sure_sentences},
                        {"waits_for_stop", waits_for_stop},
                        {"takes_any_voice", takes_any_voice}};
  if (!language.empty()) object["language"] = language;
  if (keeps_sentences) object["keeps_sentences"] = *keeps_sentences;
  SaveRecord(object, path);
}

Conversation Conversation::Load(const std::string& path) {
  const JsonDocument file(path);
  const JsonValue root = RootOfRecord(file, path, kFormatVersion);
  Conversation conversation{root["message"].String(), root["revision"].String(), {}};
  for (const auto& [text, count] : root["uses"].Members())
    conversation.uses[text] = count.Int(0, INT32_MAX - 1);
  return conversation;
}

void Conversation::Save(const std::string& path) const {
  SaveRecord(
      {{"version", kFormatVersion}, {"message", message}, {"revision", revision}, {"uses", uses}},
      path);
}

LastLearning LastLearning::Load(const std::string& path) {
  const JsonDocument file(path);
  const JsonValue root = RootOfRecord(file, path, kFormatVersion);
  LastLearning last{root["running"].Bool(), root["fault"].String(), {}};
  for (const auto& [id, cause] : root["left_out"].Members()) last.left_out[id] = cause.String();
  ReadIfThere(root, "models", last.models);
  ReadIfThere(root, "afresh", last.is_afresh);
  if (const auto count = root.Find("resumptions")) last.resumptions = count->Int(0, INT16_MAX);
  ReadIfThere(root, "learnt_mark", last.learnt_mark);
  ReadIfThere(root, "declined_mark", last.declined_mark);
  ReadIfThere(root, "rejected", last.was_rejected);
  return last;
}

void LastLearning::Save(const std::string& path) const {
  SaveRecord({{"version", kFormatVersion},
              {"running", is_running},
              {"fault", fault},
              {"left_out", left_out},
              {"models", models},
              {"afresh", is_afresh},
              {"resumptions", resumptions},
              {"learnt_mark", learnt_mark},
              {"declined_mark", declined_mark},
              {"rejected", was_rejected}},
             path);
}

}  // namespace meant::serve
