// Backlog.md. Its files are read by src/markdown/parser.ts there, and what is ready by
// src/utils/readiness.ts.

#include <algorithm>

#include "tk/exchange/tasks.hpp"
#include "tk/os/directory.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::exchange {
namespace {

bool is_one_of(std::string_view word, std::string_view list) {
  const std::vector<std::string> words = ticket::split(list, ',');
  return std::any_of(words.begin(), words.end(),
                     [&](const std::string& one) { return ticket::same_word(one, word); });
}

// For the words that mean the same in any project.
std::string known_status(std::string_view word) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> meanings{
      {{"to do,todo,open,new,backlog,ready,planned,next,not started", "open"},
       {"in progress,doing,started,wip,review,in review,testing", "in_progress"},
       {"done,completed,complete,closed,resolved", "closed"},
       {"won't do,wont do,won't fix,wontfix,rejected,skipped", "wontfix"},
       {"cancelled,canceled,abandoned,dropped,obsolete", "cancelled"},
       {"draft", draft_word}}};
  for (const auto& [words, ours] : meanings) {
    if (is_one_of(word, words)) return std::string(ours);
  }
  return is_one_of(word, "blocked,on hold,waiting,paused") ? std::string(held_word) : "";
}

/// A project's config.
struct BacklogSettings {
  /// In order. The last is the finished one.
  std::vector<std::string> statuses;
  std::string first_status;
  std::string prefix;

  // Any other word goes by its place: before the work begins, during it, or last.
  [[nodiscard]] std::string status_for(std::string_view word) const {
    const auto place = std::find_if(statuses.begin(), statuses.end(),
                                    [&](const std::string& one) { return ticket::same_word(one, word); });
    std::string known = known_status(word);
    const bool is_last = place != statuses.end() && place + 1 == statuses.end() && statuses.size() > 1;
    if (is_last && !ticket::includes(std::array{"wontfix", "cancelled", "blocked"}, known)) return "closed";
    if (!known.empty()) return known;
    const auto comes_as = [&](auto first, auto last, std::string_view ours) {
      return std::any_of(first, last, [&](const std::string& one) { return known_status(one) == ours; });
    };
    if (place == statuses.end() || place == statuses.begin() ||
        ticket::includes(std::span(place, statuses.end()), first_status))
      return "open";
    if (comes_as(statuses.begin(), place, "closed")) return "closed";
    return comes_as(place, statuses.end(), "in_progress") && !comes_as(statuses.begin(), place, "in_progress")
               ? "open"
               : "in_progress";
  }
};

// With no keys if there is no such file.
TaskFile config_at(const std::string& path) {
  const std::string text = os::status_of_path(path) ? ticket::decode_to_utf8(os::read_file(path)) : "";
  return {"", text_of("{}{}\n---\n", text.starts_with("---") ? "" : "---\n", text), {}};
}

constexpr const char* root_config = "backlog.config.yml";

// The folder that a config at a project's top names. Empty if it names none.
std::string folder_named_at(const std::string& top) {
  const TaskFile config = config_at(os::join_path(top, root_config));
  const std::string name = config.text("backlog_directory") + config.text("backlogDirectory");
  return name.empty() ? "" : os::real_path(os::join_path(top, name));
}

std::string config_for(const std::string& folder) {
  const std::string real = os::real_path(folder);
  for (std::string top = real; top != "/";) {
    const bool is_next_to_it = top == real;
    top = os::parent_path(top);
    const std::string named = folder_named_at(top);
    if (named == real ||
        (named.empty() && is_next_to_it && os::status_of_path(os::join_path(top, root_config))))
      return os::join_path(top, root_config);
  }
  return os::join_path(
      folder, os::status_of_path(os::join_path(folder, "config.yml")) ? "config.yml" : "config.yaml");
}

BacklogSettings settings_in(const std::string& folder) {
  TaskFile file = config_at(config_for(folder));
  const std::string prefix = ticket::lowered(file.text("task_prefix"));
  return {file.take_items("statuses"), file.text("default_status"), prefix.empty() ? "task" : prefix};
}

// `back-007.01` is `back-7.1`. A reference to `task-7` or `7` may be from before the prefix was changed.
std::vector<std::string> backlog_spellings(const std::string& id, bool is_reference,
                                           const std::string& prefix) {
  const std::size_t start = id.find_last_not_of("0123456789.") + 1;
  if (start == id.size() || (start > 0 && id[start - 1] != '-')) return {id};
  std::vector<std::string> parts = ticket::split(id.substr(start), '.');
  for (std::string& part : parts) part.erase(0, std::min(part.find_first_not_of('0'), part.size() - 1));
  const std::string own = id.substr(0, start);
  const std::string number = ticket::join(parts, ".");
  if (is_one_of(own, "draft-,doc-,decision-,m-") || own.find('-') + 1 < own.size()) return {id, own + number};
  return {id, own + number, (is_reference ? prefix + '-' : own) + number, number};
}

enum class Folder : std::uint8_t { tasks, completed, drafts, archive, other };

Folder folder_of(std::string_view path) {
  constexpr std::array<std::pair<std::string_view, Folder>, 5> starts{{{"tasks/", Folder::tasks},
                                                                       {"completed/", Folder::completed},
                                                                       {"drafts/", Folder::drafts},
                                                                       {"archive/tasks/", Folder::archive},
                                                                       {"archive/drafts/", Folder::archive}}};
  for (const auto& [start, folder] : starts) {
    if (path.starts_with(start)) return folder;
  }
  return Folder::other;
}

