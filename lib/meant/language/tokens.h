// A token is a written word with its punctuation. Mostly it is what stands between spaces.
#pragma once

#include <string>
#include <vector>

namespace meant {

/// In a script with no spaces each character is one. Marks that stand alone, as French has them,
/// stay with the token before: "va ?".
std::vector<std::string> SplitTokens(const std::string& text);
/// With spaces, but for scripts that have none.
std::string JoinTokens(const std::vector<std::string>& tokens);

/// A token without the marks of punctuation at its end, and those marks.
std::string WithoutMarks(const std::string& token);
std::string MarksAfter(const std::string& token);
/// The mark with which Spanish opens a question or an exclamation, or "".
std::string OpeningOf(const std::string& text);
/// Whether it ends as a sentence does.
bool EndsWithStop(const std::string& text);

}  // namespace meant
