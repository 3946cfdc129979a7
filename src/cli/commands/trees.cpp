#include "tk/workflow/reading/trees.hpp"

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

  void put(const workflow::TreeLine& line, const Row& row, const Project& project) {
    const bool has_sibling_before = line.depth < open_;
    close_down_to(line.depth);
    if (has_sibling_before) out_.put(',');
    render::put_open_object(out_, row, project);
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

struct Family {
  std::vector<Row> rows;
  std::vector<workflow::TreeLine> lines;
  /// One for each line.
  std::vector<workflow::Progress> progress;
};

Family family_of(Project& project, const Snapshot& snapshot, const workflow::Criteria& criteria,
                 const std::optional<Id>& root) {
  Family family{workflow::list(project, snapshot, {.criteria = criteria}).rows, {}, {}};
  if (root) family.rows.insert(family.rows.begin(), snapshot.get(*root));
  cache::sort_by_name(family.rows);
  family.lines = workflow::family_tree(
      snapshot, family.rows, root ? std::optional<std::string_view>(root->text()) : std::nullopt,
      [&](std::vector<Row>& children) { workflow::sort_as_configured(project, snapshot, children); });
  const workflow::Progresses progresses(snapshot);
  for (const workflow::TreeLine& line : family.lines)
    family.progress.push_back(progresses.of(family.rows[line.node].id));
  return family;
}

void run_tree(Context& context) {
  const app::Selection selection = selection_from(context);
  const std::optional<Id> id = named_ticket(context);
  const auto families = context.projects().ask([&](Project& project) {
    const workflow::Criteria criteria = selection.criteria_for(project);
    return context.survey(
        project, [&](const Snapshot& snapshot) { return family_of(project, snapshot, criteria, id); });
  });
  Output& out = context.out();
  if (context.args().has(json)) {
    NestedJson nested(out, "children");
    out.put('[');
    for (const auto& [project, family] : families) {
      for (const workflow::TreeLine& line : family.lines) nested.put(line, family.rows[line.node], *project);
    }
    nested.close_down_to(0);
    return out.put("]\n");
  }
  render::Branches branches;
  for (const auto& [project, family] : families) {
    for (std::size_t at = 0; at < family.lines.size(); ++at) {
      const Row& row = family.rows[family.lines[at].node];
      const std::string label = id ? std::string(row.id) : project->label(row.id);
      branches.put(out, family.lines[at]);
      render::put_short_row(out, {row.entry, label, row.record});
      if (const auto [closed, children] = family.progress[at]; children > 0)
        out.text(text_of(" ({}/{} closed)", closed, children), Style::dim);
      out.put('\n');
    }
  }
}

void run_dep_tree(Context& context) {
  const app::Reference ticket = context.find(context.args().operand(0));
  const Id id = ticket.read().id();
  const Graph graph = context.survey(*ticket.project, [&](const Snapshot& snapshot) {
    return Graph::reached_from(snapshot, {snapshot.get(id)}, store::Relation::blocker);
  });
  Output& out = context.out();
  const auto repeats = context.args().has(full) ? workflow::Repeats::all : workflow::Repeats::none;
  if (context.args().has(json)) {
    NestedJson nested(out, "blockers");
    workflow::walk_blockers(graph, repeats, [&](const workflow::TreeLine& line) {
      nested.put(line, graph.row(line.node), *ticket.project);
    });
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
  const auto cycles = context.survey(context.project(), [](const Snapshot& snapshot) {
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
      render::put_short_row(out, row, context.project().policy().id_width);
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
    .example = "tk tree 4k2x",
    .doing = "drawing tree",
    .run = trees::run_tree,
    .takes_several = true,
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
