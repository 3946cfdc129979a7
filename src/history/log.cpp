#include "tk/history/log.hpp"

#include "tk/history/appended_notes.hpp"
#include "tk/history/past.hpp"
#include "tk/os/format.hpp"
#include "tk/store/names.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::history {
namespace {

using ticket::Version;

class Logger {
 public:
  Logger(History& history, std::optional<std::string> id, const LogRequest& request)
      : history_(history),
        copies_(history.copies()),
        id_(std::move(id)),
        request_(request),
        wanted_(id_ ? Walk::Ids{*id_} : request.only) {}

  std::vector<LogEntry> run() && {
    std::vector<Step> uncommitted =
        request_.span ? std::vector<Step>() : history_.names_over(history_.range_for(""));
    if (wanted_) join_renamed(copies_, uncommitted);
    std::vector<LogEntry> entries =
        request_.authors.empty() ? uncommitted_entries(uncommitted) : std::vector<LogEntry>();
    count(entries.size());
    if (const auto head = history_.head(); head && count_ < request_.limit)
      walk(request_.span.value_or(CommitRange{*head}), uncommitted);
    const std::size_t most = request_.counts_commits ? SIZE_MAX : request_.limit;
    for (Told& told : told_) {
      const Commit& commit = *told.commit;
      for (TicketChange& change : told.changes) {
        if (entries.size() < most)
          entries.push_back({std::string(commit.hash), history_.author_of(commit), commit.time(),
                             commit.subject(), std::move(change), history_.graph().is_cut_off(commit)});
      }
    }
    entries.resize(std::min(entries.size(), most));
    return entries;
  }

 private:
  /// What a commit did, by ID, and then the tickets that it only names.
  struct Told {
    const Commit* commit;
    std::vector<TicketChange> changes{};
  };

  void count(std::size_t entries) {
    count_ += request_.counts_commits ? std::min<std::size_t>(entries, 1) : entries;
  }

  bool is_asked_for(const Commit& commit) {
    if (commit.time() < request_.since) return false;
    if (request_.authors.empty()) return true;
    std::string author;
    std::string part;
    ticket::fold_case(text_of("{}\n{}", commit.author(), history_.author_of(commit)), author);
    return std::any_of(request_.authors.begin(), request_.authors.end(), [&](const std::string& one) {
      ticket::fold_case(one, part);
      return ticket::contains(author, part);
    });
  }

  std::vector<LogEntry> uncommitted_entries(std::vector<Step> steps) {
    std::erase_if(steps, [&](const Step& step) { return wanted_ && !wanted_->contains(step.id()); });
    expect_files_of(steps);
    std::vector<LogEntry> entries;
    for (const Step& step : steps) {
      auto change = entry_for(step);
      if (!change) continue;
      const ticket::Time time =
          step.after
              ? std::chrono::floor<std::chrono::microseconds>(copies_.file(step.after).status.stamp.mtime)
              : workflow::now();
      if (time >= request_.since)
        entries.push_back({"", "", time, "Uncommitted changes", std::move(*change)});
    }
    std::stable_sort(entries.begin(), entries.end(),
                     [](const LogEntry& a, const LogEntry& b) { return a.time > b.time; });
    return entries;
  }

  void expect_files_of(const std::vector<Step>& steps) {
    std::vector<Copy> files;
    for (const Step& step : steps) {
      if (step.is_taken_cleanly()) continue;
      for (Copy& copy : step.copies()) files.push_back(std::move(copy));
    }
    copies_.expect_files(files);
  }

  void walk(const CommitRange& span, const std::vector<Step>& uncommitted) {
    ticket::Renames renames;
    for (const Step& step : uncommitted) {
      if (!step.former_id().empty()) renames.emplace(step.former_id(), step.id());
    }
    if (id_) names_ = names_in_messages(*id_);

    Walk walk(history_, span, wanted_ ? &*wanted_ : nullptr,
              wanted_ ? Walk::Renames::follow : Walk::Renames::ignore, renames);
    while (count_ < request_.limit) {
      std::vector<Visit> visits = walk.next();
      // Nothing is committed before it is written. It takes a whole batch, since one wrong clock must not end
      // the walk.
      const auto is_too_old = [&](const Visit& visit) {
        return visit.commit->committed_at() < request_.since;
      };
      const bool is_last = std::all_of(visits.begin(), visits.end(), is_too_old);
      std::erase_if(visits, [&](const Visit& visit) { return !is_asked_for(*visit.commit); });
      std::vector<Step> steps;
      for (const Visit& visit : visits) steps.insert(steps.end(), visit.steps.begin(), visit.steps.end());
      expect_files_of(steps);
      for (const Visit& visit : visits) {
        if (count_ < request_.limit) describe(visit);
      }
      if (is_last) return;
    }
  }

