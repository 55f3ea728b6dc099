// What the speaker's page asks of the server. These routes are the page's own, and may change.
#pragma once

#include "learner.h"
#include "meant/enrol/take_checker.h"
#include "net/guard.h"
#include "prompter.h"
#include "routes.h"

namespace meant::serve {

class PageService {
 public:
  /// `token` gives the one that opens the page.
  PageService(Home& home, Recognition& recognition, Guard::Secret token)
      : home_(home),
        recognition_(recognition),
        token_(std::move(token)),
        learner_(home, recognition),
        prompter_(home) {}

  /// They need this object.
  Routes routes();

 private:
  HttpReply Overview(const HttpRequest& request);
  HttpReply NextPrompt(const HttpRequest& request);
  HttpReply Skip(const HttpRequest& request);
  HttpReply Unskip(const HttpRequest& request);
  HttpReply AddTake(const HttpRequest& request);
  HttpReply PlayTake(const HttpRequest& request);
  HttpReply DeleteTake(const HttpRequest& request);
  HttpReply RestoreTake(const HttpRequest& request);
  HttpReply EmptyBin(const HttpRequest& request);

  HttpReply Learning(const HttpRequest& request);
  std::string ModelsAskedFor(const HttpRequest& request) const;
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

  /// Bins the take that the form says is replaced, if that is still there and is not `successor`.
  void Replace(const Form& form, const std::string& successor);
  /// Takes up the home as it now is. What fails is told of when it is needed.
  void Reload();

  Home& home_;
  Recognition& recognition_;
  Guard::Secret token_;
  Learner learner_;
  Prompter prompter_;
  /// Made only if somebody records.
  std::once_flag has_checker_;
  std::optional<TakeChecker> checker_;
};

}  // namespace meant::serve
