#include "tk/cli/run_list.hpp"

#include "tk/cli/list_flags.hpp"
#include "tk/cli/projects.hpp"
#include "tk/cli/run_list.hpp"
#include "tk/render/rows.hpp"
#include "tk/workflow/several.hpp"

namespace tk::cli {
namespace {

using workflow::Listing;
using workflow::ListRequest;

struct Answer {
  ListRequest request;
  Listing listing;
  std::vector<render::Column> columns{};
  /// What a terminal shows beneath each row: who holds a ready ticket, or where a search matched.
  std::vector<std::string> beneath{};
};

ListRequest request_from(Context& context, ListRequest request) {
  const Arguments& args = context.args();
  context.drop_empty(page::field);
  context.forgive_empty(page::options);
  request.criteria = criteria_from(context);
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

std::vector<render::Column> columns_from(Context& context, const std::vector<Row>& rows) {
  workflow::Project& project = context.project();
  std::vector<render::Column> columns;
  for (const std::string& name : context.args().items(page::field)) {
    render::Column column{workflow::field_named(name)};
    if (column.field.kind != workflow::Field::Kind::listed)
      column.values = project.store().query(store::Need::names, [&](const Snapshot& snapshot) {
        return values_of(project, snapshot, rows,
                         workflow::field_with_values(project, snapshot, name, page::field.name));
      });
    columns.push_back(std::move(column));
  }
  return columns;
}

std::vector<std::string> second_lines(Context& context, const std::vector<Row>& rows,
                                      const ListRequest& request) {
  std::vector<std::string> lines(rows.size());
  const auto holds =
      context.project().first_holds(request.view == workflow::View::ready ? rows : std::span<const Row>());
  for (std::size_t at = 0; at < holds.size(); ++at) lines[at] = holds[at] ? holds[at]->text() : "";
  if (!request.search) return lines;
  return context.project().store().query(store::Need::names, [&](const store::Tickets& tickets) {
    tickets.bytes(
        rows, [&](std::size_t at, std::string_view bytes) { lines[at] = request.search->best_line(bytes); });
    return lines;
  });
}

Answer answer_of(Context& context, const ListRequest& defaults) {
  const Arguments& args = context.args();
  Answer answer{request_from(context, defaults), {}};
  if (args.has(page::fail_if_any)) context.project().require_directory();
  answer.listing =
      workflow::list(context.project(),
                     context.name().empty() ? answer.request : workflow::request_for_each(answer.request));
  if (args.has(page::field)) answer.columns = columns_from(context, answer.listing.rows);
  if (context.out().is_terminal() && !args.has(page::field) && !args.has(page::count) &&
      !args.has(json_array))
    answer.beneath = second_lines(context, answer.listing.rows, answer.request);
  return answer;
}

// Text has `PROJECT:ID`, and JSON the two apart.
Answer merged(Projects& projects, const std::vector<Answer>& answers, bool is_json) {
  std::vector<workflow::ListingOf> parts;
  for (std::size_t at = 0; at < answers.size(); ++at)
    parts.push_back({&projects.all()[at]->project(), &answers[at].listing});
  auto [listing, places] = workflow::merged(parts, answers.front().request);
  Answer whole{answers.front().request, std::move(listing), answers.front().columns};
  for (render::Column& column : whole.columns) column.values.clear();
  for (std::size_t row = 0; row < places.size(); ++row) {
    const auto [share, at] = places[row];
    const Answer& own = answers[share];
    projects.note_rows(*projects.all()[share], {&whole.listing.rows[row], 1});
    if (!is_json) whole.listing.rows[row] = projects.labelled(whole.listing.rows[row]);
    if (!own.beneath.empty()) whole.beneath.push_back(own.beneath[at]);
    for (std::size_t column = 0; column < own.columns.size(); ++column) {
      if (!own.columns[column].values.empty())
        whole.columns[column].values.push_back(own.columns[column].values[at]);
    }
  }
  return whole;
}

// With `=` a key that no ticket has is no fault, since a script may ask before any has it.
void mention_unknown_keys(Context& context, Projects& projects, const workflow::Criteria& criteria) {
  for (const workflow::Test& test : criteria.where) {
    if (test.sign == workflow::Test::Sign::equal && test.value.find_first_of("=<>") == 0)
      context.console().remark(
          text_of("note: --where looked for the text {}. Its signs are =, !=, <, <=, > and >=.", test.value));
    try {
      projects.ask([&](Context& one) {
        return one.project().store().query(store::Need::names, [&](const Snapshot& snapshot) {
          return workflow::field_with_values(one.project(), snapshot, test.key, filter::where.name);
        });
      });
    } catch (const Error& error) {
      return context.console().remark(text_of("note: --where {}: {}", test.key, error.hint()));
    }
  }
}

void mention_archived_matches(workflow::Project& project, ListRequest request) {
  if (std::exchange(request.criteria.scope, Scope::archive) == Scope::archive) return;
  request.limit = store::unlimited;
  if (const std::size_t count = workflow::list(project, request).rows.size(); count > 0)
    project.remark(text_of("note: only archived tickets match ({}); --archived lists them", count));
}

void print(Context& context, const Answer& answer) {
  const Arguments& args = context.args();
  Output& out = context.out();
  const Listing& listing = answer.listing;
  if (args.has(page::count)) return out.line("{}", listing.rows.size());
  if (args.has(json_array)) return render::print_listing_json(out, listing, answer.columns);
  if (listing.rows.empty() && answer.request.view == workflow::View::ready &&
      !listing.policy->nothing_ready.empty())
    context.console().remark(listing.policy->nothing_ready);
  context.mark_ids();
  if (!answer.columns.empty()) {
    for (std::size_t at = 0; at < listing.rows.size(); ++at)
      out.line("{}", render::columns_text(listing.rows[at], at, answer.columns));
    return;
  }
  render::print_rows(out, listing, answer.request.view, answer.beneath);
  if (!out.is_terminal() || args.has(global::recursive)) return;
  if (const std::string advice = advice_on(context.project(), answer.request, listing.rows.empty());
      !advice.empty())
    context.console().remark(advice);
}

}  // namespace

void run_list(Context& context, const ListRequest& request) {
  const Arguments& args = context.args();
  Projects projects(context);
  std::vector<Answer> answers = projects.ask([&](Context& one) { return answer_of(one, request); });
  const Answer answer =
      projects.are_several() ? merged(projects, answers, args.has(json_array)) : std::move(answers.front());
  const Listing& listing = answer.listing;
  context.console().report(listing.problems);
  if (answer.request.criteria.goes_by_time() && listing.left_out > 0 && !args.has(page::limit))
    context.console().remark(text_of("note: {} more match; --all lists them", listing.left_out));
  if (listing.rows.empty()) {
    for (std::size_t at = 0; at < answers.size(); ++at) {
      projects.all()[at]->project().remark_if_sparse();
      if (request.search)
        mention_archived_matches(projects.all()[at]->project(),
                                 projects.are_several() ? answers[at].request : answer.request);
    }
    mention_unknown_keys(context, projects, answer.request.criteria);
  }
  if (args.has(page::fail_if_any) && !listing.rows.empty()) context.console().exit_with(ExitCode::found);
  print(context, answer);
}

}  // namespace tk::cli
