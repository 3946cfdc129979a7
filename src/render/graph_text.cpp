#include "tk/render/graph_text.hpp"

#include <array>

#include "tk/render/display.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::render {
namespace {

using store::Row;
using workflow::Graph;

struct NodeStyle {
  std::string_view name;
  std::string_view fill;
};
/// By `workflow::State`.
constexpr std::array node_styles{NodeStyle{"ready", "#c8e6c9"}, NodeStyle{"blocked", "#ffcdd2"},
                                 NodeStyle{"started", "#fff3b0"}, NodeStyle{"closed", "#e0e0e0"},
                                 NodeStyle{"other", "#cfe2f3"}};

const NodeStyle& style_at(const Picture& picture, Graph::Node node) {
  return node_styles.at(static_cast<std::size_t>(picture.states[node]));
}

std::string title_of(const Row& row) { return shortened(printable_line(row.brief().title), 120); }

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

}  // namespace

std::size_t Picture::edge_count() const {
  std::size_t edges = 0;
  for (const Graph* graph : {&blockers, &parents})
    for_each_edge(*graph, [&](Graph::Node, Graph::Node) { ++edges; });
  return edges;
}

void print_dot(Output& out, const Picture& picture) {
  const auto name = [&](Graph::Node node) { return for_dot(picture.blockers.row(node).id); };
  out.put(
      "digraph tickets {\n  rankdir=LR;\n  node [shape=box, style=\"rounded,filled\", "
      "fontname=\"sans-serif\"];\n");
  for (Graph::Node node = 0; node < picture.blockers.size(); ++node) {
    out.line(R"(  "{0}" [label="{0}\n{1}", fillcolor="{2}"];)", name(node),
             for_dot(title_of(picture.blockers.row(node))), style_at(picture, node).fill);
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
             style_at(picture, node).name);
  }
  for_each_edge(picture.blockers,
                [&](Graph::Node from, Graph::Node to) { out.line("  n{} --> n{}", from, to); });
  for_each_edge(picture.parents,
                [&](Graph::Node from, Graph::Node to) { out.line("  n{} -.- n{}", from, to); });
  for (const NodeStyle& style : node_styles)
    out.line("  classDef {} fill:{},color:#000", style.name, style.fill);
}

}  // namespace tk::render
