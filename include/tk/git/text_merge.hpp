#pragma once

#include "tk/ticket/merge.hpp"

namespace tk::git {

/// `git merge-file`. What git cannot merge becomes one conflict that holds both sides whole.
ticket::Merged merge_text(const ticket::Versions<std::string_view>& texts);

}  // namespace tk::git
