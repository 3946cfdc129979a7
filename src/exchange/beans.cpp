// beans. Its files are read by pkg/bean/bean.go there, and what is ready by `beans list --ready`.

#include <set>

#include "tk/exchange/tasks.hpp"
#include "tk/os/directory.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::exchange {
namespace {

// The name is `ID--slug`, or in older files `ID.slug` or `ID-slug`. Those have their ID in a comment too.
std::string bean_id(const TaskFile& file) {
  const std::string_view stem = ticket::without_extension(os::base_name(file.path()));
  if (const std::size_t end = stem.find("--"); end != std::string_view::npos && end > 0)
    return std::string(stem.substr(0, end));
  if (!file.comment().empty() && stem.starts_with(file.comment())) return file.comment();
  return std::string(stem.substr(0, stem.find('.')));
}

std::string bean_status(std::string_view word) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> words{
      {{"in-progress", "in_progress"},
       {"draft", draft_word},
       {"completed", "closed"},
       {"done", "closed"},
       {"scrapped", "wontfix"}}};
  const auto* known = std::find_if(words.begin(), words.end(),
                                   [&](const auto& pair) { return ticket::same_word(pair.first, word); });
  return std::string(known == words.end() ? "open" : known->second);
}

void add_bean(Tasks& tasks, TaskFile& file) {
  constexpr std::array<std::string_view, 5> priorities{"critical", "high", "normal", "low", "deferred"};
  if (file.text("title").empty() && file.text("status").empty())
    return tasks.count_left_out("pages that are no beans");
  Task task{file.path()};
  ticket::Summary& summary = task.summary();
  task.record.id = bean_id(file);
  summary.title = file.take_text("title");
  if (summary.title.empty()) summary.title = task.record.id;
  task.status = file.take_text("status");
  summary.status.word = bean_status(task.status);
  if (const std::string type = file.take_text("type"); !type.empty()) summary.type = ticket::lowered(type);
  if (const auto* place =
          std::find(priorities.begin(), priorities.end(), ticket::lowered(file.text("priority")));
      place != priorities.end()) {
    summary.priority = static_cast<ticket::Priority>(place - priorities.begin());
    file.take_text("priority");
  }
  summary.tags = file.take_items("tags");
  summary.assignee = file.take_text("assignee");
  summary.parent = file.take_text("parent");
  summary.blockers = file.take_items("blocked_by");
  task.blocks = file.take_items("blocking");
  task.record.archived = file.path().starts_with("archive/") && task.is_finished();
  tasks.add(std::move(task), file, "created_at", {"updated_at"});
}

}  // namespace

Records read_beans(const std::string& path, const store::Tickets& tickets) {
  const std::string below = os::join_path(path, ".beans");
  const bool is_project = os::status_of_path(below).has_value();
  Tasks tasks(is_project ? below : path, "beans");
  std::vector<TaskFile> files = tasks.read_files();
  std::stable_partition(files.begin(), files.end(),
                        [](const TaskFile& file) { return !file.path().starts_with("archive/"); });
  for (TaskFile& file : files) add_bean(tasks, file);
  if (tasks.all().empty())
    throw invalid("no beans found", "Name their folder, as in `tk import .beans --from beans`.");
  // A reference may lack the project's prefix. One that leads nowhere blocks nothing.
  tasks.resolve(
      tickets,
      [](const std::string& id, bool) {
        return std::vector{id, id.substr(id.rfind('-') + 1)};
      },
      [](Task&) {});
  // A bean is not ready below one that is blocked or finished.
  for (const std::size_t at : tasks.hand_down())
    tasks.hold(tasks.all()[at], "as they are part of a finished bean");
  return std::move(tasks).records();
}

}  // namespace tk::exchange
