#include "tk/team/everywhere.hpp"

#include <deque>

#include "tk/history/past.hpp"
#include "tk/team/trial_merge.hpp"
#include "tk/ticket/text/sequence.hpp"

namespace tk::team {
namespace {

using history::Step;
using ticket::Identity;
using ticket::Stage;

/// A ticket that some place has touched.
struct Touched {
  Identity identity;
  Placed here;
  /// With the default branch merged, and with all the places so far.
  Placed settled = here;
  Placed merged = here;
  /// What the first place to change it began from.
  Placed origin{};
  bool is_invalid_here = false;
  os::Instant changed{};
  store::UnmergedWork work{.id_here = here.id};
};

bool are_one_ticket(const Identity& one, const Identity& other) {
  const bool is_plain = one.name == other.name && one.former_ids.empty() && other.former_ids.empty();
  return is_plain || kinship(one, other) <= ticket::Kinship::renamed;
}

class PlaceMerger {
 public:
  PlaceMerger(history::History& history, const Places& places)
      : history_(history), places_(places), vocabulary_(history.store().vocabulary()) {}

  std::vector<history::TicketChange> merge(const Place& place) {
    const bool has_one_base = place.fork.bases == place.fork.bases_in_turn;
    std::vector<history::TicketChange> changes;
    for (const Step& step : renames_first(place.steps)) {
      if (!is_readable(place, step)) continue;
      if (auto change = note_what_it_brings(place, step)) changes.push_back(std::move(*change));
      if (step.after && has_one_base) take(place, step);
    }
    for (const Step& step : has_one_base ? std::vector<Step>() : renames_first(place.steps_in_turn)) {
      if (step.after && file(step.after).parsed) take(place, step);
    }
    std::sort(changes.begin(), changes.end(), [](const auto& a, const auto& b) { return a.id < b.id; });
    return changes;
  }

  Overlay overlay() && {
    Overlay overlay;
    std::erase_if(tickets_, [](const Touched& one) {
      return one.work.places.empty() || !one.merged || one.is_invalid_here;
    });
    for (Touched& one : tickets_) {
      settle_conflicts(one);
      if (one.here) overlay.replaced.insert(one.here.id);
    }
    // Of two that want one name, it stays with the one that has it here.
    std::stable_partition(tickets_.begin(), tickets_.end(),
                          [](const Touched& one) { return one.merged.id == one.here.id; });
    for (Touched& one : tickets_) {
      const auto is_taken = [&] {
        return overlay.files.contains(one.merged.id) ||
               (!overlay.replaced.contains(one.merged.id) && own_file(one.merged.id).exists());
      };
      if (is_taken()) {
        ticket::add_once(one.work.conflicts, std::string("id"));
        if (one.here) restore_fields(one.merged, one.here, {"id"});
      }
      if (is_taken()) {
        history_.observer().warn(
            refused("another ticket has that ID")
                .during(text_of("passing over {} in {}", one.merged.id, one.work.places.front())));
        continue;
      }
      if (stage_of(one.here) == Stage::closed || stage_of(one.merged) != Stage::closed)
        one.work.finished_in.clear();
      overlay.files.emplace(one.merged.id, Overlay::File{std::move(one.merged.bytes), one.merged.archived,
                                                         one.changed, std::move(one.work)});
    }
    return overlay;
  }

 private:
  // A new ticket may have an ID that a rename has freed.
  static std::vector<Step> renames_first(std::vector<Step> steps) {
    std::stable_partition(steps.begin(), steps.end(),
                          [](const Step& step) { return static_cast<bool>(step.before.front()); });
    return steps;
  }

  const store::TicketFile& file(const history::Copy& copy) {
    const auto [known, is_new] = files_.try_emplace(text_of("{} {} {}", copy.blob, copy.id, copy.archived));
    if (is_new) known->second = history_.copies().file(copy);
    return known->second;
  }

  store::TicketFile own_file(const std::string& id) {
    store::TicketFile own = snapshot_.read(ticket::Id(id));
    return own.exists() && snapshot_.find_by_name(id).value_or(store::Row{}).id == id ? own
                                                                                      : store::TicketFile{};
  }

