#include "tk/cli/list_flags.hpp"
#include "tk/os/environment.hpp"
#include "tk/render/display.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/workflow/reading/overview.hpp"

namespace tk::cli {
namespace stats {
namespace {

constexpr Option by{"--by",
                    0,
                    "KEY",
                    "Count by this field alone, which may be one of yours",
                    Completes::choices,
                    render::column_choices};
constexpr std::array options{&by};

using workflow::Count;

using Section = std::pair<std::string_view, std::vector<Count>>;

std::array<Section, 4> sections_of(const workflow::Statistics& statistics) {
  return {{{"status", statistics.statuses},
           {"type", statistics.types},
           {"priority", statistics.priorities},
           {"assignee", statistics.assignees}}};
}

void print_json(Output& out, const workflow::Statistics& statistics) {
  render::JsonObject object(out);
  object.number("total", statistics.total);
  for (const auto& [name, counts] : sections_of(statistics)) {
    render::JsonObject section(object.key(name));
    for (const Count& count : counts) section.number(count.name, count.tickets);
    section.close();
  }
  object.number("unassigned", statistics.unassigned).close();
  out.put('\n');
}

void print_bars(Output& out, std::size_t total, std::span<const Section> sections) {
  out.line("{} ticket{}", total, total == 1 ? "" : "s");
  if (total == 0) return;
  std::size_t name_width = 0;
  for (const Section& section : sections) {
    for (const Count& count : section.second)
      name_width =
          std::clamp<std::size_t>(render::display_width(render::printable_line(count.name)), name_width, 24);
  }
  const std::size_t digits = std::to_string(total).size();
  const std::size_t taken = name_width + digits + 6;
  const std::size_t longest = std::min<std::size_t>(50, std::max(os::terminal_width(), taken + 1) - taken);
  for (const auto& [name, counts] : sections) {
    out.text(text_of("\nBy {}\n", name), Style::bold);
    for (const Count& count : counts) {
      const std::string label = render::shortened(render::printable_line(count.name), name_width);
      out.text("  " + label);
      out.put_spaces(name_width - render::display_width(label));
      out.put(text_of("  {:>{}}  ", count.tickets, digits));
      std::string bar;
      for (std::size_t cell = 0; cell < std::max<std::size_t>(1, count.tickets * longest / total); ++cell)
        bar += "█";
      out.text(bar, Style::cyan);
      out.put('\n');
    }
  }
}

void count_by(Context& context, const app::List& list, const std::string& key) {
  const std::vector<ticket::Value> all = app::values_of(context.projects(), list, key, by.name);
  std::vector<Count> counts = workflow::counts_of(all);
  const auto unset =
      std::stable_partition(counts.begin(), counts.end(), [](const Count& one) { return !one.name.empty(); });
  if (!context.args().has(json_object)) {
    if (unset != counts.end()) unset->name = "(none)";
    return print_bars(context.out(), all.size(), std::array{Section(key, counts)});
  }
  render::JsonObject object(context.out());
  std::for_each(counts.begin(), unset, [&](const Count& one) { object.number(one.name, one.tickets); });
  object.close();
  context.out().put('\n');
}

void run(Context& context) {
  const auto key = context.args().filled(by);
  const app::List list = app::list(context.projects(), selection_from(context), {});
  context.console().report(list.listing.problems);
  if (key) return count_by(context, list, *key);
  workflow::Statistics statistics = workflow::statistics_of(list.listing.rows);
  if (context.args().has(json_object)) return print_json(context.out(), statistics);
  for (Count& priority : statistics.priorities) priority.name.insert(0, "P");
  if (statistics.unassigned > 0) statistics.assignees.push_back({"(unassigned)", statistics.unassigned});
  print_bars(context.out(), statistics.total, sections_of(statistics));
}

}  // namespace
}  // namespace stats

constexpr Command stats_command{
    .name = "stats",
    .group = Group::views,
    .options = {stats::options, filter::options, object_options},
    .summary = "Count tickets by status, type, priority and assignee",
    .example = "tk stats --status open",
    .doing = "counting tickets",
    .run = stats::run,
    .takes_several = true,
};

}  // namespace tk::cli
