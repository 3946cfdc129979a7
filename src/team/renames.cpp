#include "tk/team/renames.hpp"

#include "tk/team/touched.hpp"

namespace tk::team {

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

}  // namespace tk::team
