#include <unordered_map>
#include <unordered_set>

#include "tk/cli/context.hpp"
#include "tk/os/process.hpp"
#include "tk/os/threads.hpp"
#include "tk/render/details_json.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/ticket/text.hpp"

namespace tk::cli {
namespace query {
namespace {

using ticket::Key;
using Fields = std::vector<std::pair<std::string, ticket::Value>>;

Fields fields_of(std::string_view bytes, const ticket::Vocabulary& vocabulary) {
  Fields fields;
  std::unordered_set<std::string_view> seen;
  const ticket::Editor file(bytes);
  fields.reserve(file.frontmatter().fields.size());
  for (const ticket::Field& field : file.frontmatter().fields) {
    // Known keys and words have one spelling, so that a filter finds `Status: Open` too.
    const std::string_view name = field.key == Key::unknown ? field.name : name_of(field.key);
    if (!seen.insert(name).second) continue;
    std::string& text = fields.emplace_back(name, field.value).second.text;
    if (const auto status = field.key == Key::status ? vocabulary.find(text) : std::nullopt)
      text = status->word;
    if (field.key == Key::type && ticket::type_of(text) != ticket::Type::other)
      text = name_of(ticket::type_of(text));
  }
  return fields;
}

void print_objects(Output& out, const std::vector<const Fields*>& tickets) {
  for (const Fields* fields : tickets) {
    render::JsonObject object(out);
    for (const auto& [name, value] : *fields) render::put_json(object.key(name), value);
    object.close();
    out.put('\n');
  }
}

void print_filtered(Output& out, const std::string& objects, const std::string& filter) {
  if (!os::find_program("jq"))
    throw invalid("a filter needs jq, which is not on PATH",
                  "Install jq, or use `tk ls` with its own filters.");
  const os::ChildResult result = os::run_program({"jq", "-c", text_of("select({})", filter)},
                                                 {.input = objects, .capture_output = true});
  out.text(result.output);
  if (result.exit_code != 0) throw invalid(text_of("jq failed with exit code {}", result.exit_code));
}

void run(Context& context) {
  workflow::Project& project = context.project();
  std::array<std::unordered_map<std::string, Fields>, os::pool_size> by_thread;
  project.store().read_all([&](std::string_view id, std::string_view bytes, std::size_t thread) {
    by_thread.at(thread).insert_or_assign(std::string(id), fields_of(bytes, project.vocabulary()));
  });
  auto& by_id = by_thread.front();
  for (auto& some : std::span(by_thread).subspan(1)) by_id.merge(some);
  const std::vector<Row> rows = project.store().query(
      Freshness::exact, [](const Snapshot& snapshot) { return snapshot.index().rows(); });
  context.report_problems();
  std::vector<const Fields*> tickets;
  for (const Row& row : rows) {
    if (const auto found = by_id.find(std::string(row.id)); found != by_id.end())
      tickets.push_back(&found->second);
  }
  Output& out = context.out();
  const std::vector<std::string>& operands = context.args().operands();
  if (operands.empty() || operands[0].empty()) return print_objects(out, tickets);
  print_filtered(out, out.capture([&] { print_objects(out, tickets); }), operands[0]);
}

}  // namespace
}  // namespace query

constexpr Command query_command{
    .name = "query",
    .group = Group::lists,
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
