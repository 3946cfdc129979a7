#pragma once

#include <functional>
#include <string>

#include "tk/os/process.hpp"

namespace tk::bench {

/// Runs a program with its output going to a pipe, and returns the milliseconds it took.
double timed(const os::CommandLine& command);

/// Runs a bash script that may commit, and throws if it fails.
void run_script(const std::string& script, const std::vector<std::string>& arguments);

/// The `main` of a benchmark whose one argument is the path of tk.
int run_with_tk(int argc, char** argv, const std::function<void(const std::string& tk)>& body);

void say_heading(const std::string& title);

/// Runs the two in turn, so that both meet the same noise, and prints a row of their times.
void compare(
    const std::string& row, const os::CommandLine& ours, const os::CommandLine& floor, std::size_t runs,
    const std::function<void()>& prepare = [] {});

}  // namespace tk::bench
