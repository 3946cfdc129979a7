#include "tk/cli/context.hpp"
#include "tk/git/setup.hpp"
#include "tk/git/text_merge.hpp"
#include "tk/history/merge_sides.hpp"
#include "tk/os/path.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/render/merge_words.hpp"

namespace tk::cli {
namespace merge_driver {
namespace {

constexpr Option marker_size{"--marker-size", 0, "N", "The length of conflict markers; the default is 7"};
constexpr Option report{"--report", 0, "", "Print tk-merged or tk-conflict once OURS holds the result"};
constexpr Option path{"--path", 0, "PATH",
                      "Where the ticket belongs, so that its config and history are found", Completes::file};
constexpr Option output{"--output", 0, "FILE", "Write the result there, and leave OURS as it is",
                        Completes::file};
constexpr std::array options{&marker_size, &path, &output, &report};

ticket::Vocabulary vocabulary_of(Context& context) {
  try {
    std::string place = os::parent_path(context.args().value(path).value_or("."));
    while (!os::status_of_path(place)) place = os::parent_path(place);
    config::Overrides overrides = context.overrides();
    overrides.root = place;
    return config::locate(overrides).config.vocabulary;
  } catch (const Error&) {
    return {};  // The config may itself be in the middle of a merge.
  }
}

// The ticket directory of a file that may be in its archive.
std::string directory_of(const std::string& file) {
  const std::string folder = os::parent_path(file);
  return os::base_name(folder) == store::archive_name ? os::parent_path(folder) : folder;
}

std::string id_of(const std::string& file) {
  const std::string_view name = os::base_name(file);
  return std::string(ticket::is_ticket_name(name) ? ticket::without_extension(name) : "ID");
}

/// What the branches that are being merged can tell. Outside git, or if it fails, the files are all there is
/// to go by.
class Branches {
 public:
  Branches(Context& context, const ticket::Vocabulary& vocabulary)
      : context_(context),
        file_(context.args().value(path)),
        store_(directory_of(file_.value_or("")), {vocabulary}, context.console()) {}

  std::vector<ticket::Stage> stages_entered(ticket::Side side) {
    return ask([&] {
      const std::string& id = side == ticket::Side::ours ? our_id_ : their_id_;
      return history::stages_entered(*history_, *sides_, side, {id})[id];
    });
  }
  ticket::Renames renames(ticket::Side side) {
    return ask([&] { return renames_on(*history_, *sides_, side); });
  }

 private:
  template <typename Question>
  std::invoke_result_t<Question> ask(const Question& question) {
    try {
      if (!std::exchange(has_looked_, true)) find_sides();
      if (sides_) return question();
    } catch (const Error& error) {
      sides_.reset();
      context_.console().warn(error.during("reading the history of " + *file_)
                                  .with_hint("Check that its status and references are still right."));
    }
    return {};
  }

  // The file is named as the result will be. A side that has not renamed it says so in its `id:`.
  std::string id_in(const std::string& version, const std::string& commit) {
    const std::string written = ticket::identity_of(os::read_file(version)).name;
    const bool is_elsewhere = ticket::is_usable_id(written) && history::copy_in(*objects_, commit, written);
    return is_elsewhere && !history::copy_in(*objects_, commit, id_of(*file_)) ? written : id_of(*file_);
  }

  void find_sides() {
    const auto checkout = file_ ? git::find_checkout(store_.path()) : std::nullopt;
    if (!checkout) return;
    history_.emplace(objects_.emplace(*checkout), nullptr, store_, context_.console(),
                     history::IndexUse::update);
    const std::string& theirs = context_.args().operand(2);
    const auto blob = git::answer(*checkout, {"hash-object", "--no-filters", "--", os::real_path(theirs)});
    std::vector<std::string> ids{id_of(*file_), ticket::identity_of(os::read_file(theirs)).name};
    std::erase_if(ids, std::not_fn(ticket::is_usable_id));
    sides_ = find_merge_sides(*history_, ids, [&](const history::MergeSides& sides) {
      their_id_ = id_in(theirs, sides.commits.theirs);
      return history::copy_in(*objects_, sides.commits.theirs, their_id_).blob == blob;
    });
    if (sides_) our_id_ = id_in(context_.args().operand(1), sides_->onto);
  }

  Context& context_;
  std::optional<std::string> file_;
  store::Store store_;
  std::optional<git::Objects> objects_;
  std::optional<history::History> history_;
  std::optional<history::MergeSides> sides_;
  std::string our_id_;
  std::string their_id_;
  bool has_looked_ = false;
};

ticket::Merged merge_files(Context& context, const ticket::Versions<std::string>& paths,
                           const git::TextMerge& merge_text) {
  ticket::MergeRules rules{vocabulary_of(context)};
  Branches branches(context, rules.vocabulary);
  rules.stages_entered = [&](ticket::Side side) { return branches.stages_entered(side); };
  rules.renames = [&](ticket::Side side) { return branches.renames(side); };
  try {
    ticket::Merged merged = ticket::merge_tickets(
        {os::read_file(paths.base), os::read_file(paths.ours), os::read_file(paths.theirs)}, rules,
        merge_text);
    os::replace_file(paths.ours, merged.text);
    return merged;
  } catch (const Error& error) {
    const std::optional<bool> clean = merge_text.merge_in_place(paths);
    if (!clean) throw;
    context.console().warn(error.with_hint("It was merged as plain text instead."));
    return {"", !*clean};
  }
}

void run(Context& context) {
  const Arguments& args = context.args();
  ticket::Versions<std::string> paths{args.operand(0, "BASE"), args.operand(1, "OURS"),
                                      args.operand(2, "THEIRS")};
  if (const auto target = args.filled(output))
    os::replace_file(*target, os::read_file(std::exchange(paths.ours, *target)));
  const git::TextMerge merge_text(os::parent_path(paths.ours),
                                  args.count(marker_size).value_or(git::usual_marker_size));
  const ticket::Merged merged = merge_files(context, paths, merge_text);
  const std::string file = args.value(path).value_or("");
  const std::string doing = "merging " + (file.empty() ? "ticket" : file);
  for (const ticket::Dropped& dropped : merged.dropped)
    context.console().remark(doing + ": " + render::in_words(dropped));
  if (merged.conflict) context.console().failure(render::conflict_in(merged, id_of(file)).during(doing));
  if (args.has(report)) context.out().line("{}", merged.conflict ? git::conflict_word : git::merged_word);
}

}  // namespace
}  // namespace merge_driver

constexpr Command merge_driver_command{
    .name = "merge-driver",
    .group = Group::plumbing,
    .operands = {"BASE OURS THEIRS", 3, Completes::file, Completes::file},
    .options = {merge_driver::options},
    .summary = "Merge two versions of a ticket, for git",
    .details =
        "Fields merge one by one, lists as sets and notes by time. The result replaces OURS. A true conflict "
        "leaves markers and exits with 1. `tk init --git` sets this up.",
    .example = "tk merge-driver base.md ours.md theirs.md",
    .doing = "merging ticket",
    .run = merge_driver::run,
    .needs_files = true,
};

}  // namespace tk::cli