  std::optional<Version> version(const Copy& copy) {
    return version_of(copies_.file(copy), history_.store().vocabulary());
  }

  // What a merge is to be compared with: what its parents add up to.
  std::optional<Version> expected(const Step& step, const std::optional<Version>& after) {
    std::vector<Version> parents;
    for (const Copy& copy : step.before) {
      if (auto parent = version(copy)) parents.push_back(std::move(*parent));
    }
    if (parents.empty()) return std::nullopt;
    const auto base = step.base ? version(*step.base) : std::nullopt;
    if (parents.size() < step.before.size()) {
      // One side has added the ticket, or one has deleted it and the merge has chosen between them.
      const bool overrides_deletion = base && after;
      return overrides_deletion ? std::nullopt : std::optional(parents.front());
    }
    if (!after) return parents.front();
    return ticket::unspoilt_merge(parents, step.base ? std::optional(base.value_or(Version{})) : std::nullopt,
                                  *after);
  }

  std::optional<TicketChange> entry_for(const Step& step) {
    if (step.before.size() > 1) {
      if (step.is_taken_cleanly()) return std::nullopt;
      const auto after = version(step.after);
      return change_between(step.id(), expected(step, after), after);
    }
    const store::TicketFile before = copies_.file(step.before.front());
    const store::TicketFile after = copies_.file(step.after);
    const ticket::Vocabulary& vocabulary = history_.store().vocabulary();
    auto change = appended_[step.ticket].between(before, after);
    if (!change)
      change = change_between(step.id(), version_of(before, vocabulary), version_of(after, vocabulary));
    if (step.former_id().empty()) return change;

    // The record of a rename says nothing that the change of ID does not.
    if (!change)
      change = {step.id(), copies_.excerpt(step.after).identity.title, TicketChange::Event::changed, {}};
    std::erase_if(change->differences, [](const ticket::Difference& one) {
      return ticket::key_of(one.part.name) == ticket::Key::renamed_from;
    });
    constexpr auto text = ticket::Value::Kind::text;
    change->differences.insert(
        change->differences.begin(),
        {{ticket::Part::Kind::key, "id"}, {text, step.former_id()}, {text, step.id()}});
    return change;
  }

  void describe(const Visit& visit) {
    Told told{visit.commit};
    for (const Step& step : visit.steps) {
      if (auto change = entry_for(step)) {
        for (const ticket::Difference& difference : change->differences) explain(step.ticket, difference);
        told.changes.push_back(std::move(*change));
      }
      if (step.before.size() > 1) merges_[step.ticket].emplace_back(told_.size(), step.id());
    }
    for (const std::string& id : named_in(visit)) {
      const auto is_it = [&](const TicketChange& change) { return id_ || change.id == id; };
      if (std::none_of(told.changes.begin(), told.changes.end(), is_it))
        told.changes.push_back({id, "", TicketChange::Event::changed, {}});
    }
    count(told.changes.size());
    if (!visit.steps.empty() || !told.changes.empty()) told_.push_back(std::move(told));
  }

