#include "generator.hpp"

#include <unistd.h>

#include <random>
#include <set>

#include "tk/os/format.hpp"
#include "tk/os/path.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/ticket/editing/draft.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::bench {
namespace {

using ticket::Stage;

class TicketMaker {
 public:
  static ticket::Time time_of(std::size_t number) {
    return ticket::Time(std::chrono::seconds(1'750'000'000 + 23 * number));
  }
  static ticket::Id id_of(std::size_t number) { return ticket::time_ordered_id(time_of(number)); }

  ticket::Draft make(std::size_t number) {
    ticket::Draft draft;
    ticket::Summary& summary = draft.summary;
    const std::size_t roll = below(100);
    const Stage stage = roll < 60 ? Stage::closed : (roll < 95 ? Stage::open : Stage::in_progress);
    summary.status = {std::string(name_of(stage)), stage};
    summary.priority = static_cast<ticket::Priority>(1 + below(4));
    summary.type = ticket::type_names.at(below(ticket::type_names.size()));
    summary.title = words(4 + below(7));
    summary.assignee = words(1);
    summary.created = ticket::time_text(time_of(number));
    if (stage == Stage::closed) summary.closed = ticket::time_text(time_of(number + below(500)));
    const auto earlier = [&] { return id_of(number - 1 - below(std::min<std::size_t>(number, 200))).text(); };
    if (number > 0 && below(5) == 0) summary.parent = earlier();
    for (std::size_t left = number > 0 && below(4) == 0 ? 1 + below(3) : 0; left > 0; --left)
      ticket::add_once(summary.blockers, earlier());
    draft.description = words(40 + below(170));
    return draft;
  }

 private:
  std::size_t below(std::size_t limit) { return random_() % limit; }

  std::string words(std::size_t count) {
    constexpr std::array<std::string_view, 16> choices{
        "socket", "render", "quota", "import", "button", "daemon", "locale", "backup",
        "slow",   "broken", "move",  "audit",  "the",    "when",   "after",  "dashboard"};
    std::vector<std::string_view> chosen(count);
    for (std::string_view& word : chosen) word = choices.at(below(choices.size()));
    return ticket::join(chosen, " ");
  }

  std::mt19937_64 random_{1};
};

}  // namespace

std::string generated_project(std::size_t count, ticket::Dialect dialect) {
  std::string root =
      os::join_path(os::temporary_directory(), text_of("tk-bench-{}-{}", name_of(dialect), count));
  const os::Directory project = os::Directory::make(root);
  if (project.status("complete", os::Links::refuse)) return root;
  const os::Directory tickets = project.make_child(".tickets");
  TicketMaker maker;
  std::set<std::string> closed;
  for (std::size_t number = 0; number < count; ++number) {
    const ticket::Id id = TicketMaker::id_of(number);
    tickets.remove(id.file_name());
    ticket::Draft draft = maker.make(number);
    draft.summary.dialect = dialect;
    // So that `check` passes: no child waits for its own ancestor, or outlives its parent.
    if (!draft.summary.parent.empty()) draft.summary.blockers.clear();
    if (closed.contains(draft.summary.parent)) draft.summary.status = {"closed", Stage::closed};
    if (draft.summary.is_finished()) {
      closed.insert(id.text());
      draft.summary.closed = ticket::time_text(TicketMaker::time_of(number + 100));
    }
    tickets.create(id.file_name()).write(ticket::render(id, draft));
  }
  ::sync();  // Or the first timings would compete with the write-back.
  project.create("complete").sync();
  return root;
}

}  // namespace tk::bench