  bool is_readable(const Place& place, const Step& step) {
    if (!step.after || file(step.after).parsed) return true;
    if (const std::optional<Error>& fault = file(step.after).fault)
      history_.observer().warn(Error(fault->kind(), fault->cause())
                                   .during(text_of("passing over {} in {}", step.id(), place.name)));
    return false;
  }

  [[nodiscard]] std::optional<ticket::Version> version_of(const Placed& one) const {
    if (!one) return std::nullopt;
    ticket::Version version = ticket::read_version(one.bytes, std::nullopt, vocabulary_);
    if (one.archived) version.mark_archived();
    return version;
  }

  [[nodiscard]] std::optional<Stage> stage_in(const std::optional<ticket::Version>& version) const {
    const auto status = version
                            ? vocabulary_.find(version->value_of({ticket::Part::Kind::key, "status"}).text)
                            : std::nullopt;
    return status ? std::optional(status->stage) : std::nullopt;
  }

  [[nodiscard]] std::optional<Stage> stage_of(const Placed& one) const { return stage_in(version_of(one)); }

  Touched& add(const Identity& identity, store::TicketFile own) {
    const bool is_invalid = own.fault.has_value();

    Touched& added = tickets_.emplace_back(Touched{
        own.exists() ? ticket::identity_of(own.bytes, own.row.id) : identity, Placed::of(std::move(own))});
    added.is_invalid_here = is_invalid;

    if (added.here) by_own_id_.emplace(added.here.id, &added);
    by_name_.emplace(added.identity.name, &added);
    return added;
  }

  // Ours that may be the same: by an ID that either has had, and last by a rename that left no record.
  Touched* find_here(const Identity& identity, const std::vector<std::string>& names, bool is_new,
                     const std::function<bool(const Touched&)>& is_it) {
    const auto among = [&](const std::vector<store::Row>& rows) -> Touched* {
      for (const store::Row& row : rows) {
        const auto known = by_own_id_.find(row.id);
        Touched& one =
            known != by_own_id_.end() ? *known->second : add(identity, snapshot_.read(ticket::Id(row.id)));
        if (is_it(one)) return &one;
      }
      return nullptr;
    };
    for (const std::string& name : names) {
      const auto row = snapshot_.find_by_name(name);
      if (Touched* found = row ? among({*row}) : nullptr) return found;
      if (Touched* found =
              among(snapshot_.renamed_from(name, is_new ? store::Scope::live : store::Scope::all)))
        return found;
    }
    std::vector<store::Row> namesakes = is_new ? std::vector<store::Row>() : snapshot_.select({});
    std::erase_if(namesakes, [&](const store::Row& row) { return row.brief().title != identity.title; });
    return namesakes.size() == 1 ? among(namesakes) : nullptr;
  }

  Touched& ticket_of(const Step& step) {
    const bool is_new = !step.before.front();
    const history::Copy& copy = is_new ? step.after : step.before.front();
    const Identity identity = history_.copies().excerpt(copy).identity;
    const auto is_it = [&](const Touched& one) {
      if (!is_new) return are_one_ticket(one.identity, identity);
      return (one.merged ? one.merged.id : one.identity.name) == copy.id ||
             (are_one_ticket(one.identity, identity) && one.identity.title == identity.title);
    };
    std::vector<std::string> names{copy.id};
    names.insert(names.end(), identity.former_ids.begin(), identity.former_ids.end());
    for (const std::string& name : names) {
      for (auto [one, end] = by_name_.equal_range(name); one != end; ++one) {
        if (is_it(*one->second)) return *one->second;
      }
    }
    Touched* own = find_here(identity, names, is_new, is_it);
    return own != nullptr ? *own : add(identity, {});
  }

  Trial trial_of(const Place& place, const Step& step, const Placed& ours, ticket::Side favoured) {
    const Placed theirs = Placed::of(file(step.after));
    if (!ours)
      return {theirs, step.before.front() ? std::vector<std::string>{"deleted"} : std::vector<std::string>()};
    ticket::MergeRules rules{vocabulary_};
    rules.stages_entered = [&](ticket::Side side) {
      if (side == ticket::Side::ours) return places_.stages_entered_here(place, ours.id);
      if (place.fork.commits.empty()) return std::vector<Stage>();
      return stages_entered(history_, {.tip = place.tip, .only = &place.fork.commits},
                            {theirs.id})[theirs.id];
    };
    return try_merge({Placed::of(file(step.before.front())), ours, theirs}, std::move(rules), favoured);
  }