  // A side that changed a field and changed it back has done nothing, as a merge sees it. Its last change may
  // still be the newest one here, and then the merge that undid it must be told.
  void explain(const std::string& ticket, const ticket::Difference& difference) {
    const ticket::Part& part = difference.part;
    const bool is_list = !difference.from.items.empty() || !difference.to.items.empty();
    if (is_list || part.kind == ticket::Part::Kind::note || part.name == "id" ||
        ticket::includes(parts_told_[ticket], part))
      return;
    parts_told_[ticket].push_back(part);
    for (const auto& [place, id] : merges_[ticket]) {
      if (place == told_.size()) return;  // The change is that merge's own.
      Told& merge = told_[place];
      const auto merged = version(copy_in(history_.objects(), merge.commit->hash, id));
      if (!merged || merged->value_of(part) == difference.to) return;
      for (const std::string_view hash : merge.commit->parents) {
        const auto parent = version(copy_in(history_.objects(), hash, id));
        if (!parent || parent->value_of(part) != difference.to) continue;
        auto own = std::find_if(merge.changes.begin(), merge.changes.end(),
                                [&wanted = id](const TicketChange& one) { return one.id == wanted; });
        if (own == merge.changes.end())
          own = merge.changes.insert(own, {id, merged->title(), TicketChange::Event::changed, {}});
        return own->differences.push_back({part, difference.to, merged->value_of(part)});
      }
    }
  }

  std::vector<std::string> names_in_messages(const std::string& id) {
    return history_.store().query(store::Need::names, [&](const store::Snapshot& snapshot) {
      const auto row = snapshot.find_valid(id);
      return row ? store::Names(snapshot, {&*row, 1}).all() : std::vector{id};
    });
  }

  std::vector<std::string> named_in(const Visit& visit) {
    const std::string_view message = visit.commit->message();
    if (id_) {
      const auto is_named = [&](std::string_view name) {
        return ticket::names_ticket(message, name, ticket::Passage::message);
      };
      for (const auto& [earlier, later] : *visit.later_ids) {
        if (later == id_ && is_named(earlier)) return {earlier};
      }
      // At that commit the name may have been another ticket's.
      const auto is_ours = [&](const std::string& name) {
        const auto later = visit.later_ids->find(name);
        return is_named(name) && (later == visit.later_ids->end() || later->second.empty());
      };
      return std::any_of(names_.begin(), names_.end(), is_ours) ? std::vector{*id_}
                                                                : std::vector<std::string>();
    }
    return history_.store().query(store::Need::names, [&](const store::Snapshot& snapshot) {
      std::vector<std::string> ids;
      for (const std::string_view word : ticket::naming_words_in(message, ticket::Passage::message)) {
        // A ticket is named by its short or former ID, but not by a word in another letter case.
        const auto row = snapshot.find(word);
        if (wanted_ && row && !wanted_->contains(row->id)) continue;
        if (row && (row->id == word || !ticket::same_but_for_case(row->id, word))) ids.emplace_back(row->id);
      }
      return ids;
    });
  }

  History& history_;
  Copies& copies_;
  std::optional<std::string> id_;
  const LogRequest& request_;
  std::optional<Walk::Ids> wanted_;
  std::vector<std::string> names_;

  std::size_t count_ = 0;
  std::vector<Told> told_;
  std::map<std::string, AppendedNotes> appended_;
  /// By ticket: the parts whose newest change has been told, and the merges so far, as places in `told_` with
  /// the ticket's ID there.
  std::map<std::string, std::vector<ticket::Part>> parts_told_;
  std::map<std::string, std::vector<std::pair<std::size_t, std::string>>> merges_;
};

}  // namespace

std::vector<LogEntry> log(History& history, const LogRequest& request) {
  if (!request.typed) return Logger(history, std::nullopt, request).run();
  const std::string& typed = *request.typed;
  const auto whole = ticket::Id::parse(store::usable_argument(typed).value_or(""));
  if (!whole) throw store::not_found(typed);
  if (const auto present = history.store().match(typed))
    return request.only && !request.only->contains(present->text())
               ? std::vector<LogEntry>()
               : Logger(history, present->text(), request).run();
  const ticket::Renames later = ids_today(history, {whole->text()}, SIZE_MAX);
  const std::string id = later.empty() ? whole->text() : later.begin()->second;
  // Any word may stand in a message. Only a file proves that it was a ticket.
  const std::vector<LogEntry> all =
      Logger(history, id,
             {.span = request.span ? std::optional(CommitRange{request.span->tip}) : std::nullopt})
          .run();
  if (std::all_of(all.begin(), all.end(),
                  [](const LogEntry& entry) { return entry.change.differences.empty(); }))
    throw history.store().unknown(typed);
  return request.only && !request.only->contains(id) ? std::vector<LogEntry>()
                                                     : Logger(history, id, request).run();
}

}  // namespace tk::history
