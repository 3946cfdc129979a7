#include "tk/app/actions.hpp"

#include <algorithm>

#include "tk/git/text_merge.hpp"
#include "tk/os/format.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/team/conflict.hpp"
#include "tk/ticket/merging/identity.hpp"
#include "tk/ticket/text/markdown.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/workflow/changing/rename.hpp"
#include "tk/workflow/changing/values.hpp"
#include "tk/workflow/reading/queue.hpp"
#include "tk/workflow/reading/readiness.hpp"

namespace tk::app {
namespace {

using ticket::Stage;
using workflow::Notice;
using Done = Effect::Kind;

// One that is not typed still follows a rename.
Id ticket_meant(const Transaction& transaction, const Reference& reference, store::Purpose purpose) {
  if (reference.is_typed) return transaction.resolve(reference.id, "ticket", purpose);
  const auto row = transaction.find(reference.id);
  if (!row) throw store::not_found(reference.label());
  if (reference.created && row->is_valid() &&
      !ticket::is_same_creation(row->details().created, *reference.created))
    throw refused(reference.label() + " is another ticket now");
  return Id(row->id);
}

// By its number if the boxes are as they were, and otherwise by a text that only it has.
std::size_t box_meant(const store::TicketFile& file, const action::Tick& tick) {
  if (tick.at >= tick.seen.size()) throw invalid("there is no such box");
  std::vector<std::string> texts;
  for (const auto& box : ticket::boxes_in(ticket::Editor(file.bytes).body()))
    texts.push_back(ticket::to_utf8(box.text));
  if (texts == tick.seen) return tick.at + 1;
  const std::string& text = tick.seen[tick.at];
  if (std::count(tick.seen.begin(), tick.seen.end(), text) != 1 ||
      std::count(texts.begin(), texts.end(), text) != 1)
    throw refused("its boxes have changed meanwhile", "Look at them again.");
  return static_cast<std::size_t>(std::find(texts.begin(), texts.end(), text) - texts.begin()) + 1;
}

bool starts_work(const Step& step) {
  const auto* move = std::get_if<action::Move>(&step.action);
  const auto* set = std::get_if<action::SetStatus>(&step.action);
  return (move != nullptr && move->stage == Stage::in_progress) ||
         (set != nullptr && set->status.stage == Stage::in_progress);
}

/// Does actions to one ticket, within a transaction.
class Actor {
 public:
  Actor(Project& project, Transaction& transaction, const Step& step, store::Purpose purpose)
      : project_(project), transaction_(transaction), reference_(step.ticket), purpose_(purpose) {}

  /// It is looked for on first use, since a new ticket has no ID yet, and a rename has its own way.
  const Id& id() {
    if (!id_) id_ = ticket_meant(transaction_, reference_, purpose_);
    return *id_;
  }
  [[nodiscard]] const std::optional<Id>& found() const { return id_; }
  [[nodiscard]] const Outcome& outcome() const { return outcome_; }

  void operator()(const action::Move& move) {
    constexpr std::array kinds{Done::reopened, Done::started, Done::closed};
    const ticket::Status status{std::string(name_of(move.stage)), move.stage};
    change_status(kinds.at(static_cast<std::size_t>(move.stage)), move.stage, [&] {
      if (move.puts_back && move.stage == Stage::open)
        return workflow::set_status(project_, transaction_, id(), status, move.rules, move.reason);
      workflow::enter_stage(project_, transaction_, id(), move.stage, move.rules, move.reason);
    });
  }

  void operator()(const action::SetStatus& set) {
    change_status(Done::status_set, set.status.stage, [&] {
      workflow::set_status(project_, transaction_, id(), set.status, set.rules, set.reason);
    });
  }

  void operator()(const action::CloseAsDuplicate& close) {
    change_status(Done::status_set, Stage::closed, [&] {
      workflow::close_as_duplicate(project_, transaction_, id(), transaction_.resolve(close.original),
                                   close.rules, close.reason);
    });
  }

  void operator()(const action::Create& create) {
    workflow::CreateRequest request = create.request;
    if (create.needs_title && ticket::trim(request.draft.summary.title).empty())
      throw invalid("title is required");
    std::string& assignee = request.draft.summary.assignee;
    if (assignee.empty() && !request.unassigned && project_.policy().assigns_git_user)
      assignee = project_.user_name();
    id_ = workflow::create(project_, transaction_, request);
    // `update` has looked at the dates if it set one of them.
    const auto is_date = [](const auto& field) {
      return meaning_of(ticket::key_of(field.first)) == ticket::Meaning::date;
    };
    if (std::none_of(request.set.begin(), request.set.end(), is_date))
      workflow::remark_on_dates(project_, transaction_.get(id()));
    did(Done::created);
  }

  void operator()(const action::Update& update) {
    if (!update.request.is_empty()) workflow::check_update(update.request);
    workflow::update(project_, transaction_, id(), update.request);
    did(Done::updated);
  }

  void operator()(const action::Tick& tick) {
    action::Update update;
    (tick.done ? update.request.tick : update.request.untick)
        .push_back(box_meant(transaction_.read(id()), tick));
    (*this)(update);
  }

