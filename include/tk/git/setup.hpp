#pragma once

#include <cstdint>
#include <string>

#include "tk/git/checkout.hpp"

/// What git is told about a ticket directory: how to merge its files, and which to ignore.
namespace tk::git {

/// What the driver prints for the registered command line, which trusts no exit code.
inline constexpr std::string_view merged_word = "tk-merged";
inline constexpr std::string_view conflict_word = "tk-conflict";

enum class Registration : std::uint8_t { not_wanted, missing, outdated, current };

/// How this clone stands for merging its tickets.
Registration registration_of(const Checkout& checkout);

/// How a shell should name `program`: as `tk` if that is what `PATH` leads to.
std::string shell_name_of(const std::string& program);

/// Makes `program` merge the tickets in `directory`, through `.gitattributes` at the top of the
/// work tree and the repository's config. Both paths are real ones. Repeating it changes nothing.
void register_driver(const std::string& work_tree, const std::string& directory, const std::string& program);

/// Has this clone merge the archive by the driver too. The attribute is not left to a tracked file,
/// since git would not read one that arrives with the merge.
void register_archive(const Checkout& checkout);
/// Does that for a clone whose driver was registered before there were archives. If git fails, `check` will
/// say so.
void keep_merging_archive(const std::string& directory);

/// Has git ignore `.cache*` in `directory` through `info/exclude`, which is never tracked, unless a
/// `.gitignore` there sees to it. It fails in silence, since no answer depends on it.
void exclude_cache(const std::string& directory);

}  // namespace tk::git
