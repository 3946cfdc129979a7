#include "tk/cli/run_list.hpp"

#include "tk/cli/list_flags.hpp"
#include "tk/render/notices.hpp"
#include "tk/render/rows.hpp"

namespace tk::cli {
namespace {

using workflow::Listing;
using workflow::ListRequest;

ListRequest request_from(Context& context, ListRequest request) {
  const Arguments& args = context.args();

  request.sort = order_from(args);
  if (request.search && request.sort.empty() && context.out().is_terminal() && !args.has(json_array))
    request.sort = workflow::order_of({"relevance"});
  request.reverse = args.has(page::reverse);
  request.offset = args.count(page::offset).value_or(0);
  request.everything = args.has(page::all);
  if (args.has(page::count) || request.everything) request.limit = store::unlimited;
  if (const auto limit = args.count(page::limit)) request.limit = *limit == 0 ? store::unlimited : *limit;
  return request;
}

std::vector<render::Column> columns_from(Context& context, const app::List& list) {
  std::vector<render::Column> columns;
  for (const std::string& name : context.args().items(page::field)) {
    render::Column& column = columns.emplace_back(render::Column{workflow::field_named(name)});
    if (column.field.kind != workflow::Field::Kind::listed)
      column.values = app::values_of(context.projects(), list, name, page::field.name);
  }
  return columns;
}

// What a terminal shows beneath each row: who holds a ready ticket, or where a search matched.
std::vector<std::string> second_lines(Project& project, const std::vector<Row>& rows,
                                      const ListRequest& request) {
  std::vector<std::string> lines(rows.size());
  const auto holds =
      project.first_holds(request.view == workflow::View::ready ? rows : std::span<const Row>());
  for (std::size_t at = 0; at < holds.size(); ++at) lines[at] = holds[at] ? holds[at]->text() : "";
  if (!request.search) return lines;
  return project.store().query(store::Need::names, [&](const store::Tickets& tickets) {
    tickets.bytes(
        rows, [&](std::size_t at, std::string_view bytes) { lines[at] = request.search->best_line(bytes); });
    return lines;
  });
}

// With `=` a key that no ticket has is no fault, since a script may ask before any has it.
void mention_unknown_keys(Context& context, const workflow::Criteria& criteria) {
  for (const workflow::Test& test : criteria.where) {
    if (test.sign == workflow::Test::Sign::equal && test.value.find_first_of("=<>") == 0)
      context.console().remark(
          text_of("note: --where looked for the text {}. Its signs are =, !=, <, <=, > and >=.", test.value));
    try {
      app::values_of(context.projects(), {}, test.key, filter::where.name);
    } catch (const Error& error) {
      return context.console().remark(text_of("note: --where {}: {}", test.key, error.hint()));
    }
  }
}

void explain_emptiness(Context& context, const app::Selection& selection, ListRequest request) {
  request.limit = store::unlimited;
  context.projects().ask(
      [&](Project& project) {
        project.remark_if_sparse();
        if (!request.search || selection.criteria.scope == Scope::archive) return false;
        ListRequest archived = request;
        archived.criteria = selection.criteria_for(project);
        archived.criteria.scope = Scope::archive;
        const std::size_t count = workflow::list(project, archived).rows.size();
        if (count > 0) project.notify({.kind = workflow::Notice::Kind::only_archived, .count = count});
        return true;
      },
      app::Projects::Pace::in_turn);
  mention_unknown_keys(context, selection.criteria);
}

void advise(Context& context, const app::Selection& selection, ListRequest request, bool is_empty) {
  app::Projects& projects = context.projects();
  if (!projects.are_several()) {
    request.criteria = selection.criteria_for(context.project());
    if (const std::string advice = advice_on(context.project(), request, is_empty); !advice.empty())
      context.console().remark(advice);
  }
  // The list is not to wait for git.
  context.out().flush();
  if (const std::size_t more =
          projects.see_everywhere() ? 0 : count_more_elsewhere(projects, selection, request);
      more > 0)
    context.console().remark(
        text_of("{} more in other worktrees or branches, which --everywhere adds", more));
}

void print(Context& context, app::List& list, const ListRequest& request) {
  const Arguments& args = context.args();
  Output& out = context.out();
  const Listing& listing = list.listing;
  const std::vector<render::Column> columns = columns_from(context, list);
  if (args.has(page::count)) return out.line("{}", listing.rows.size());
  if (args.has(json_array)) return render::print_listing_json(out, list, columns);
  if (listing.rows.empty() && request.view == workflow::View::ready && !listing.policy->nothing_ready.empty())
    context.console().remark(listing.policy->nothing_ready);
  std::vector<std::string> beneath;
  if (out.is_terminal() && columns.empty())
    beneath = app::for_rows(context.projects(), list, [&](Project& project, const std::vector<Row>& rows) {
      return second_lines(project, rows, request);
    });
  for (std::size_t at = 0; at < list.unmerged.size() && !beneath.empty(); ++at) {
    if (list.unmerged[at] != nullptr)
      beneath[at] = render::in_words(*list.unmerged[at]) + (beneath[at].empty() ? "" : "; ") + beneath[at];
  }
  context.mark_ids();
  list.label_rows();
  if (columns.empty()) return render::print_rows(out, listing, request.view, beneath);
  for (std::size_t at = 0; at < listing.rows.size(); ++at)
    out.line("{}", render::columns_text(listing.rows[at], at, columns));
}

}  // namespace

void run_list(Context& context, const ListRequest& defaults) {
  const Arguments& args = context.args();
  app::Projects& projects = context.projects();
  context.drop_empty(page::field);
  context.forgive_empty(page::options);
  const app::Selection selection = selection_from(context);
  ListRequest request = request_from(context, defaults);
  if (args.has(page::fail_if_any) && !projects.are_several()) context.project().require_directory();

  app::List list = app::list(projects, selection, request);
  const Listing& listing = list.listing;
  if (listing.rows.empty()) explain_emptiness(context, selection, request);
  context.console().report(listing.problems);
  if (selection.criteria.goes_by_time() && listing.left_out > 0 && !args.has(page::limit))
    context.console().remark(text_of("note: {} more match; --all lists them", listing.left_out));
  if (args.has(page::fail_if_any) && !listing.rows.empty()) context.console().exit_with(ExitCode::found);
  print(context, list, request);

  const bool is_for_reading = context.out().is_terminal() && !args.has(page::count) &&
                              !args.has(json_array) && !args.has(page::field);
  if (is_for_reading) advise(context, selection, request, listing.rows.empty());
}

}  // namespace tk::cli
