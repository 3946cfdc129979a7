#pragma once

#include <functional>
#include <vector>

#include "tk/os/child.hpp"

namespace tk::os {

/// A process and all that it has started, parents first. Where the system does not tell, it is alone.
std::vector<int> process_tree(int process);

/// Whether a process has `/dev/tty` open, as git and ssh do for just as long as they ask a question.
bool has_terminal_open(int process);

/// Whether there is a terminal on which a program could ask for a password.
bool has_controlling_terminal();

/// `Child::finish` for a program that may hang, or ask the user something. Nothing if it was silent for
/// longer than `patience`, which does not run while it waits for the user, up to five minutes.
///
/// If it is given up, or we are told to stop, all that it has started is ended and the terminal is put back
/// as it was.
/// `tidy` is called before a signal is let through to end us.
std::optional<ChildResult> attend(Child& child, std::chrono::milliseconds patience,
                                  const std::function<void()>& tidy);

}  // namespace tk::os
