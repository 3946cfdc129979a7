#include "tk/git/setup.hpp"

#include "tk/git/run.hpp"
#include "tk/os/error.hpp"
#include "tk/os/path.hpp"
#include "tk/os/process.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/store/source.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::git {
namespace {

std::string safe_from_globbing(std::string_view path) {
  std::string pattern;
  for (const char c : path) {
    if (ticket::includes(std::string_view("*?[\\"), c)) pattern += '\\';
    pattern += c;
  }
  return pattern;
}

// A path as a .gitattributes pattern for the tickets in it: first safe from globbing, then from splitting.
std::string attribute_pattern(std::string_view directory) {
  std::string pattern =
      directory.empty() || directory.starts_with('!') || directory.starts_with('#') ? "/" : "";
  pattern += safe_from_globbing(directory);
  pattern += directory.empty() ? "*.md" : "/*.md";
  if (pattern.find_first_of(" \t\"") == std::string::npos) return pattern;
  return '"' + ticket::replace_all(ticket::replace_all(pattern, "\\", "\\\\"), "\"", "\\\"") + '"';
}

std::string text_at(const std::string& path) {
  const auto status = os::status_of_path(path);
  return status && status->kind == os::FileKind::regular ? os::read_file(path) : "";
}

void add_line(const std::string& path, const std::string& line) {
  std::string text = text_at(path);
  if (ticket::includes(ticket::split(text, '\n'), line)) return;
  const std::string_view ending = ticket::contains(text, "\r\n") ? "\r\n" : "\n";
  if (!text.empty() && !text.ends_with('\n')) text += ending;
  os::replace_file(path, text.append(line).append(ending));
}

// Git runs this through the shell. The program may have gone, crash or be another `tk`, and a driver
// that merely failed would leave our side looking merged. So unless it says what it did, git's own
// merge takes over.
std::string driver_command(const std::string& program) {
  const std::string word = ticket::replace_all(shell_name_of(program), "%", "%%");
  return text_of(
      "case $({} merge-driver --report --marker-size %L --path %P %O %A %B) in {}) ;; {}) exit 1 ;; "
      "*) git merge-file --marker-size=%L -L ours -L base -L theirs %A %O %B ;; esac",
      word, merged_word, conflict_word);
}

}  // namespace

std::string shell_name_of(const std::string& program) {
  const auto on_path = os::find_program("tk");
  if (!on_path) return ticket::shell_word(program);
  const std::string found = os::real_path(*on_path);
  const std::string own = os::real_path(program);
  // npm's package has a launcher above each system's folder. `npx` has it on the PATH only for this once.
  const bool is_our_launcher = found == os::join_path(os::parent_path(os::parent_path(own)), "tk") &&
                               !ticket::contains(*on_path, "node_modules/.bin/");
  return found == own || is_our_launcher ? "tk" : ticket::shell_word(program);
}

Registration registration_of(const Checkout& checkout) {
  const std::string attribute =
      answer(checkout, {"check-attr", "merge", "--", checkout.prefix + "ticket.md"}).value_or("");
  if (!attribute.ends_with(": merge: tk")) return Registration::not_wanted;
  const auto command = answer(checkout, {"config", "merge.tk.driver"});
  if (!command) return Registration::missing;
  return ticket::contains(*command, merged_word) ? Registration::current : Registration::outdated;
}

void register_driver(const std::string& work_tree, const std::string& directory, const std::string& program) {
  const std::string top = work_tree.ends_with('/') ? work_tree : work_tree + '/';
  if (!(directory + '/').starts_with(top)) throw invalid(text_of("{} is outside the work tree", directory));
  const auto outer = find_checkout(work_tree);
  const std::string relative = (outer ? path_in(*outer, directory) : std::nullopt)
                                   .value_or(directory.substr(std::min(top.size(), directory.size())));
  const std::string attributes = top + ".gitattributes";
  // Git does not read it through a link, and a clone could aim the link anywhere.
  if (os::status_of_path(attributes, os::Links::refuse).value_or(os::FileStatus{}).kind ==
      os::FileKind::symlink) {
    throw refused(attributes + " is a symbolic link");
  }
  for (const auto& [key, value] : {std::pair<std::string, std::string>{"merge.tk.name", "tk ticket merge"},
                                   {"merge.tk.driver", driver_command(program)}}) {
    os::Child git({"git", "-C", work_tree, "config", "--local", "--replace-all", key, value}, {});
    if (const os::ChildResult result = git.finish(); result.exit_code != 0) throw failure_of(result);
  }
  add_line(attributes, attribute_pattern(relative) + " merge=tk");
  if (const auto checkout = find_checkout(directory)) register_archive(*checkout);
}

void register_archive(const Checkout& checkout) {
  add_line(checkout.common + "/info/attributes",
           attribute_pattern(checkout.prefix + store::archive_name) + " merge=tk");
}

void keep_merging_archive(const std::string& directory) {
  try {
    const auto checkout = find_checkout(directory);
    if (checkout && registration_of(*checkout) == Registration::outdated) register_archive(*checkout);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::git) throw;
  }
}

void exclude_cache(const std::string& directory) {
  try {
    if (ticket::includes(ticket::split(text_at(os::join_path(directory, ".gitignore")), '\n'), ".cache*"))
      return;
    if (const auto checkout = find_checkout(directory))
      add_line(checkout->common + "/info/exclude",
               text_of("/{}.cache*", safe_from_globbing(checkout->prefix)));
  } catch (const Error&) {
    return;
  }
}

}  // namespace tk::git
