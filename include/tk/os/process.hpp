#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tk/os/child.hpp"

namespace tk::os {

struct ChildStreams {
  /// Its standard input. Without any, it shares ours.
  std::optional<std::string_view> input{};
  bool capture_output = false;
  bool capture_errors = false;
};

/// Runs a program from `PATH` to its end. One that is not there is an `Error` of kind `missing`.
ChildResult run_program(const CommandLine& command, const ChildStreams& streams = {});

/// Turns this process into the program at `command[0]`.
[[noreturn]] void become_program(const CommandLine& command);

/// The directories in `PATH`, in order.
std::vector<std::string> search_path();
bool is_program(const std::string& path);
std::optional<std::string> find_program(std::string_view name);

/// The absolute path of this program, given the name it was started under.
std::string own_path(std::string_view started_as);

}  // namespace tk::os
