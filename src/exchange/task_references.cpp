// The IDs of tasks, and their references to each other.

#include <set>

#include "tk/exchange/tasks.hpp"
#include "tk/ticket/merging/identity.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::exchange {

// A task that was imported before has its title or its time of creation still, though it may have changed one
// of them.
void Tasks::choose_ids(const store::Tickets& tickets) {
  std::map<std::string, std::vector<Task*>> namesakes;
  for (Task& task : tasks_) namesakes[task.record.id].push_back(&task);
  for (auto& group : namesakes) {
    const std::string& id = group.first;
    std::vector<Task*>& waiting = group.second;
    std::vector<store::Row> earlier;
    std::vector<std::string> free;
    for (std::size_t number = 1; free.size() < waiting.size(); ++number) {
      const std::string name = number == 1 ? id : text_of("{}-{}", id, number);
      if ((number > 1 && namesakes.contains(name)) || by_id_.contains(name)) continue;
      const auto row = tickets.find(name);
      if (row) {
        earlier.push_back(*row);
      } else {
        free.push_back(name);
      }
    }
    const auto settle = [&](Task& task, std::string_view name) {
      if (!ticket::same_but_for_case(name, id))
        count_change(text_of("{}, whose ID was taken, to {}", task.path, name));
      task.record.id = name;
      by_id_.emplace(name, &task);
    };
    // 3 is the same title and time, 2 the title and 1 the time. Sure matches go first, so that none is taken
    // by a guess.
    for (const int sureness : {3, 2, 1}) {
      std::erase_if(waiting, [&](Task* task) {
        const auto match = std::find_if(earlier.begin(), earlier.end(), [&](const store::Row& row) {
          if (!row.is_valid()) return sureness == 1;
          // Many tasks are made on one day.
          const bool has_time = !task->summary().created.ends_with("T00:00:00Z") &&
                                task->has_own_creation_time &&
                                ticket::is_same_creation(row.details().created, task->summary().created);
          return (row.brief().title == task->summary().title ? 2 : 0) + (has_time ? 1 : 0) == sureness;
        });
        if (match == earlier.end()) return false;
        settle(*task, match->id);
        earlier.erase(match);
        return true;
      });
    }
    for (std::size_t at = 0; at < waiting.size(); ++at) settle(*waiting[at], free[at]);
  }
}

void Tasks::resolve(const store::Tickets& tickets,
                    const std::function<std::vector<std::string>(const std::string&, bool)>& spellings_of,
                    const std::function<void(Task&)>& on_missing_blocker) {
  std::vector<std::map<std::string, Task*>> by_spelling;
  for (Task& task : tasks_) {
    const std::vector<std::string> spellings = spellings_of(task.record.id, false);
    by_spelling.resize(std::max(by_spelling.size(), spellings.size()));
    for (std::size_t at = 0; at < spellings.size(); ++at) by_spelling[at].emplace(spellings[at], &task);
  }
  choose_ids(tickets);
  for (Task& task : tasks_) {
    std::vector<std::string> lost;
    const auto target_of = [&](const std::string& reference) -> Task* {
      const std::vector<std::string> spellings = spellings_of(ticket::lowered(reference), true);
      for (std::size_t at = 0; at < std::min(spellings.size(), by_spelling.size()); ++at) {
        const auto found = by_spelling[at].find(spellings[at]);
        if (found == by_spelling[at].end() || found->second == &task) continue;
        if (at > 0) count_change("references that were spelt another way");
        return found->second;
      }
      lost.push_back(reference);
      return nullptr;
    };
    ticket::Summary& summary = task.summary();
    if (const Task* parent = summary.parent.empty() ? nullptr : target_of(std::exchange(summary.parent, {})))
      summary.parent = parent->record.id;
    for (const std::string& reference : std::exchange(summary.blockers, {})) {
      const Task* blocker = target_of(reference);
      if (blocker != nullptr) ticket::add_once(summary.blockers, blocker->record.id);
      if (blocker == nullptr || blocker->is_forgotten) on_missing_blocker(task);
    }
    for (std::vector<std::string>* list : {&task.blocks, &task.children}) {
      for (const std::string& reference : std::exchange(*list, {})) {
        if (const Task* other = target_of(reference)) list->push_back(other->record.id);
      }
    }
    if (lost.empty()) continue;
    task.keep("missing_references", {ticket::Value::Kind::list, {}, lost});
    result_.changed["references to no task, kept as missing_references"] += lost.size();
  }
  for (Task& task : tasks_) {
    task.record.blocks = task.blocks;
    for (const std::string& id : task.blocks)
      ticket::add_once(by_id_.at(id)->summary().blockers, task.record.id);
    for (const std::string& id : task.children) {
      std::string& parent = by_id_.at(id)->summary().parent;
      if (parent.empty()) parent = task.record.id;
      if (parent != task.record.id) count_left_out("second parents");
    }
  }
}

}  // namespace tk::exchange
