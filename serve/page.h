// What the speaker's page asks of the server. These routes are the page's own, and may change.
#pragma once

#include "learner.h"
#include "prompter.h"
#include "routes.h"

namespace meant::serve {

class PageService {
 public:
  PageService(Home& home, Recognition& recognition)
      : home_(home), recognition_(recognition), learner_(home, recognition), prompter_(home) {}

  /// They need this object.
  Routes routes();

 private:
  HttpReply Overview(const HttpRequest& request);
  HttpReply NextPrompt(const HttpRequest& request);
  HttpReply AddTake(const HttpRequest& request);
  HttpReply PlayTake(const HttpRequest& request);
  HttpReply DeleteTake(const HttpRequest& request);

  HttpReply Learning(const HttpRequest& request);
  HttpReply DownloadSize(const HttpRequest& request);
  HttpReply Learn(const HttpRequest& request);
  HttpReply StopLearning(const HttpRequest& request);

  HttpReply Hear(const HttpRequest& request);
  HttpReply KeepSentence(const HttpRequest& request);
  HttpReply Say(const HttpRequest& request);

  HttpReply SetConsent(const HttpRequest& request);
  HttpReply SetPhrases(const HttpRequest& request);
  HttpReply Report(const HttpRequest& request);
  HttpReply Export(const HttpRequest& request);
  HttpReply DeleteEverything(const HttpRequest& request);

  /// Saves the form's text, and then deletes the take that it replaces.
  std::string Save(const Form& form, const Audio& audio);

  Home& home_;
  Recognition& recognition_;
  Learner learner_;
  Prompter prompter_;
};

}  // namespace meant::serve
