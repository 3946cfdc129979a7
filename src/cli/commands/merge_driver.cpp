#include "tk/cli/context.hpp"
#include "tk/git/setup.hpp"
#include "tk/git/text_merge.hpp"
#include "tk/os/path.hpp"
#include "tk/os/temp_file.hpp"

namespace tk::cli {
namespace merge_driver {
namespace {

constexpr Option marker_size{"--marker-size", 0, "N", "The length of conflict markers; the default is 7"};
constexpr Option report{"--report", 0, "", "Print tk-merged or tk-conflict once OURS holds the result"};
constexpr Option path{"--path", 0, "PATH", "Where the ticket belongs, so that its project's config is found",
                      Completes::file};
constexpr std::array options{&marker_size, &path, &report};

ticket::Vocabulary vocabulary_of(const Context& context) {
  const std::string home = os::current_directory();
  ticket::Vocabulary vocabulary;
  try {
    std::string place = os::parent_path(context.args().value(path).value_or("."));
    while (!os::status_of_path(place)) place = os::parent_path(place);
    os::change_directory(place);
    vocabulary = context.locate().config.vocabulary;
  } catch (const Error&) {
    vocabulary = {};  // The config may itself be in the middle of a merge.
  }
  os::change_directory(home);
  return vocabulary;
}

// True if the result is clean.
bool merge_files(Context& context, const ticket::Versions<std::string>& paths,
                 const git::TextMerge& merge_text) {
  try {
    const ticket::Merged merged = ticket::merge_tickets(
        {os::read_file(paths.base), os::read_file(paths.ours), os::read_file(paths.theirs)},
        vocabulary_of(context), merge_text);
    os::replace_file(paths.ours, merged.text);
    return !merged.conflict;
  } catch (const Error& error) {
    const std::optional<bool> clean = merge_text.merge_in_place(paths);
    if (!clean) throw;
    context.console().notice(error.with_hint("It was merged as plain text instead."));
    return *clean;
  }
}

void run(Context& context) {
  const Arguments& args = context.args();
  const ticket::Versions<std::string> paths{args.operand(0, "BASE"), args.operand(1, "OURS"),
                                            args.operand(2, "THEIRS")};
  const git::TextMerge merge_text(os::parent_path(paths.ours),
                                  args.count(marker_size).value_or(git::usual_marker_size));
  const bool clean = merge_files(context, paths, merge_text);
  if (!clean) context.console().exit_with(ExitCode::failure);
  if (args.has(report)) return context.out().line("{}", clean ? git::merged_word : git::conflict_word);
  if (!clean) throw refused("conflicting changes are marked in the file");
}

}  // namespace
}  // namespace merge_driver

constexpr Command merge_driver_command{
    .name = "merge-driver",
    .group = Group::upkeep,
    .operands = {"BASE OURS THEIRS", 3, Completes::file, Completes::file},
    .options = {merge_driver::options},
    .summary = "Merge two versions of a ticket, for git",
    .details =
        "Fields merge one by one, lists as sets and notes by time. The result replaces OURS. A true conflict "
        "leaves markers and "
        "exits with 1. `tk init --git` sets this up.",
    .example = "tk merge-driver base.md ours.md theirs.md",
    .doing = "merging ticket",
    .run = merge_driver::run,
    .needs_files = true,
};

}  // namespace tk::cli
