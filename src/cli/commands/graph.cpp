#include "tk/workflow/reading/graph.hpp"

#include "tk/cli/context.hpp"
#include "tk/cli/list_flags.hpp"
#include "tk/render/graph_text.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/reading/listing.hpp"
#include "tk/workflow/reading/readiness.hpp"

namespace tk::cli {
namespace graph {
namespace {

using render::Picture;

constexpr Option format{"--format",   0, "FORMAT", "dot (the default) or mermaid", Completes::choices,
                        "dot|mermaid"};
constexpr std::array options{&format};

enum class Format : std::uint8_t { dot, mermaid };

Picture picture_of(workflow::Project& project, const Snapshot& snapshot, const workflow::Criteria& criteria,
                   const std::optional<Id>& id) {
  std::vector<Row> rows = workflow::list(project, snapshot, {.criteria = criteria}).rows;
  if (id) {
    const Row centre = snapshot.get(*id);
    if (std::none_of(rows.begin(), rows.end(), [&](const Row& row) { return row.id == centre.id; }))
      rows.push_back(centre);
    rows = workflow::connected_to(snapshot, rows, centre.id);
  }
  Picture picture{{snapshot, rows, store::Relation::blocker}, {snapshot, rows, store::Relation::parent}, {}};
  workflow::Readiness readiness(snapshot, project.policy(snapshot));
  for (const Row& row : rows) picture.states.push_back(readiness.state_of(row));
  return picture;
}

void run(Context& context) {
  constexpr std::size_t most_for_mermaid = 500;
  const bool is_dot = context.args().choice_as<Format>(format) == Format::dot;
  workflow::Criteria criteria = criteria_from(context);
  if (criteria.statuses.empty() && criteria.scope == Scope::live) criteria.unfinished = true;
  const std::optional<Id> id = context.named_ticket();
  const Picture picture = context.survey(
      [&](const Snapshot& snapshot) { return picture_of(context.project(), snapshot, criteria, id); });
  if (is_dot) return render::print_dot(context.out(), picture);
  render::print_mermaid(context.out(), picture);
  if (const std::size_t edges = picture.edge_count(); edges > most_for_mermaid)
    context.console().remark(
        text_of("warning: Mermaid draws at most {} edges by default, and this graph has {}. Give an ID or a "
                "filter, or use --format dot.",
                most_for_mermaid, edges));
}

}  // namespace
}  // namespace graph

constexpr Command graph_command{
    .name = "graph",
    .group = Group::views,
    .operands = {"[ID]", 1, Completes::ticket},
    .options = {filter::options, graph::options},
    .summary = "Print unfinished tickets as a graph, for Graphviz or Mermaid",
    .details =
        "An arrow leads from a blocker to what it blocks, and a dashed line from a parent to its child. "
        "Ready is green, waiting red and in progress yellow. With an ID, only the tickets connected to it "
        "are drawn.",
    .example = "tk graph | dot -Tsvg > tickets.svg",
    .doing = "drawing graph",
    .run = graph::run,
};

}  // namespace tk::cli
