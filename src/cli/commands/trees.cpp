#include "tk/workflow/trees.hpp"

#include "tk/cli/context.hpp"
#include "tk/cli/list_flags.hpp"
#include "tk/render/rows.hpp"

namespace tk::cli {
namespace trees {
namespace {

using workflow::Graph;

constexpr Option full{"--full", 0, "", "Repeat a blocker under every ticket that waits for it"};
constexpr Option json{"--json", 0, "", "Print JSON"};
constexpr std::array dep_tree_options{&full, &json};
constexpr std::array json_options{&json};

/// Writes a tree's lines, which it must be given in order, as tickets with arrays of those beneath them.
class NestedJson {
 public:
  NestedJson(Output& out, std::string_view key) : out_(out), key_(key) {}

  void put(const workflow::TreeLine& line, const Row& row) {
    const bool has_sibling_before = line.depth < open_;
    close_down_to(line.depth);
    if (has_sibling_before) out_.put(',');
    render::put_open_object(out_, row);
    render::JsonObject::resume(out_).key(key_).put('[');
    ++open_;
  }

  void close_down_to(std::size_t depth) {
    for (; open_ > depth; --open_) out_.put("]}");
  }

 private:
  Output& out_;
  std::string_view key_;
  std::size_t open_ = 0;
};

void print_family_json(Output& out, const Graph& graph, const std::vector<workflow::TreeLine>& lines) {
  NestedJson nested(out, "children");
  out.put('[');
  for (const workflow::TreeLine& line : lines) nested.put(line, graph.row(line.node));
  nested.close_down_to(0);
  out.put("]\n");
}

void run_tree(Context& context) {
  const workflow::ListRequest request{.criteria = criteria_from(context)};
  const std::optional<Id> id = context.named_ticket();
  std::vector<workflow::TreeLine> lines;
  const workflow::Family family = context.survey([&](const Snapshot& snapshot) {
    std::vector<Row> rows =
        workflow::list(context.project(), snapshot, {.criteria = {.archived = request.criteria.archived}})
            .rows;
    if (id && snapshot.has(id->text()) == request.criteria.archived)
      rows.push_back(snapshot.resolve(id->text()));
    workflow::Family all(snapshot, std::move(rows));
    std::vector<bool> shown(all.graph().size());
    for (const Row& row : workflow::list(context.project(), snapshot, request).rows)
      shown[all.graph().find(row.id).value()] = true;
    const auto root = id ? all.graph().find(snapshot.resolve(id->text()).id) : std::nullopt;
    if (root) shown[*root] = true;
    lines = all.lines(root, shown);
    return all;
  });
  Output& out = context.out();
  if (context.args().has(json)) return print_family_json(out, family.graph(), lines);
  render::Branches branches;
  for (const workflow::TreeLine& line : lines) {
    branches.put(out, line);
    render::put_short_row(out, family.graph().row(line.node));
    const std::vector<Graph::Node>& children = family.children(line.node);
    const auto closed = std::count_if(children.begin(), children.end(), [&](Graph::Node child) {
      return family.graph().row(child).is_finished();
    });
    if (!children.empty()) out.text(text_of(" ({}/{} closed)", closed, children.size()), Style::dim);
    out.put('\n');
  }
}

void run_dep_tree(Context& context) {
  const std::string& typed = context.args().operand(0);
  const Id id = context.project().store().read(typed).id;
  const Graph graph = context.survey(
      [&](const Snapshot& snapshot) { return Graph::blockers_from(snapshot, snapshot.resolve(id.text())); });
  Output& out = context.out();
  const auto repeats = context.args().has(full) ? workflow::Repeats::all : workflow::Repeats::none;
  if (context.args().has(json)) {
    NestedJson nested(out, "blockers");
    workflow::walk_blockers(graph, repeats,
                            [&](const workflow::TreeLine& line) { nested.put(line, graph.row(line.node)); });
    nested.close_down_to(0);
    return out.put('\n');
  }
  render::Branches branches;
  workflow::walk_blockers(graph, repeats, [&](const workflow::TreeLine& line) {
    branches.put(out, line);
    render::put_short_row(out, graph.row(line.node));
    out.put('\n');
  });
}

void run_dep_cycle(Context& context) {
  const auto cycles = context.survey([](const Snapshot& snapshot) {
    return Graph(snapshot, workflow::unfinished_rows(snapshot), store::Relation::blocker).cycles();
  });
  Output& out = context.out();
  if (context.args().has(json)) {
    render::put_json_array(out, cycles, [&](const std::vector<Row>& cycle) { render::put_ids(out, cycle); });
    return out.put('\n');
  }
  if (cycles.empty()) out.line("No dependency cycles found");
  for (std::size_t at = 0; at < cycles.size(); ++at) {
    out.line("{}Cycle {}: {}", at > 0 ? "\n" : "", at + 1, workflow::cycle_text(cycles[at]));
    for (const Row& row : cycles[at]) {
      out.put("  ");
      render::put_short_row(out, row, context.project().conduct().id_width);
      out.put('\n');
    }
  }
}

}  // namespace
}  // namespace trees

constexpr Command tree_command{
    .name = "tree",
    .group = Group::views,
    .operands = {"[ID]", 1, Completes::ticket},
    .options = {filter::options, trees::json_options},
    .summary = "Draw parents and their children",
    .example = "tk tree d5dbw",
    .doing = "drawing tree",
    .run = trees::run_tree,
};

constexpr Command dep_tree_command{
    .name = "dep tree",
    .group = Group::views,
    .operands = {"ID", 1, Completes::ticket},
    .options = {trees::dep_tree_options},
    .summary = "Draw everything that a ticket waits for",
    .details = "A ticket appears once, at the deepest level that it is found at.",
    .example = "tk dep tree mp-4k2x",
    .doing = "drawing dependencies",
    .run = trees::run_dep_tree,
};

constexpr Command dep_cycle_command{
    .name = "dep cycle",
    .group = Group::views,
    .options = {trees::json_options},
    .summary = "Find unfinished tickets that wait for each other",
    .example = "tk dep cycle",
    .doing = "finding cycles",
    .run = trees::run_dep_cycle,
};

}  // namespace tk::cli
