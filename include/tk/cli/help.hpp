#pragma once

#include "tk/cli/command.hpp"
#include "tk/cli/console.hpp"
#include "tk/os/error.hpp"

/// The command table as text for people.
namespace tk::cli {

inline constexpr std::string_view tagline = "tk - minimal ticket system";

std::string_view program_version();

/// As `-p, --priority N`.
std::string spelling_of(const Option& option);
/// As `tk show ID`.
std::string usage_of(const Command& command);

void print_overview(Output& out);
void print_help(Output& out, const Command& command);
void print_man_page(Output& out);

/// With the nearest command suggested.
Error unknown_command(std::string_view name);

}  // namespace tk::cli
