#include "tk/workflow/reading/graph.hpp"

#include <deque>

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

// One beside the other, as no edge leads from one project to another. With `labels`, the tickets go by those.
Picture joined(const std::vector<app::Of<Picture>>& parts, std::deque<std::string>* labels) {
  using workflow::Graph;
  std::vector<Row> rows;
  std::array<std::vector<std::vector<Graph::Node>>, 2> edges;
  std::vector<workflow::State> states;
  for (const auto& [project, picture] : parts) {
    const auto first = static_cast<Graph::Node>(rows.size());
    for (Graph::Node node = 0; node < picture.blockers.size(); ++node) {
      Row& row = rows.emplace_back(picture.blockers.row(node));
      if (labels != nullptr) row.id = labels->emplace_back(project->label(row.id));
      for (const auto& [graph, all] :
           {std::pair{&picture.blockers, &edges.front()}, {&picture.parents, &edges.back()}}) {
        all->emplace_back();
        for (const Graph::Node target : graph->targets(node)) all->back().push_back(first + target);
      }
    }
    states.insert(states.end(), picture.states.begin(), picture.states.end());
  }
  return {{rows, edges.front()}, {rows, edges.back()}, std::move(states)};
}

void run(Context& context) {
  constexpr std::size_t most_for_mermaid = 500;
  const bool is_dot = context.args().choice_as<Format>(format) == Format::dot;
  app::Selection selection = selection_from(context);
  if (selection.criteria.statuses.empty() && selection.criteria.scope == Scope::live)
    selection.criteria.unfinished = true;
  const std::optional<Id> id = named_ticket(context);
  const auto parts = context.projects().ask([&](Project& project) {
    const workflow::Criteria criteria = selection.criteria_for(project);
    return context.survey(
        project, [&](const Snapshot& snapshot) { return picture_of(project, snapshot, criteria, id); });
  });
  std::deque<std::string> labels;
  const Picture picture = joined(parts, id ? nullptr : &labels);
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
    .takes_several = true,
};

}  // namespace tk::cli
