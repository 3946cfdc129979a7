#include <mutex>
#include <set>
#include <unordered_map>

#include "tk/cli/context.hpp"
#include "tk/os/process.hpp"
#include "tk/render/details_json.hpp"
#include "tk/render/json_writer.hpp"

namespace tk::cli {
namespace query {
namespace {

using ticket::Key;

// Known keys and words have one spelling, so that a filter finds `Status: Open` too.
void put_field(render::JsonObject& object, const ticket::Field& field, const ticket::Vocabulary& vocabulary) {
  Output& out = object.key(field.is_own() ? field.name : name_of(field.key));
  // A priority stays as it is written, which is what the shell `tk` prints.
  const bool is_word = field.key == Key::status || field.key == Key::type;
  if (is_word) return render::put_json(out, plain_value(field.key, field.value, vocabulary));
  render::put_json(out, field.value);
}

void print_object(Output& out, const Project& project, std::string_view id, std::string_view bytes) {
  const ticket::Editor file(bytes);
  const ticket::Frontmatter& frontmatter = file.frontmatter();
  std::set<std::string_view> own_keys;
  for (const store::UnmergedField& field : store::unmerged_fields) {
    if (project.sees_everywhere()) own_keys.insert(field.name);
  }
  render::JsonObject object(out);
  for (const ticket::Field& field : frontmatter.fields) {
    const bool is_first = field.key == Key::unknown ? own_keys.insert(field.name).second
                                                    : frontmatter.find(field.key) == &field;
    if (is_first) put_field(object, field, project.vocabulary());
  }
  render::put_unmerged(out, project.store().unmerged(id));
  object.close();
  out.put('\n');
}

void print_filtered(Output& out, const std::string& objects, const std::string& filter) {
  if (!os::find_program("jq"))
    throw invalid("a filter needs jq, which is not on PATH",
                  "Install jq, or use `tk ls` with its own filters.");
  // jq's exit code tells only of its last input, so each failure is made a line of output.
  constexpr std::string_view failure = R"(["tk-failure",)";
  const std::string program =
      text_of("(.id // \"?\") as $tk_id | try (select({}\n)) catch {} $tk_id, .]", filter, failure);
  const os::ChildResult result =
      os::run_program({"jq", "-c", program}, {.input = objects, .capture_output = true});
  std::vector<std::string_view> failures;
  for (ticket::Lines lines(result.output); lines.next();) {
    if (lines.line().starts_with(failure)) {
      failures.push_back(lines.line().substr(failure.size()));
    } else {
      out.line("{}", lines.line());
    }
  }
  if (!failures.empty())
    throw invalid(text_of("jq failed on {} of the tickets, first on {}", failures.size(),
                          failures.front().substr(0, failures.front().size() - 1)));
  if (result.exit_code != 0) throw invalid(text_of("jq failed with exit code {}", result.exit_code));
}

void run(Context& context) {
  Project& project = context.project();
  Output& out = context.out();
  std::mutex mutex;
  std::unordered_map<std::string, std::string> lines;
  project.store().read_all([&](std::string_view id, std::string_view bytes) {
    std::string line = out.draft([&](Output& own) { print_object(own, project, id, bytes); });
    const std::lock_guard guard(mutex);
    lines.insert_or_assign(std::string(id), std::move(line));
  });
  const std::vector<Row> rows =
      project.store().query(store::Need::names, [](const Snapshot& snapshot) { return snapshot.select({}); });
  context.report_problems(project);
  const auto print_lines = [&] {
    for (const Row& row : rows) out.put(lines[std::string(row.id)]);
  };
  const std::vector<std::string>& operands = context.args().operands();
  if (operands.empty() || operands[0].empty()) return print_lines();
  print_filtered(out, out.capture(print_lines), operands[0]);
}

}  // namespace
}  // namespace query

constexpr Command query_command{
    .name = "query",
    .group = Group::plumbing,
    .operands = {"[JQ_FILTER]", 1},
    .summary = "Print every ticket's frontmatter as a line of JSON",
    .details =
        "All keys are there, yours too, as strings or arrays of strings. A filter is run as jq -c "
        "'select(FILTER)'.",
    .example = R"(tk query '.sprint == "7"')",
    .doing = "querying tickets",
    .run = query::run,
};

}  // namespace tk::cli
