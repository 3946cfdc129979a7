// How typed text becomes a reference.

#include <algorithm>

#include "tk/app/projects.hpp"
#include "tk/os/format.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::app {
namespace {

struct Match {
  std::optional<Id> id{};
  bool is_whole = false;
  /// The text is a part of several of the project's IDs.
  std::optional<Error> ambiguity{};
};

Match match_in(Project& project, const std::string& text, store::Purpose purpose) {
  return project.store().query(store::Need::names, [&](const Snapshot& snapshot) {
    try {
      return Match{snapshot.match(text, purpose), snapshot.find(ticket::trim(text)).has_value()};
    } catch (const Error& error) {
      if (!error.is_bad_input()) throw;
      return Match{.ambiguity = error.during("looking in " + project.name())};
    }
  });
}

}  // namespace

// The longest name wins, and that is the last.
Projects::Member* Projects::member_before_colon(std::string_view text) {
  Member* found = nullptr;
  for (Member& member : members()) {
    if (!member.name.empty() && text.starts_with(member.name + ':')) found = &member;
  }
  return found;
}

// A whole ID goes before a part, as it does within a project.
Reference Projects::find(const std::string& text, store::Purpose purpose) {
  if (!are_several()) return {&only(), text, true};
  if (Member* member = member_before_colon(text))
    return {&open(*member), text.substr(member->name.size() + 1), true};

  const auto matches = ask([&](Project& project) { return match_in(project, text, purpose); });
  const bool has_whole = std::any_of(matches.begin(), matches.end(), [](const Of<Match>& one) {
    return one.answer.id && one.answer.is_whole;
  });
  std::vector<Reference> found;
  std::vector<std::string> labels;
  for (const auto& [project, match] : matches) {
    if (match.ambiguity && !has_whole) throw Error(*match.ambiguity);
    if (!match.id || match.is_whole != has_whole) continue;
    found.push_back({project, match.id->text()});
    labels.push_back(found.back().label());
  }
  if (found.empty()) throw store::not_found(text);
  if (found.size() > 1)
    throw invalid(text_of("{} is in several projects: {}", text, ticket::join(labels, ", ")),
                  "Give it as one of those.");
  if (has_faults() && purpose.writes)
    throw refused(text_of("{} may also be in a project that cannot be read", text),
                  text_of("Give it as {}.", labels.front()));
  return found.front();
}

std::string Projects::id_within(const Project& project, const std::string& text) {
  const Member* member = member_before_colon(text);
  if (member == nullptr) return text;
  if (member->name != project.name())
    throw refused(text_of("{} is not in {}", text, project.name()),
                  "Tickets cannot refer to those of another project.");
  return text.substr(member->name.size() + 1);
}

bool Projects::is_name(std::string_view text) {
  if (are_several()) return member_before_colon(text) != nullptr;
  return only().store().query(
      store::Need::names, [&](const Snapshot& snapshot) { return snapshot.find_by_name(text).has_value(); });
}

Project& Projects::named(std::string_view name) {
  for (Member& member : members()) {
    if (member.name == name) return open(member);
  }
  throw invalid(text_of("no such project: {}", name));
}

std::vector<Of<std::vector<std::string>>> by_project(
    const std::vector<std::optional<Reference>>& references) {
  std::vector<Of<std::vector<std::string>>> groups;
  for (const std::optional<Reference>& one : references) {
    if (!one) continue;
    if (groups.empty() || groups.back().project != one->project) groups.push_back({one->project, {}});
    groups.back().answer.push_back(one->id);
  }
  return groups;
}

}  // namespace tk::app
