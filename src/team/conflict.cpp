#include "tk/team/conflict.hpp"

#include "tk/history/past.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/text/encoding.hpp"

namespace tk::team {
namespace {

using history::Copy;
using history::History;
using ticket::Side;
using UnmergedFiles = std::map<std::string, git::Unmerged>;
using Files = std::map<std::string, Copy>;

bool has_markers(std::string_view bytes) {
  std::string storage;
  return ticket::find_conflict(ticket::decode_lazily(bytes, storage)).has_value();
}

std::set<std::string> marked_in(const Snapshot& snapshot) {
  std::set<std::string> ids;
  const std::vector<Row> rows = snapshot.select({.scope = store::Scope::all});
  for (const Row& row :
       snapshot.where(rows, [](const Row&, std::string_view bytes) { return has_markers(bytes); }))
    ids.emplace(row.id);
  for (const store::Problem& problem : snapshot.problems(store::Scope::all)) {
    // One that could not be read may have markers too.
    if (problem.error.kind() == Error::Kind::conflict || problem.error.kind() == Error::Kind::io)
      ids.insert(problem.id);
  }
  return ids;
}

// By ID, each side's files among those that either has changed.
ticket::Versions<Files> files_of(History& history, const history::MergeSides& sides) {
  const auto& [base, ours, theirs] = sides.commits;
  const auto steps = history.tickets_over_each({{base, ours}, {base, theirs}});
  Files before;
  for (const std::vector<history::Step>& some : steps) {
    for (const history::Step& step : some) before.emplace(step.before.front().id, step.before.front());
  }
  before.erase("");
  const auto after = [&](const std::vector<history::Step>& some) {
    Files files = before;
    for (const history::Step& step : some) files.erase(step.before.front().id);
    for (const history::Step& step : some) files[step.after.id] = step.after;
    files.erase("");
    return files;
  };
  return {before, after(steps[0]), after(steps[1])};
}

// Whether the index is what a merge of these files would leave. Where git had to merge a file before it could
// put it in conflict, as when each side moved it, only the name is left to go by.
bool explains(const ticket::Versions<Files>& files, const git::Checkout& checkout,
              const UnmergedFiles& unmerged) {
  std::set<std::pair<const Files*, std::string_view>> blobs;
  for (const Files* side : {&files.base, &files.ours, &files.theirs}) {
    for (const auto& [id, copy] : *side) blobs.emplace(side, copy.blob);
  }
  return std::all_of(unmerged.begin(), unmerged.end(), [&](const auto& entry) {
    const git::Unmerged& stages = entry.second;
    const Copy place = history::copy_at(checkout, entry.first);
    const auto agrees = [&](const Files& side, const std::string& blob) {
      const auto own = side.find(place.id);
      if (blob.empty())
        return stages.base.empty() || own == side.end() || own->second.archived != place.archived;
      if (stages.base.empty()) return own != side.end();
      return blobs.contains({&side, blob});
    };
    return agrees(files.base, stages.base) && agrees(files.ours, stages.ours) &&
           agrees(files.theirs, stages.theirs);
  });
}

// Another commit may have the same conflicts as the one that is being picked, and older versions of its other
// files.
bool are_staged(git::Objects& objects, const ticket::Versions<Files>& files) {
  // Git may have merged our change to a file that they are rid of into any new one of theirs.
  const auto may_have_moved = [&](const auto& one) {
    return !files.theirs.contains(one.first) && files.ours.contains(one.first) &&
           files.ours.at(one.first) != one.second;
  };
  if (std::any_of(files.base.begin(), files.base.end(), may_have_moved)) return true;

  return std::all_of(files.theirs.begin(), files.theirs.end(), [&](const auto& one) {
    if (files.base.contains(one.first) || files.ours.contains(one.first)) return true;
    const Copy staged = history::copy_in(objects, ":0", one.first);
    return !staged || staged == one.second;
  });
}

// The versions under one path. Where they are not all of one `id:`, git has moved some there from under their
// own.
TicketCopies copies_in_index(History& history, const std::string& path, const git::Unmerged& stages) {
  const auto at = [&](const std::string& blob) {
    return blob.empty() ? Copy{} : history::copy_at(history.checkout(), path, blob);
  };
  TicketCopies copies{at(stages.base), at(stages.ours), at(stages.theirs)};
  std::map<Copy*, std::string> written;
  std::set<std::string> distinct;
  for (Copy* copy : {&copies.base, &copies.ours, &copies.theirs}) {
    if (*copy) distinct.insert(written[copy] = history.copies().excerpt(*copy).identity.written_id);
  }
  for (const auto& [copy, id] : written) {
    if (distinct.size() > 1 && ticket::is_usable_id(id) && !ticket::is_slug_of(copy->id, id)) copy->id = id;
  }
  return copies;
}

// For when the commits are not known. A side that seems to have deleted a ticket may have moved or renamed
// it, and then its file is staged in the new place.
ticket::Versions<Files> files_in_index(GitProject& project, const UnmergedFiles& unmerged) {
  History& history = project.history();
  ticket::Versions<Files> files;
  for (const auto& [path, stages] : unmerged) {
    const auto [base, ours, theirs] = copies_in_index(history, path, stages);
    for (const auto& [all, copy] :
         {std::pair{&files.base, &base}, {&files.ours, &ours}, {&files.theirs, &theirs}}) {
      if (*copy) all->emplace(copy->id, *copy);
    }
  }
  for (const auto& [id, base] : files.base) {
    std::vector<std::string> names{id};
    for (const Row& row : project.store().query(Need::names, [&former = id](const Snapshot& all) {
           return all.renamed_from(former, store::Scope::all);
         }))
      names.emplace_back(row.id);
    for (const std::string& name : names) {
      const Copy staged = history::copy_in(history.objects(), ":0", name);
      if (!staged) continue;
      const bool is_ours = history::copy_in(history.objects(), "HEAD", name).blob == staged.blob;
      (is_ours ? files.ours : files.theirs).emplace(name, staged);
    }
  }
  return files;
}

ticket::Renames renames_between(history::Copies& copies, const Files& before, const Files& after) {
  std::map<std::string, history::Step> by_id;
  for (const auto& [id, copy] : after) by_id[id] = {copy, {Copy{}}};
  for (const auto& [id, copy] : before) by_id[id].before = {copy};
  std::vector<history::Step> steps;
  steps.reserve(by_id.size());
  for (const auto& [id, step] : by_id) steps.push_back(step);
  join_renamed(copies, steps);
  return renames_among(steps);
}

std::vector<TicketCopies> tickets_among(ticket::Versions<Files> files,
                                        const ticket::Versions<ticket::Renames>& renames) {
  const auto take = [](Files& from, const std::string& id) {
    auto found = from.extract(id);
    return found ? found.mapped() : Copy{};
  };
  std::map<std::string, TicketCopies> old;
  // The renamed first, since the ID that one has taken may be the old one of another.
  for (const auto& [old_id, id] : renames.ours) old[old_id].ours = take(files.ours, id);
  for (const auto& [old_id, id] : renames.theirs) old[old_id].theirs = take(files.theirs, id);
  std::vector<TicketCopies> tickets;
  for (const auto& [id, base] : files.base)
    tickets.push_back({base, old[id].ours ? old[id].ours : take(files.ours, id),
                       old[id].theirs ? old[id].theirs : take(files.theirs, id)});
  for (const auto& [id, ours] : files.ours) tickets.push_back({{}, ours, take(files.theirs, id)});
  for (const auto& [id, theirs] : files.theirs) tickets.push_back({{}, {}, theirs});
  return tickets;
}

// A conflict has all the files and tickets that share an ID, or a base that git has put under another ID.
// Those are the keys here, and no ID has a slash.
std::vector<Conflict> gathered(const git::Checkout& checkout, const UnmergedFiles& unmerged,
                               const std::vector<TicketCopies>& tickets) {
  struct Member {
    const UnmergedFiles::value_type* file;
    const TicketCopies* ticket;
    std::vector<std::string> ids;
    std::string base;
    bool is_taken = false;
  };
  std::vector<Member> members;
  for (const auto& file : unmerged)
    members.push_back({&file, nullptr, {history::copy_at(checkout, file.first).id}, file.second.base});
  for (const TicketCopies& one : tickets)
    members.push_back({nullptr, &one, {one.base.id, one.ours.id, one.theirs.id}, one.base.blob});
  // A base ties a file to a ticket, but not two of a kind to each other.
  const auto base_key = [](const Member& one, bool of_file) {
    return (of_file ? "/file/" : "/ticket/") + one.base;
  };
  std::multimap<std::string, Member*> by_key;
  for (Member& one : members) {
    std::erase(one.ids, "");
    for (const std::string& id : one.ids) by_key.emplace(id, &one);
    if (!one.base.empty()) by_key.emplace(base_key(one, one.file != nullptr), &one);
  }

  std::vector<Conflict> conflicts;
  for (Member& first : std::span(members).first(unmerged.size())) {
    if (first.is_taken) continue;
    Conflict& conflict = conflicts.emplace_back();
    std::set<const TicketCopies*> own;
    for (std::vector<Member*> reached{&first}; !reached.empty();) {
      Member& one = *reached.back();
      reached.pop_back();
      if (std::exchange(one.is_taken, true)) continue;
      conflict.ids.insert(one.ids.begin(), one.ids.end());
      if (one.file != nullptr) conflict.unmerged.insert(*one.file);
      if (one.ticket != nullptr) own.insert(one.ticket);
      std::vector<std::string> keys = one.ids;
      keys.push_back(base_key(one, one.file == nullptr));
      for (const std::string& key : keys) {
        for (auto found = by_key.extract(key); found; found = by_key.extract(key))
          reached.push_back(found.mapped());
      }
    }
    for (const TicketCopies* one : own) conflict.tickets.push_back(*one);
  }
  return conflicts;
}

// Since version 2.34, git keeps what it wrote in a tree of this name. Otherwise a file with one stage is that
// stage, which git may have merged before it put it there.
void add_files_as_written(History& history, std::vector<Conflict>& conflicts) {
  git::Objects& objects = history.objects();
  const auto top = objects.get("AUTO_MERGE^{tree}");
  const auto tree = top ? git::Tree::of_tree(objects, *top) : std::make_shared<git::Tree>(objects);
  std::vector<std::pair<Conflict*, git::Blob>> wanted;
  std::vector<git::Blob> blobs;
  for (Conflict& conflict : conflicts) {
    for (const std::string& id : conflict.ids) {
      for (const bool archived : {false, true}) {
        const std::string path = history::path_in(history.checkout(), id, archived);
        const auto found = tree->find(path);
        const git::Unmerged stages =
            conflict.unmerged.contains(path) ? conflict.unmerged.at(path) : git::Unmerged{};
        const bool has_one_side = stages.ours.empty() != stages.theirs.empty();
        if (!found && !has_one_side) continue;
        blobs.push_back({found ? found->entry.hash : stages.ours + stages.theirs, path});
        wanted.emplace_back(&conflict, blobs.back());
      }
    }
  }
  objects.request(blobs);
  for (const auto& [conflict, blob] : wanted) conflict->as_written[blob.path] = objects.read(blob);
}

std::vector<Conflict> unmerged_conflicts(GitProject& project) {
  History& history = project.history();
  const git::Checkout& checkout = history.checkout();
  UnmergedFiles unmerged = git::unmerged_files(checkout);
  std::erase_if(unmerged,
                [&](const auto& entry) { return history::copy_at(checkout, entry.first).id.empty(); });
  if (unmerged.empty()) return {};

  std::vector<std::string> ids;
  for (const auto& [path, stages] : unmerged) ids.push_back(history::copy_at(checkout, path).id);
  ticket::Versions<Files> files;
  const auto sides = find_merge_sides(history, ids, [&](const history::MergeSides& candidate) {
    if (candidate.commits.base.empty()) return false;
    files = files_of(history, candidate);
    return explains(files, checkout, unmerged) &&
           (!candidate.is_guess || are_staged(history.objects(), files));
  });
  if (!sides) files = files_in_index(project, unmerged);
  const auto renames_of = [&](Side side) {
    return sides ? renames_on(history, *sides, side)
                 : renames_between(history.copies(), files.base, version_on(side, files));
  };
  const auto renames = std::make_shared<ticket::Versions<ticket::Renames>>(
      ticket::Versions<ticket::Renames>{{}, renames_of(Side::ours), renames_of(Side::theirs)});
  // After criss-cross merges the base is one that git made up, and the sides are still worth knowing.
  const auto loose_sides =
      sides ? sides : find_merge_sides(history, ids, [&](const history::MergeSides& candidate) {
        return std::all_of(files.theirs.begin(), files.theirs.end(), [&](const auto& one) {
          return history::copy_in(history.objects(), candidate.commits.theirs, one.first).blob ==
                 one.second.blob;
        });
      });

  const std::vector<TicketCopies> tickets = tickets_among(files, *renames);
  const auto merged = loose_sides ? std::make_shared<MergedSides>(*loose_sides, tickets) : nullptr;
  std::vector<Conflict> conflicts = gathered(checkout, unmerged, tickets);
  for (Conflict& conflict : conflicts) {
    conflict.sides = merged;
    conflict.renames = renames;
  }
  add_files_as_written(history, conflicts);
  return conflicts;
}

// The versions behind markers that were committed are those of the merge that brought them, if a merge did.
void trace_markers(History& history, const std::string& id, Conflict& conflict) {
  const auto head = history.head();
  const Copy committed = head ? history::copy_in(history.objects(), *head, id) : Copy{};
  const auto is_marked = [&](const Copy& copy) { return has_markers(history.copies().file(copy).bytes); };
  if (!is_marked(committed)) return;

  const history::Walk::Ids ids{id};
  history::Walk walk(history, {*head}, &ids, history::Walk::Renames::follow);
  for (std::vector<history::Visit> visits; !(visits = walk.next()).empty();) {
    for (const history::Visit& visit : visits) {
      const history::Step* step = visit.steps.empty() ? nullptr : &visit.steps.front();
      if (step == nullptr || !is_marked(step->after) ||
          std::any_of(step->before.begin(), step->before.end(), is_marked))
        continue;
      if (!step->base || !step->before[0] || !step->before[1]) return;
      const auto here = [&](const Copy& copy) {
        return copy ? Copy{id, copy.blob, committed.archived} : copy;
      };
      conflict.tickets = {{here(*step->base), here(step->before[0]), here(step->before[1])}};
      conflict.as_written[history::path_in(history.checkout(), id, committed.archived)] =
          history.copies().file(step->after).bytes;
      std::vector<std::string> parents;
      for (const std::string_view parent : visit.commit->parents) parents.emplace_back(parent);
      conflict.sides = std::make_shared<MergedSides>(
          history::MergeSides{{"", parents[0], parents[1]}, parents[0]}, conflict.tickets);
      return;
    }
  }
}

}  // namespace

MergedSides::MergedSides(history::MergeSides sides, const std::vector<TicketCopies>& tickets)
    : sides_(std::move(sides)) {
  for (const TicketCopies& one : tickets) {
    if (!one.ours || !one.theirs) continue;
    ids_[Side::ours].insert(one.ours.id);
    ids_[Side::theirs].insert(one.theirs.id);
  }
}

std::vector<ticket::Stage> MergedSides::stages_entered(History& history, Side side, const std::string& id) {
  if (!stages_.contains(side)) stages_[side] = history::stages_entered(history, sides_, side, ids_[side]);
  return stages_[side][id];
}

std::string last_shared_version(GitProject& project, const Row& one, const Row& other) {
  const std::vector<std::string> names = one.summary().former_ids;
  const auto last = std::find_if(names.rbegin(), names.rend(), [&](const std::string& id) {
    return other.refers_to(store::Relation::former_id, id);
  });
  const auto head = last != names.rend() && project.checkout() ? project.history().head() : std::nullopt;
  if (!head) return {};
  History& history = project.history();
  std::vector<const history::Commit*> renames;
  for (const auto& [commit, step] : events_under(history, {*head}, {*last})) {
    if (step.former_id() == *last && commit->parent_count() == 1) renames.push_back(commit);
  }
  const history::Commit* fork =
      renames.size() == 2 ? history.graph().merge_base(*renames[0], std::array{renames[1]}) : nullptr;
  if (fork == nullptr) return {};
  const store::TicketFile file =
      history.copies().file(history::copy_in(history.objects(), fork->hash, *last));
  return file.parsed ? file.bytes : "";
}

std::vector<Conflict> find_conflicts(GitProject& project) {
  project.store().prepare(Need::certainty);
  std::set<std::string> marked = project.store().query(Need::names, marked_in);
  std::vector<Conflict> conflicts =
      project.checkout() ? unmerged_conflicts(project) : std::vector<Conflict>();
  for (const Conflict& conflict : conflicts) {
    for (const std::string& id : conflict.ids) marked.erase(id);
  }
  for (const std::string& id : marked) {
    Conflict& conflict = conflicts.emplace_back(Conflict{{id}});
    if (project.checkout()) trace_markers(project.history(), id, conflict);
  }
  return conflicts;
}

}  // namespace tk::team
