#include "tk/cli/list_flags.hpp"

#include "tk/cli/commands.hpp"
#include "tk/os/directory.hpp"
#include "tk/os/path.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::cli {

std::optional<ticket::Time> time_from(const Arguments& args, const Option& option,
                                      ticket::Calendar::Direction direction) {
  const auto text = args.filled(option);
  return text ? std::optional(workflow::calendar().begin_of(*text, direction)) : std::nullopt;
}

app::Selection people_from(const Arguments& args) {
  std::vector<std::string> names = args.filled_values(filter::assignee);
  if (args.has(filter::mine) && args.has(filter::as)) names.push_back(args.filled(filter::as).value());
  if (args.has(filter::as) && !args.has(filter::mine) && args.command() != &claim_command)
    throw invalid("--as goes with --mine", "--assignee NAME keeps someone's tickets.");
  for (std::string& name : names) name = ticket::to_utf8(ticket::trim(name));
  return {.criteria = {.assignees = std::move(names)},
          .is_mine = args.has(filter::mine) && !args.has(filter::as)};
}

app::Selection selection_from(Context& context, Unclaimed unclaimed) {
  app::Projects& projects = context.projects();
  if (!projects.are_several()) {
    Project& project = context.project();
    if (unclaimed == Unclaimed::asked) project.remark_if_outside();
  }
  context.drop_empty(filter::parent);
  // These must not come to mean everything or nobody.
  for (const Option* option : {&filter::under, &filter::as, &filter::touching})
    static_cast<void>(context.args().filled_values(*option));
  context.forgive_empty(filter::options);
  const Arguments& args = context.args();
  app::Selection selection = people_from(args);
  workflow::Criteria& criteria = selection.criteria;
  criteria = {.statuses = args.items(filter::status),
              .priorities = args.items(filter::priority),
              .types = args.items(filter::type),
              .assignees = criteria.assignees,
              .roots = args.has(filter::roots),
              .unclaimed = args.has(filter::unclaimed),
              .overdue = args.has(filter::overdue),
              .leaves = args.has(filter::leaves),
              .due_before = time_from(args, filter::due_before, ticket::Calendar::Direction::future),
              .unfinished = args.has(filter::unfinished),

              .excluded_types = args.items(filter::no_type),
              .excluded_tags = args.items(filter::no_tag),

              .since = time_from(args, filter::since, ticket::Calendar::Direction::past),
              .updated_since = time_from(args, filter::updated_since, ticket::Calendar::Direction::past),
              .updated_before = time_from(args, filter::updated_before, ticket::Calendar::Direction::past),
              .scope = args.has(filter::archived) ? Scope::archive : Scope::live};
  for (const std::string& text : args.values(filter::where))
    criteria.where.push_back(workflow::test_from(text));
  for (const std::string& path : args.filled_values(filter::touching)) {
    if (!args.has(global::at) && !args.has(global::staged) && !os::status_of_path(path, os::Links::refuse))
      context.console().remark(
          text_of("note: there is no {} now, so only tickets and commits can name it", path));
    criteria.touching.push_back(os::real_path(path));
    if (criteria.touching.back().size() > 1 && criteria.touching.back().ends_with('/'))
      criteria.touching.back().pop_back();
  }
  selection.stale_before = time_from(args, filter::stale, ticket::Calendar::Direction::past);
  if (selection.stale_before && !criteria.unclaimed && unclaimed == Unclaimed::asked)
    throw invalid("--stale goes with --unclaimed", "`tk holds --stale WHEN` lists the stale holds.");
  for (const std::string& typed : args.filled_values(filter::parent))
    selection.parents.push_back(projects.find(typed));
  if (const auto typed = args.filled(filter::under)) selection.under = projects.find(*typed);
  projects.narrow_to(selection.parents);
  if (selection.under) projects.narrow_to({*selection.under});
  if (args.has(filter::assignee) && args.has(filter::unassigned))
    throw invalid("--assignee and --unassigned cannot be used together");
  if (args.has(filter::unassigned)) criteria.assignees.emplace_back();
  if (args.items(filter::tag).empty()) return selection;
  for (const std::string& group : args.values(filter::tag))
    criteria.tag_groups.push_back(ticket::split(ticket::to_utf8(group), ','));
  return selection;
}

bool has_filters(const Arguments& args) {
  return std::any_of(filter::options.begin(), filter::options.end(),
                     [&](const Option* one) { return args.has(*one); });
}

std::set<std::string, std::less<>> ids_passing(Context& context, const app::Selection& selection,
                                               Project& project) {
  const workflow::Listing listing =
      workflow::list(project, {.criteria = selection.with_archive().criteria_for(project)});
  context.console().report(listing.problems);
  std::set<std::string, std::less<>> ids;
  for (const Row& row : listing.rows) ids.emplace(row.id);
  return ids;
}

std::optional<Id> named_ticket(Context& context) {
  if (context.args().operands().empty()) return std::nullopt;
  const app::Reference ticket = context.projects().find(context.args().operand(0));
  context.projects().narrow_to({ticket});
  return ticket.read().id();  // That mends its entry.
}

workflow::Order order_from(const Arguments& args) {
  return workflow::order_of(ticket::split(args.filled(page::sort).value_or(""), ','));
}

}  // namespace tk::cli