// Older versions wrote `DD-MM-YY`, with any of three separators.
std::string with_full_year(const std::string& date) {
  const bool is_short =
      date.size() == 8 && date[2] == date[5] && ticket::includes(std::string_view("-/."), date[2]);
  return is_short ? text_of("20{}-{}-{}", date.substr(6), date.substr(3, 2), date.substr(0, 2)) : date;
}

void read_backlog_fields(TaskFile& file, Task& task) {
  ticket::Summary& summary = task.summary();
  const auto gather = [&](std::initializer_list<std::string_view> names, std::vector<std::string>& items) {
    for (const std::string_view name : names) {
      for (const std::string& item : file.take_items(name)) ticket::add_once(items, item);
    }
  };
  gather({"labels", "tags"}, summary.tags);
  gather({"dependencies", "blocked_by"}, summary.blockers);
  gather({"blocks", "blocking"}, task.blocks);
  gather({"subtasks"}, task.children);
  summary.parent = file.take_text(file.text("parent_task_id").empty() ? "parent" : "parent_task_id");
  const std::vector<std::string> assignees = file.take_items("assignee");
  if (!assignees.empty()) summary.assignee = assignees.front();
  if (assignees.size() > 1 && file.text("assignees").empty())
    task.keep("assignees", {ticket::Value::Kind::list, {}, assignees});
  if (const std::string type = file.take_text("type"); !type.empty()) summary.type = ticket::lowered(type);
  if (const auto priority = ticket::priority_of(file.text("priority"));
      priority >= 0 && priority <= ticket::lowest_priority) {
    summary.priority = *priority;
    file.take_text("priority");
  }
  // Its times are in UTC.
  if (const ticket::TimeReading due = ticket::read_time(file.text("due_date")); due.time) {
    summary.due = ticket::time_text(*due.time).substr(0, due.has_time_of_day ? std::string::npos : 10);
    file.take_text("due_date");
  }
  for (const char* name : {"created_date", "updated_date"})
    file.set_text(name, with_full_year(file.text(name)));
}

void add_backlog_task(Tasks& tasks, TaskFile& file, const BacklogSettings& settings) {
  const Folder folder = folder_of(file.path());
  const std::string_view stem = ticket::without_extension(os::base_name(file.path()));
  // Up to the end of its first number: `task-1.2` of `task-1.2-some-words`.
  const std::string_view first_word = stem.substr(
      0, std::min(stem.find(' '), stem.find_first_not_of("0123456789.", stem.find_first_of("0123456789"))));
  const bool has_keys = !file.text("id").empty() || !file.text("status").empty();
  if (folder == Folder::other ||
      (!has_keys && !(ticket::contains(first_word, "-") &&
                      std::any_of(first_word.begin(), first_word.end(), ticket::is_digit))))
    return tasks.count_left_out("pages that are no tasks, such as documents and milestones");
  Task task{file.path()};
  ticket::Summary& summary = task.summary();
  task.record.id = file.take_text("id");
  if (task.record.id.empty()) task.record.id = first_word;
  summary.title = file.take_text("title");
  if (summary.title.empty())
    summary.title = ticket::one_line(std::string(ticket::find_title(file.body()).value_or("")));
  if (summary.title.empty()) summary.title = ticket::one_line(std::string(stem));
  task.status = file.take_text("status");
  summary.status.word = settings.status_for(task.status);
  const bool is_nested = std::count(file.path().begin(), file.path().end(), '/') > 1;
  if (!task.is_finished()) {
    // The tracker offers none of these for work.
    if (folder == Folder::drafts || !has_keys || is_nested) summary.status.word = draft_word;
    if (folder == Folder::completed) summary.status.word = "closed";
    if (folder == Folder::archive) summary.status.word = "cancelled";
    task.is_forgotten = folder == Folder::archive;
  }
  if (!has_keys) tasks.count_change("files with no frontmatter, which Backlog.md does not list");
  if (folder == Folder::completed && settings.status_for(task.status) != summary.status.word)
    tasks.count_change("unfinished tasks in completed/, which were closed");
  task.record.archived = folder == Folder::archive;
  read_backlog_fields(file, task);
  tasks.add(std::move(task), file, "created_date", {"completed_date", "updated_date"});
}

}  // namespace

Records read_backlog(const std::string& path, const store::Tickets& tickets) {
  // A clone could name any folder.
  std::string folder = folder_named_at(path);
  if (!os::path_below(os::real_path(path), folder)) folder.clear();
  for (const char* below : {"backlog/", ".backlog/", ""}) {
    for (const char* sign : {"tasks", "completed", "drafts", "archive"}) {
      if (folder.empty() && os::status_of_path(os::join_path(path, std::string(below) + sign)))
        folder = os::join_path(path, below);
    }
  }
  if (folder.empty())
    throw invalid("no Backlog.md tasks found",
                  "Name the folder that holds tasks/, as in `tk import backlog --from backlog`.");
  const BacklogSettings settings = settings_in(folder);
  Tasks tasks(folder, "backlog");
  std::vector<TaskFile> files = tasks.read_files();
  // Of two that share an ID, the one in use keeps it.
  const auto rank = [](const TaskFile& file) {
    return std::tuple(!file.has_frontmatter(), folder_of(file.path()),
                      std::count(file.path().begin(), file.path().end(), '/'));
  };
  std::stable_sort(files.begin(), files.end(),
                   [&](const TaskFile& a, const TaskFile& b) { return rank(a) < rank(b); });
  for (TaskFile& file : files) add_backlog_task(tasks, file, settings);
  tasks.resolve(
      tickets,
      [&](const std::string& id, bool is_reference) {
        return backlog_spellings(id, is_reference, settings.prefix);
      },
      [&](Task& task) { tasks.hold(task, "as they wait for a task that is gone"); });
  return std::move(tasks).records();
}

}  // namespace tk::exchange
