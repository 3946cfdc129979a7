#pragma once

#include <string>

#include "tk/ticket/merging/merge.hpp"
#include "tk/workflow/project.hpp"

/// Editing a ticket's body in a copy, for programs that can write a file but not drive an editor.
namespace tk::workflow {

struct StartedEdit {
  /// With both `---` lines.
  std::string frontmatter;
  std::string copy_path;
};

StartedEdit start_edit(const Project& project, const store::TicketFile& file);

/// Puts the copy back and removes it. What was changed in the ticket meanwhile is merged in; on a
/// conflict, or any other fault, the ticket and the copy both stay as they are.
Id apply_edit(Project& project, std::string_view typed, const ticket::TextMerge& merge_text);

}  // namespace tk::workflow
