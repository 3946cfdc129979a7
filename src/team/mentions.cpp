#include "tk/team/mentions.hpp"

#include <algorithm>

#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/workflow/reading/mentions.hpp"

namespace tk::team {
namespace {

using Kind = Mention::Kind;

void add_lines(git::Grep& grep, const git::Checkout& checkout, const store::Names& names,
               std::vector<Mention>& mentions) {
  while (auto line = grep.next()) {
    if (!history::is_ticket_path(checkout, line->path) &&
        !names.in(line->text, ticket::Passage::other).empty())
      mentions.push_back({Kind::file, std::move(line->path), std::move(line->text), line->number});
  }
}

void add_branches(git::Git& refs, const store::Names& names, std::vector<Mention>& mentions) {
  while (const auto name = refs.take_until('\0')) {
    const std::string subject = refs.take_until('\n').value_or("");
    if (std::any_of(names.all().begin(), names.all().end(),
                    [&](const std::string& id) { return ticket::branch_names_ticket(*name, id); }))
      mentions.push_back({Kind::branch, *name, ticket::to_utf8(subject)});
  }
  refs.succeed();
}

}  // namespace

std::vector<Mention> mentions_of(GitProject& project, const Row& row) {
  const store::Names names = project.store().query(Need::contents, [&](const Snapshot& snapshot) {
    return store::Names(snapshot, {&row, 1});
  });
  std::vector<Mention> mentions;
  const auto add_tickets = [&] {
    const auto ask = [&](const Snapshot& snapshot) {
      return workflow::mentions_in_prose(snapshot, row, names, store::Scope::all);
    };
    for (const auto& [other, line] : project.store().query(Need::names, ask))
      mentions.push_back({Kind::ticket, std::string(other.id), line});
  };
  const auto checkout = project.checkout();
  if (!checkout) {
    project.notify({Notice::Kind::no_repository});
    add_tickets();
    return mentions;
  }
  git::Grep grep = project.grep(names.all());
  git::Git refs(*checkout,
                {"for-each-ref", "--format=%(refname:lstrip=2)%00%(subject)", "refs/heads", "refs/remotes"});
  for (const auto& [id, commits] : project.past().commits_naming(names)) {
    for (const workflow::NamingCommit& commit : commits)
      mentions.push_back({Kind::commit, commit.hash, commit.subject});
  }
  add_tickets();
  add_branches(refs, names, mentions);
  add_lines(grep, *checkout, names, mentions);
  std::stable_sort(mentions.begin(), mentions.end(),
                   [](const Mention& a, const Mention& b) { return a.kind < b.kind; });
  return mentions;
}

}  // namespace tk::team