  // Each place is judged alone, so that two which have done the same are both named.
  std::optional<history::TicketChange> note_what_it_brings(const Place& place, const Step& step) {
    Touched& one = ticket_of(step);
    const Placed alone =
        step.after ? trial_of(place, step, one.settled, ticket::Side::theirs).result : Placed{};
    if (alone == one.settled && (step.after || !one.merged)) return std::nullopt;
    const auto before = version_of(step.after || one.settled ? one.settled : one.merged);
    const auto after = version_of(alone);
    auto change = history::change_between(alone ? alone.id : one.merged.id, before, after);
    const bool is_renamed = alone && one.settled && alone.id != one.settled.id;
    if (!change && is_renamed) change = {alone.id, after->title(), history::TicketChange::Event::changed, {}};
    if (!change) return std::nullopt;
    if (is_renamed) change->renamed_from = one.settled.id;

    ticket::add_once(one.work.places, place.name);
    if (!alone) ticket::add_once(one.work.deleted_in, place.name);
    if (alone && one.work.worktree.empty()) one.work.worktree = place.path;
    if (const auto stage = stage_in(after); stage != stage_in(before)) {
      one.work.is_taken = one.work.is_taken || stage == Stage::in_progress || stage == Stage::closed;
      if (stage == Stage::closed) ticket::add_once(one.work.finished_in, place.name);
    }
    one.changed = std::max<os::Instant>(one.changed, place.time);
    return change;
  }

  void take(const Place& place, const Step& step) {
    Touched& one = ticket_of(step);
    if (!one.origin) one.origin = Placed::of(file(step.before.front() ? step.before.front() : step.after));
    Trial trial = trial_of(place, step, one.merged, ticket::Side::ours);
    for (std::string& field : trial.conflicts) ticket::add_once(one.work.conflicts, std::move(field));
    if (trial.result.id != one.merged.id) by_name_.emplace(trial.result.id, &one);
    if (one.merged && trial.result.id != one.merged.id)
      one.identity = ticket::identity_of(trial.result.bytes, trial.result.id);
    one.merged = std::move(trial.result);
    if (place.is_default) one.settled = one.merged;
  }

  // So that it does not matter which of the places came first.
  static void settle_conflicts(Touched& one) {
    std::vector<std::string> fields = one.work.conflicts;
    std::erase(fields, "deleted");
    const Placed& earlier = one.here ? one.here : one.origin;
    try {
      if (!fields.empty()) restore_fields(one.merged, earlier, fields);
    } catch (const Error&) {
      one.merged = earlier;
    }
    std::sort(one.work.conflicts.begin(), one.work.conflicts.end());
    std::sort(one.work.places.begin(), one.work.places.end());
  }

  history::History& history_;
  const Places& places_;
  const ticket::Vocabulary& vocabulary_;
  const store::Snapshot& snapshot_ = history_.store().prepare(store::Need::contents);
  std::deque<Touched> tickets_;
  std::multimap<std::string, Touched*> by_name_;
  std::map<std::string, Touched*, std::less<>> by_own_id_;
  std::map<std::string, store::TicketFile> files_;
};

}  // namespace

Everywhere merge_everywhere(history::History& history) {
  Everywhere everywhere{Places(history, Places::Work::all)};
  std::vector<history::Copy> files;
  for (const Place& place : everywhere.places.all()) {
    for (const Step& step : place.steps) files.insert(files.end(), {step.before.front(), step.after});
  }
  everywhere.changes.resize(everywhere.places.all().size());
  if (files.empty()) return everywhere;
  history.copies().expect_files(files);
  PlaceMerger merger(history, everywhere.places);
  for (std::size_t at = 0; at < everywhere.changes.size(); ++at)
    everywhere.changes[at] = merger.merge(everywhere.places.all()[at]);
  Overlay overlay = std::move(merger).overlay();
  if (!overlay.files.empty()) everywhere.overlay = std::make_shared<Overlay>(std::move(overlay));
  return everywhere;
}

}  // namespace tk::team