  void operator()(const action::AddNote& note) {
    if (ticket::trim(note.text).empty()) throw invalid("the note is empty");
    workflow::add_note(transaction_, id(), note.text);
    did(Done::noted);
  }

  void operator()(const action::Block& block) {
    static_cast<void>(id());
    for (const std::string& typed : block.removed) block.is_lenient ? drop_dependency(typed) : unblock(typed);
    for (const std::string& typed : block.added) {
      const Id blocker = transaction_.resolve(typed);
      if (!block.is_lenient && blocker != id()) workflow::check_unfinished(transaction_, id());
      const bool is_new = workflow::add_blocker(project_, transaction_, id(), blocker);
      if (!is_new && !block.is_lenient) throw refused("ticket is already blocked by: " + blocker.text());
      const Done lenient = is_new ? Done::dependency_added : Done::dependency_exists;
      did(block.is_lenient ? lenient : Done::blocked, blocker.text());
    }
  }

  void operator()(const action::Link& link) {
    std::vector<std::string> typed{id().text()};
    typed.insert(typed.end(), link.others.begin(), link.others.end());
    const std::vector<Id> ids = transaction_.resolve_all(typed);
    const std::size_t added = workflow::link_all(transaction_, ids);
    for (const Id& one : ids) transaction_.mention(one);
    outcome_.effects.push_back(
        {added == 0 ? Done::links_exist : Done::linked, "", std::to_string(ids.size()), added});
  }

  void operator()(const action::Unlink& unlink) {
    if (const auto other = workflow::remove_link(transaction_, id(), unlink.other))
      return did(Done::unlinked, *other);
    outcome_.effects.push_back({Done::link_missing, id().text()});
  }

  void operator()(const action::Rename& rename) {
    const auto half =
        transaction_.read(rename.id).parsed ? transaction_.find(ticket::trim(reference_.id)) : std::nullopt;
    std::string old;
    if (half && workflow::are_halves(*half, transaction_.get(rename.id))) {
      old = half->id;
      const std::string base = team::last_shared_version(project_, *half, transaction_.get(rename.id));
      workflow::join_halves(project_, transaction_, Id(old), rename.id, base,
                            git::TextMerge(os::temporary_directory()));
    } else {
      old = workflow::rename(project_, transaction_, reference_.id, rename.id);
    }
    id_ = rename.id;
    did(Done::renamed, old);
  }

  void operator()(const action::Archive& archive) {
    const auto move = [&] { workflow::archive(transaction_, id()); };
    archive.is_rehearsal ? transaction_.rehearse(move) : move();
    did(archive.is_rehearsal ? Done::would_archive : Done::archived);
  }

  void operator()(const action::Delete& deletion) {
    workflow::delete_ticket(project_, transaction_, id(), deletion.referrers);
    did(Done::deleted);
  }

 private:
  void did(Done kind, std::string detail = {}) {
    transaction_.mention(id());
    outcome_.effects.push_back({kind, id().text(), std::move(detail)});
  }

  void change_status(Done kind, Stage stage, const std::function<void()>& change) {
    const Row before = transaction_.read(id()).row;
    change();
    if (const auto hold = stage == Stage::in_progress ? project_.first_hold(before) : std::nullopt)
      project_.notify({Notice::Kind::held, id().text(), {hold->text()}});
    const std::string word(transaction_.get(id()).brief().status);
    did(kind, word);
    outcome_.effects.back().is_idle = before.is_valid() && before.brief().status == word;
  }

  void unblock(const std::string& typed) {
    workflow::check_unfinished(transaction_, id());
    const auto blocker = workflow::remove_blocker(project_, transaction_, id(), typed);
    if (!blocker) throw refused(text_of("ticket is not blocked by: {}", ticket::trim(typed)));
    did(Done::unblocked, *blocker);
  }

  void drop_dependency(const std::string& typed) {
    if (const auto blocker = workflow::remove_blocker(project_, transaction_, id(), typed))
      return did(Done::dependency_removed, *blocker);
    if (!transaction_.match(typed, store::for_writing))
      outcome_.refusals.push_back({store::not_found(typed)});
    did(Done::dependency_missing);
  }

