#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tk/os/file.hpp"

namespace tk::os {

/// An environment variable. One that is empty counts as not set.
std::optional<std::string_view> variable(const char* name);
std::vector<std::string> variable_names();
/// Sets a variable for the programs we start.
void export_variable(const char* name, const std::string& value);
void remove_variable(const char* name);

bool is_terminal(Stream stream);
/// The columns of the terminal on standard output, else `$COLUMNS`, else 80.
std::size_t terminal_width();

std::uint32_t user_id();
std::uint64_t random_number();

/// Makes a closed pipe and a file-size limit fail the write instead of killing the process.
void survive_failed_writes();

/// Exits without running the destructors of static objects, which would only touch more pages.
/// Nothing may be left in a C or C++ stream's buffer.
[[noreturn]] void end_process(int code);

}  // namespace tk::os
