#include "tk/exchange/tasks.hpp"

#include "tk/os/directory.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/reading/parse.hpp"
#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/changing/create.hpp"

namespace tk::exchange {
namespace {

// In lower case, with a hyphen for whatever a file's name should not hold.
std::string id_from(std::string_view written) {
  constexpr std::size_t longest = 100;
  std::string id;
  for (const char c : ticket::lowered(written)) {
    if (id.size() >= longest && (static_cast<unsigned char>(c) & 0xc0U) != 0x80) break;
    const bool is_fit = ticket::is_letter(c) || ticket::is_digit(c) || !ticket::is_ascii(c) ||
                        (!id.empty() && (c == '.' || c == '_'));
    if (is_fit || (!id.empty() && !id.ends_with('-'))) id += is_fit ? c : '-';
  }
  id.resize(id.find_last_not_of("-.") + 1);
  try {
    return workflow::checked_id(id).text();
  } catch (const Error&) {
    return id.empty() ? "task" : "task-" + ticket::replace_all(id, ".", "-");
  }
}

}  // namespace

void Tasks::read_below(const std::string& below, std::vector<TaskFile>& files) {
  const os::Directory directory = os::Directory::open_existing(os::join_path(folder_, below + '.'));
  for (os::DirectoryReader listing(directory); const auto item = listing.next();) {
    const std::string name(item->name);
    const auto status = name.starts_with('.') ? std::nullopt : directory.status(name, os::Links::refuse);
    if (!status) continue;
    try {
      if (status->kind == os::FileKind::directory) {
        read_below(below + name + '/', files);
      } else if (status->kind != os::FileKind::regular) {
        count_left_out("links and special files");  // A clone could aim a link anywhere.
      } else if (name.ends_with(ticket::extension)) {
        files.emplace_back(ticket::to_utf8(below + name),
                           ticket::decode_input(os::read_file(os::join_path(folder_, below + name))),
                           std::chrono::floor<std::chrono::microseconds>(status->stamp.mtime));
      } else if (!below.empty()) {
        count_left_out("files that are not Markdown");
      }
    } catch (const Error& error) {
      count_left_out(text_of("{}{} ({})", below, name, error.cause()));
    }
  }
}

std::vector<TaskFile> Tasks::read_files() {
  std::vector<TaskFile> files;
  read_below("", files);
  std::sort(files.begin(), files.end(),
            [](const TaskFile& a, const TaskFile& b) { return a.path() < b.path(); });
  return files;
}

void Tasks::add(Task task, TaskFile& file, std::string_view created_key,
                const std::vector<std::string_view>& closed_keys) {
  ticket::Draft& draft = task.record.draft;
  auto created = ticket::read_time(file.text(created_key)).time;
  std::optional<ticket::Time> closed;
  for (const std::string_view key : closed_keys)
    closed = closed ? closed : ticket::read_time(file.text(key)).time;
  task.has_own_creation_time = created.has_value();
  if (created) file.take_text(created_key);
  if (!created) count_change("tasks with no time of creation, which got that of their last change");
  draft.summary.created = ticket::time_text(created.value_or(closed.value_or(file.mtime())));
  if (closed) draft.summary.closed = ticket::time_text(*closed);
  draft.description = file.body();
  if (file.has_unread_lines()) count_change("tasks whose unreadable frontmatter went to their body");
  const std::string written_id = ticket::lowered(task.record.id);
  task.record.id = id_from(written_id);
  if (task.record.id != written_id) count_change("IDs that could not name a file");
  for (const auto& [name, value, source] : file.entries()) {
    if (value.kind == ticket::Value::Kind::null) continue;
    const bool is_free = ticket::can_be_own_key(name) &&
                         (ticket::key_of(name) != ticket::Key::due || draft.summary.due.empty());
    const std::string own = is_free ? name : text_of("{}_{}", tracker_, id_from(name));
    if (!is_free) count_change(text_of("{} kept as {}", name, own));
    if (value.kind == ticket::Value::Kind::nested && ticket::is_well_formed_id(own)) {
      draft.own_lines += text_of("{}:{}", own, source);
    } else {
      task.keep(own, value);
    }
  }
  try {
    // One task that no file could hold must not stop the rest.
    ticket::Draft trial = draft;
    trial.summary.dialect = ticket::Dialect::classic;
    static_cast<void>(ticket::parse(ticket::render(ticket::Id(task.record.id), trial), task.record.id, {}));
    tasks_.push_back(std::move(task));
  } catch (const Error& error) {
    count_left_out(text_of("{} ({})", file.path(), error.cause_without_line()));
  }
}

std::vector<std::size_t> Tasks::hand_down() {
  std::vector<Record*> records;
  records.reserve(tasks_.size());
  for (Task& task : tasks_) records.push_back(&task.record);
  return hand_down_blockers(records, result_.changed);
}

void Tasks::hold(Task& task, const std::string& why) {
  if (task.summary().status.word != name_of(ticket::Stage::open)) return;
  task.summary().status.word = held_word;
  count_change(text_of("tasks set to {}, {}", held_word, why));
}

Records Tasks::records() && {
  const auto is_usual = [](std::string_view word) {
    constexpr std::array usual{"to do", "todo", "in progress", "done", "completed"};
    return std::any_of(usual.begin(), usual.end(),
                       [&](const char* one) { return ticket::same_word(word, one); });
  };
  for (Task& task : tasks_) {
    const std::string& word = task.summary().status.word;
    const bool is_plain = ticket::same_word(task.status, word) ||
                          (is_usual(task.status) && ticket::includes(ticket::stage_names, word));
    if (!is_plain && !task.status.empty()) {
      task.keep(text_of("{}_status", tracker_), {ticket::Value::Kind::text, task.status});
      count_change(text_of("status {} to {}", task.status, word));
    }
    result_.records.push_back(std::move(task.record));
  }
  return std::move(result_);
}

}  // namespace tk::exchange
