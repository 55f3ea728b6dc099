#pragma once

#include <vector>

#include "meant/base/reporter.h"
#include "meant/companions/commands/command_templates.h"
#include "meant/corpus/data_dir.h"

namespace meant {

/// Recordings whose transcripts differ only in case and punctuation are takes of one command. One
/// that is unreadable, silent or a copy is reported and left out; one that sounds more like another
/// command is reported and kept. Throws InputError if none is left, or there are too many.
CommandTemplates EnrolCommands(const std::vector<Recording>& recordings, Analysis analysis,
                               Reporter& reporter);

/// The same with these takes for one command, in place of any that it had. With none it is dropped,
/// and there may be no templates left. Throws InputError for a take that cannot be used.
std::optional<CommandTemplates> WithCommand(std::optional<CommandTemplates> templates,
                                            const std::string& words,
                                            const std::vector<Audio>& recordings,
                                            Reporter& reporter);

}  // namespace meant
