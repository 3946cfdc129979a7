#include "tk/workflow/graph.hpp"

#include "tk/cli/context.hpp"
#include "tk/cli/list_flags.hpp"
#include "tk/render/display.hpp"
#include "tk/ticket/text.hpp"
#include "tk/workflow/listing.hpp"
#include "tk/workflow/readiness.hpp"

namespace tk::cli {
namespace graph {
namespace {

using workflow::Graph;

constexpr Option format{"--format",   0, "FORMAT", "dot (the default) or mermaid", Completes::choices,
                        "dot|mermaid"};
constexpr std::array options{&format};

enum class Format : std::uint8_t { dot, mermaid };

struct NodeStyle {
  std::string_view name;
  std::string_view fill;
};
/// By `workflow::State`.
constexpr std::array styles{NodeStyle{"ready", "#c8e6c9"}, NodeStyle{"blocked", "#ffcdd2"},
                            NodeStyle{"started", "#fff3b0"}, NodeStyle{"closed", "#e0e0e0"},
                            NodeStyle{"other", "#cfe2f3"}};

struct Picture {
  Graph blockers;
  Graph parents;
  std::vector<const NodeStyle*> styles;
};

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
  for (const Row& row : rows)
    picture.styles.push_back(&styles.at(static_cast<std::size_t>(readiness.state_of(row))));
  return picture;
}

std::string title_of(const Row& row) {
  return render::shortened(render::printable_line(row.brief().title), 120);
}

// Graphviz reads backslash escapes and HTML entities inside quotes.
std::string for_dot(std::string_view text) {
  return ticket::replace_all(ticket::replace_all(ticket::replace_all(text, "\\", "\\\\"), "\"", "\\\""), "&",
                             "&amp;");
}

// Mermaid reads HTML, Markdown and its own directives inside quotes, so punctuation becomes entities.
std::string for_mermaid(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    const bool inert = ticket::is_letter(c) || ticket::is_digit(c) || !ticket::is_ascii(c) || c == ' ' ||
                       c == '-' || c == '.' || c == ',';
    escaped += inert ? std::string(1, c) : text_of("#{};", int{c});
  }
  // It finds `\n`, `$$` and `fa:fa-` even in entities, but not with a word joiner inside.
  escaped = ticket::replace_all(escaped, "#92;n", "#92;#8288;n");
  escaped = ticket::replace_all(escaped, "#36;#36;", "#36;#8288;#36;#8288;");
  escaped = ticket::replace_all(escaped, "#58;fa-", "#58;#8288;fa-");
  // Any line that holds `direction TB` is taken for that statement.
  return ticket::replace_all(escaped, "direction", "directio#110;");
}

template <typename Draw>
void for_each_edge(const Graph& graph, const Draw& draw) {
  for (Graph::Node node = 0; node < graph.size(); ++node) {
    for (const Graph::Node target : graph.targets(node)) draw(target, node);
  }
}

void print_dot(Output& out, const Picture& picture) {
  const auto name = [&](Graph::Node node) { return for_dot(picture.blockers.row(node).id); };
  out.put(
      "digraph tickets {\n  rankdir=LR;\n  node [shape=box, style=\"rounded,filled\", "
      "fontname=\"sans-serif\"];\n");
  for (Graph::Node node = 0; node < picture.blockers.size(); ++node) {
    out.line(R"(  "{0}" [label="{0}\n{1}", fillcolor="{2}"];)", name(node),
             for_dot(title_of(picture.blockers.row(node))), picture.styles[node]->fill);
  }
  for_each_edge(picture.blockers, [&](Graph::Node from, Graph::Node to) {
    out.line(R"(  "{}" -> "{}";)", name(from), name(to));
  });
  for_each_edge(picture.parents, [&](Graph::Node from, Graph::Node to) {
    out.line(R"(  "{}" -> "{}" [style=dashed, arrowhead=none];)", name(from), name(to));
  });
  out.put("}\n");
}

void print_mermaid(Output& out, const Picture& picture) {
  out.put("flowchart LR\n");
  for (Graph::Node node = 0; node < picture.blockers.size(); ++node) {
    const Row& row = picture.blockers.row(node);
    out.line(R"(  n{}["{}<br>{}"]:::{})", node, for_mermaid(row.id), for_mermaid(title_of(row)),
             picture.styles[node]->name);
  }
  for_each_edge(picture.blockers,
                [&](Graph::Node from, Graph::Node to) { out.line("  n{} --> n{}", from, to); });
  for_each_edge(picture.parents,
                [&](Graph::Node from, Graph::Node to) { out.line("  n{} -.- n{}", from, to); });
  for (const NodeStyle& style : styles) out.line("  classDef {} fill:{},color:#000", style.name, style.fill);
}

void run(Context& context) {
  constexpr std::size_t most_for_mermaid = 500;
  const bool is_dot = context.args().choice_as<Format>(format) == Format::dot;
  workflow::Criteria criteria = criteria_from(context);
  if (criteria.statuses.empty() && criteria.scope == Scope::live) criteria.unfinished = true;
  const std::optional<Id> id = context.named_ticket();
  const Picture picture = context.survey(
      [&](const Snapshot& snapshot) { return picture_of(context.project(), snapshot, criteria, id); });
  if (is_dot) return print_dot(context.out(), picture);
  print_mermaid(context.out(), picture);
  std::size_t edges = 0;
  for (const Graph* graph : {&picture.blockers, &picture.parents})
    for_each_edge(*graph, [&](Graph::Node, Graph::Node) { ++edges; });
  if (edges > most_for_mermaid)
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
        "Ready is green, waiting "
        "red and in progress yellow. With an ID, only the tickets connected to it are drawn.",
    .example = "tk graph | dot -Tsvg > tickets.svg",
    .doing = "drawing graph",
    .run = graph::run,
};

}  // namespace tk::cli
