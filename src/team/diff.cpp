#include "tk/team/diff.hpp"

namespace tk::team {
namespace {

using ticket::Version;

// What is left out of `text` is the project's own commit, and its files are the project's.
git::Range range_for(GitProject& project, std::string_view text) {
  git::Range range = git::range_of(project.objects(), text, project.head());
  if (range.to || project.tree() == nullptr) return range;
  range.is_staged = project.tree()->commit().empty();
  if (!range.is_staged) range.to = project.tree()->commit();
  return range;
}

std::vector<TicketChange> changes_over(GitProject& project, const git::Range& range,
                                       const std::optional<std::string>& only) {
  const Touched touched(project.objects(), project.vocabulary(), git::changes_in(project.objects(), range));
  std::vector<std::string> ids = touched.ids();
  std::erase_if(ids, [&](const std::string& id) { return only && id != only; });
  std::vector<git::Blob> blobs;
  for (const std::string& id : ids) touched.add_blobs(id, blobs);
  project.objects().request(blobs);
  std::vector<TicketChange> changes;
  for (const std::string& id : ids) {
    const store::TicketFile after = range.to ? touched.read(id, 1) : project.store().read_file(Id(id));
    auto change = change_between(id, version_of(touched.read(id, 0), project.vocabulary()),
                                 version_of(after, project.vocabulary()));
    if (change) changes.push_back(std::move(*change));
  }
  return changes;
}

}  // namespace

std::optional<Version> version_of(const store::TicketFile& file, const ticket::Vocabulary& vocabulary) {
  if (file.fault && file.fault->kind() == Error::Kind::io) throw Error(*file.fault);
  if (!file.exists() || file.is_symlink) return std::nullopt;
  Version version = ticket::read_version(file.bytes, file.fault, vocabulary);
  if (file.row.is_archived()) version.mark_archived();
  return version;
}

std::optional<TicketChange> change_between(const std::string& id, const std::optional<Version>& before,
                                           const std::optional<Version>& after) {
  if (!before && !after) return std::nullopt;
  const Version none;
  TicketChange change{id, (after ? after : before)->title(), TicketChange::Event::changed,
                      ticket::differences(before ? *before : none, after ? *after : none)};
  if (!before) change.event = TicketChange::Event::created;
  if (!after) change.event = TicketChange::Event::deleted;
  return change.differences.empty() ? std::nullopt : std::optional(std::move(change));
}

std::vector<TicketChange> diff(GitProject& project, std::string_view range) {
  return changes_over(project, range_for(project, range), std::nullopt);
}

std::optional<Renaming> renaming_in(GitProject& project, const std::string& commit, const std::string& id) {
  using ticket::Part;
  const auto parent = project.objects().get(commit.empty() ? project.head() : commit + '^');
  if (!parent) return std::nullopt;
  const git::Range range = commit.empty() ? range_for(project, "") : git::Range{parent->hash, commit};
  const Touched touched(project.objects(), project.vocabulary(), git::changes_in(project.objects(), range));
  const auto after = [&](const std::string& name) {
    return range.to ? touched.read(name, 1) : project.store().read_file(Id(name));
  };
  const auto now = version_of(after(id), project.vocabulary());
  for (const std::string& old : now ? touched.ids() : std::vector<std::string>()) {
    if (!touched.has(old, 0) || touched.has(old, 1) || after(old).exists()) continue;
    const auto before = version_of(touched.read(old, 0), project.vocabulary());
    const auto shares = [&](const Part& part) {
      return before && before->value_of(part) == now->value_of(part);
    };
    const Part body{Part::Kind::body, "body"};
    if (!shares({Part::Kind::key, "created"}) ||
        !(shares({Part::Kind::key, "title"}) || (shares(body) && !now->value_of(body).text.empty())))
      continue;
    TicketChange change{id, now->title(), TicketChange::Event::changed, ticket::differences(*before, *now)};
    change.differences.insert(
        change.differences.begin(),
        {{Part::Kind::key, "id"}, {ticket::Value::Kind::text, old}, {ticket::Value::Kind::text, id}});
    return Renaming{old, parent->hash, std::move(change)};
  }
  return std::nullopt;
}

std::vector<TicketChange> uncommitted_changes(GitProject& project, const std::optional<std::string>& id) {
  return changes_over(project, range_for(project, ""), id);
}

}  // namespace tk::team