  Project& project_;
  Transaction& transaction_;
  const Reference& reference_;
  store::Purpose purpose_;
  std::optional<Id> id_;
  Outcome outcome_{&project_};
};

void take_steps(Transaction& transaction, std::span<const Step> steps, Outcome& outcome) {
  Project& project = *outcome.project;
  outcome = {&project};  // A transaction may be run twice.
  std::string first = steps.front().ticket.id;
  for (const Step& step : steps) {
    const bool is_first = &step == steps.data();
    Actor actor(project, transaction, step, is_first ? store::for_writing : store::for_writing_after(first));
    try {
      project.attempt(transaction, [&] { std::visit(actor, step.action); });
      const Outcome& own = actor.outcome();
      outcome.effects.insert(outcome.effects.end(), own.effects.begin(), own.effects.end());
      outcome.refusals.insert(outcome.refusals.end(), own.refusals.begin(), own.refusals.end());
    } catch (const Error& error) {
      outcome.refusals.push_back(actor.found() ? Refusal{error, actor.found()->text()}
                                               : Refusal{error, "", step.ticket.id});
    }
    if (is_first && actor.found()) first = actor.found()->text();
  }
}

void add_freed(Outcome& outcome) {
  const auto is_finish = [](const store::Affected& one) { return one.row.is_finished() && one.is_changed(); };
  if (std::none_of(outcome.tickets.begin(), outcome.tickets.end(), is_finish)) return;
  Project& project = *outcome.project;
  const auto ask = [&](const Snapshot& snapshot) {
    return workflow::freed_by(snapshot, project.policy(snapshot), outcome.tickets);
  };
  for (const auto& [id, rows] : project.store().query(store::Need::contents, ask)) {
    for (const Row& row : rows) outcome.freed[id].emplace_back(row);
  }
}

Outcome apply_in(Projects& projects, std::span<const Step> steps, Freed freed) {
  Project& project = *steps.front().ticket.project;
  const auto* create = std::get_if<action::Create>(&steps.front().action);
  const auto work = [&](Outcome& outcome) {
    const bool takes_turn = std::any_of(steps.begin(), steps.end(), starts_work);
    project.transact(takes_turn ? team::LockScope::all_if_possible : team::LockScope::this_directory,
                     [&](Transaction& transaction) { take_steps(transaction, steps, outcome); });
    if (create == nullptr || outcome.effects.empty()) return;
    remark_on_twins(project, project.affected().front().row, create->twins);
  };
  try {
    projects.ready_for_change(project);
    if (create == nullptr) project.check_directory();
    Outcome outcome = record(project, work);
    if (freed == Freed::wanted) add_freed(outcome);
    return outcome;
  } catch (const Error& error) {
    return {.project = &project, .refusals = {{error}}};
  }
}

Outcome apply_where_it_is(Projects& projects, Step step, Freed freed) {
  Project* shown = step.ticket.project;
  try {
    step.ticket = projects.file_to_change(step.ticket);
  } catch (const Error& error) {
    return {.project = shown, .refusals = {{error}}};
  }
  Outcome outcome = apply_in(projects, {&step, 1}, freed);
  if (outcome.project != shown && outcome.changes_something())
    outcome.notices.push_back({Notice::Kind::changed_elsewhere, step.ticket.id, {outcome.project->top()}});
  return outcome;
}

}  // namespace

Outcome record(Project& project, const std::function<void(Outcome&)>& work) {
  Outcome outcome{&project};
  const bool existed = project.store().exists();
  outcome.notices = project.record([&] {
    work(outcome);
    outcome.tickets = project.affected();
    if (outcome.changes_something()) project.remark_on_write(!existed);
  });
  return outcome;
}

std::vector<Outcome> apply(Projects& projects, std::span<const Step> steps, Freed freed) {
  std::vector<Outcome> outcomes;
  for (auto first = steps.begin(); first != steps.end();) {
    if (first->ticket.project->store().unmerged(first->ticket.id) != nullptr) {
      outcomes.push_back(apply_where_it_is(projects, *first++, freed));
      continue;
    }
    const auto end = std::find_if(
        first, steps.end(), [&](const Step& one) { return one.ticket.project != first->ticket.project; });
    outcomes.push_back(apply_in(projects, {first, end}, freed));
    first = end;
  }
  return outcomes;
}

void remark_on_twins(Project& project, const Row& row, action::Create::Twins twins) {
  constexpr std::size_t most_if_cheap = 2000;
  if (twins == action::Create::Twins::never || row.brief().title == workflow::untitled) return;
  const std::vector<Row> found = project.store().query(store::Need::names, [&](const Snapshot& snapshot) {
    const bool is_worth_it =
        twins == action::Create::Twins::always || snapshot.census().total() <= most_if_cheap;
    return is_worth_it ? workflow::twins_of(snapshot, row) : std::vector<Row>();
  });
  if (!found.empty())
    project.notify({Notice::Kind::twin, std::string(row.id), {std::string(found.front().id)}});
}

std::vector<Project*> by_urgency(Projects& projects, const Selection& selection,
                                 const workflow::Order& order) {
  if (!projects.are_several()) return {&projects.only()};
  const auto firsts = projects.ask([&](Project& project) {
    const auto id = workflow::Queue(project, selection.criteria_for(project), {}, order).peek();
    if (!id) return std::vector<Row>();
    return project.store().query(store::Need::names,
                                 [&](const Snapshot& snapshot) { return std::vector{snapshot.get(*id)}; });
  });
  std::vector<workflow::ProjectRows> parts;
  parts.reserve(firsts.size());
  for (const auto& [project, rows] : firsts) parts.push_back({project, &rows});
  std::vector<Project*> turns;
  for (const workflow::RowAt place : order_among(projects, parts, workflow::View::ready, order))
    turns.push_back(firsts[place.part].project);
  for (const auto& [project, rows] : firsts) {
    if (rows.empty()) turns.push_back(project);
  }
  return turns;
}

}  // namespace tk::app
