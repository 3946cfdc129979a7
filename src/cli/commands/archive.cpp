#include "tk/cli/list_flags.hpp"
#include "tk/git/setup.hpp"

namespace tk::cli {
namespace archive {
namespace {

constexpr Option closed_before{"--closed-before", 0, "WHEN",
                               "All that were finished before a date, or 30d ago"};
constexpr Option dry_run{"--dry-run", 0, "", "Say what would be moved, and change nothing"};
constexpr std::array options{&closed_before, &dry_run};

void run(Context& context) {
  const Arguments& args = context.args();
  std::vector<std::string> typed = args.operands();
  if (const auto time = time_from(args, closed_before, ticket::Calendar::Direction::past)) {
    if (!typed.empty()) throw invalid("--closed-before and a ticket ID cannot be used together");
    const workflow::ListRequest request{.view = workflow::View::closed,
                                        .criteria = {.before = time},

                                        .need = store::Need::certainty};
    std::vector<Row> rows = workflow::list(context.project(), request).rows;
    cache::sort_by_name(rows);
    for (const Row& row : rows) typed.emplace_back(row.id);
    if (typed.empty()) return context.announce({&context.project(), {{Effect::Kind::nothing_to_archive}}});
  }
  if (typed.empty()) context.require_one_project();
  const auto action = [&](std::size_t, Project&) { return app::action::Archive{args.has(dry_run)}; };
  for (const app::Outcome& outcome : context.change_each(typed, action)) {
    context.announce(outcome, "archiving", [&](const std::string&, render::JsonObject& object) {
      if (args.has(dry_run)) object.flag("dry_run", true);
    });
    if (!args.has(dry_run)) git::keep_merging_archive(outcome.project->store().path());
  }
}

}  // namespace
}  // namespace archive

constexpr Command archive_command{
    .name = "archive",
    .group = Group::changes,
    .operands = {"[ID...]", any_number, Completes::closed_ticket, Completes::closed_ticket},
    .options = {archive::options, changes::options},
    .summary = "Move finished tickets to .tickets/archive",
    .details =
        "They stay out of lists unless --archived is given. References still lead to them, and reopen brings "
        "one back.",
    .example = "tk archive --closed-before 90d",
    .doing = "archiving tickets",
    .run = archive::run,
    .yields_to_plugin = true,
};

}  // namespace tk::cli
