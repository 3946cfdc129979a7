#include "tk/cli/context.hpp"
#include "tk/cli/list_flags.hpp"
#include "tk/history/past.hpp"
#include "tk/render/differences.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/render/markdown.hpp"
#include "tk/team/place_logs.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::cli {
namespace diff {
namespace {

using history::TicketChange;

constexpr Option since{"--since", 0, "WHEN", "Compare with how this branch stood then, as in monday or 7d"};
constexpr std::array options{&since, &json_array};

using Changes = std::vector<app::Of<std::vector<TicketChange>>>;

void put_json(Output& out, const Changes& changes) {
  std::vector<app::Of<const TicketChange*>> all;
  for (const auto& [project, own] : changes) {
    for (const TicketChange& change : own) all.push_back({project, &change});
  }
  render::put_json_array(out, all, [&](const app::Of<const TicketChange*>& one) {
    const TicketChange& change = *one.answer;
    render::JsonObject object(out);
    object.text("id", change.id).text("title", change.title).project(one.project->name());
    object.text("event", TicketChange::event_names.at(static_cast<std::size_t>(change.event)));
    if (!change.renamed_from.empty()) object.text("renamed_from", change.renamed_from);
    if (!change.renamed_to.empty()) object.text("renamed_to", change.renamed_to);
    render::put_differences_json(object.key("changes"), change.differences);
    object.close();
  });
}

void print_item(Output& out, const TicketChange& change) {
  const bool is_changed = change.event == TicketChange::Event::changed;
  const std::string line = render::as_markdown_text(text_of(
      "{} {}{}", change.id, change.title, is_changed ? "" : text_of(" ({})", render::outline_of(change))));
  const std::size_t id_size = line.starts_with(change.id) ? change.id.size() : 0;
  out.put("- ");
  out.text(line.substr(0, id_size), Style::cyan);
  out.line("{}", line.substr(id_size));
  if (!change.renamed_from.empty())
    out.line("  - {}", render::as_markdown_text("renamed from " + change.renamed_from));
  if (!change.renamed_to.empty())
    out.line("  - {}", render::as_markdown_text("renamed to " + change.renamed_to));
  if (!is_changed) return;
  for (const ticket::Difference& difference : change.differences)
    out.line("  - {}", render::as_markdown_text(render::in_words(difference)));
}

// A pipe gets the same three sections whatever has happened.
std::vector<render::Story> stories_of(const Changes& changes, bool is_for_terminal) {
  constexpr std::array by_event{render::News::created, render::News::changed, render::News::deleted};
  std::vector<render::Story> stories;
  for (const auto& [project, own] : changes) {
    std::vector<const TicketChange*> all;
    for (const TicketChange& change : own) {
      all.push_back(&change);
      if (!is_for_terminal)
        stories.push_back({by_event.at(static_cast<std::size_t>(change.event)), {&change}});
    }
    if (!is_for_terminal) continue;
    for (render::Story& story : render::digest(all, project->vocabulary(), render::Events::each))
      stories.push_back(std::move(story));
  }
  std::stable_sort(stories.begin(), stories.end(),
                   [](const auto& a, const auto& b) { return a.news < b.news; });
  return stories;
}

void print_markdown(Output& out, const std::vector<render::Story>& stories, std::string_view level) {
  constexpr std::array<std::string_view, 4> headings{"Closed", "Created", "Changed", "Deleted"};
  for (std::size_t at = 0; at < stories.size(); ++at) {
    if (at == 0 || stories[at - 1].news != stories[at].news) {
      out.put(at == 0 ? "" : "\n");
      out.text(text_of("{} {}", level, headings.at(static_cast<std::size_t>(stories[at].news))), Style::bold);
      out.put("\n\n");
    }
    if (stories[at].changes.size() == 1) {
      print_item(out, *stories[at].changes.front());
    } else {
      out.line("- {}", render::as_markdown_text(render::bulk_words(stories[at])));
    }
  }
}

void print_changes(Output& out, Changes& changes, std::string_view level) {
  for (auto& [project, own] : changes) {
    for (TicketChange& change : own) change.id = project->label(change.id);
  }
  const std::vector<render::Story> stories = stories_of(changes, out.is_terminal());
  if (stories.empty() && out.is_terminal()) out.line("No ticket has changed");
  print_markdown(out, stories, level);
}

void print_reviews_json(Output& out, const std::vector<app::Of<team::Review>>& reviews) {
  render::put_json_array(out, reviews, [&](const app::Of<team::Review>& one) {
    const auto& [place, people, changes, is_committed, conflicts] = one.answer;
    render::JsonObject object(out);
    object.text("place", place->name).text_or_null("worktree", place->path).project(one.project->name());
    render::put_json_array(object.text("time", ticket::time_text(place->time)).key("who"), people);
    render::JsonObject disputed(object.key("conflicts"));
    for (const auto& [id, fields] : conflicts) render::put_json_array(disputed.key(id), fields);
    disputed.close();
    put_json(object.flag("committed", is_committed).key("tickets"), {{one.project, changes}});
    object.close();
  });
  out.put('\n');
}

void print_review(Output& out, Project& project, const team::Review& review) {
  const team::Place& place = *review.place;
  const std::string worktree = place.path.empty() || place.path == place.name ? "" : ", in " + place.path;
  out.text("## " + render::as_markdown_text(project.label(place.name) + worktree), Style::bold);
  const std::string people =
      review.people.empty() ? "Last changed" : ticket::join(review.people, ", ") + ", last";
  out.put("\n\n");
  out.line("{}", render::as_markdown_text(text_of("{} at {}{}", people, ticket::time_text(place.time),
                                                  review.is_committed ? "" : ", not all committed")));
  out.put('\n');
  Changes changes{{&project, review.changes}};
  print_changes(out, changes, "###");
  if (!review.conflicts.empty()) {
    out.text("\n### Conflicts", Style::bold);
    out.put("\n\n");
  }
  for (const auto& [id, fields] : review.conflicts)
    out.line("- {}",
             render::as_markdown_text(text_of("{}: {}", project.label(id), ticket::join(fields, ", "))));
}

void review_places(Context& context, const std::optional<app::Selection>& selection) {
  const auto ask = [&](Project& project) {
    if (!selection) return team::reviews_of(project, std::nullopt);
    project.look_everywhere();
    return team::reviews_of(project, ids_passing(context, *selection, project));
  };
  std::vector<app::Of<team::Review>> reviews;
  for (auto& [project, own] : context.projects().ask(ask)) {
    for (team::Review& review : own) reviews.push_back({project, std::move(review)});
  }
  Output& out = context.out();
  if (context.args().has(json_array)) return print_reviews_json(out, reviews);
  if (reviews.empty() && out.is_terminal()) out.line("No other worktree or branch has changed a ticket");
  for (const app::Of<team::Review>& one : reviews) {
    if (&one != reviews.data()) out.put('\n');
    print_review(out, *one.project, one.answer);
  }
}

// Nothing if it had no commit yet.
std::optional<std::string> commit_before(Context& context, history::History& history, ticket::Time time) {
  const history::Commit* commit = history::commit_at(history, time);
  if (commit == nullptr) return std::nullopt;
  if (commit->committed_at() < time) return std::string(commit->hash);
  if (!history.graph().is_cut_off(*commit)) return std::nullopt;
  context.console().remark(
      text_of("note: this shallow clone goes back only to {}; `git fetch --unshallow` would get the rest",
              ticket::time_text(commit->committed_at())));
  return std::string(commit->hash);
}

// A ticket is judged as it is at the end of the range or, if it was deleted, at the start.
void apply_filters(Context& context, const app::Selection& selection, Project& project,
                   const git::Range& range, std::vector<TicketChange>& changes) {
  const auto passing_at = [&](const std::string& commit) {
    return ids_passing(context, selection,
                       *context.projects().as_of(project, commit, history::IndexUse::read));
  };
  const auto at_end = range.to ? passing_at(*range.to) : ids_passing(context, selection, project);
  std::optional<history::Walk::Ids> at_start;
  std::erase_if(changes, [&](const TicketChange& change) {
    if (change.event != TicketChange::Event::deleted) return !at_end.contains(change.id);
    if (!change.renamed_to.empty()) return !at_end.contains(change.renamed_to);
    try {
      if (!at_start) at_start = passing_at(range.from.value());
    } catch (const Error& error) {
      if (error.kind() != Error::Kind::missing && error.kind() != Error::Kind::invalid) throw;
      at_start.emplace();  // The filters name a ticket or a word that came later.
    }
    return !at_start->contains(change.id);
  });
}

void run(Context& context) {
  const std::vector<std::string>& operands = context.args().operands();
  if (!operands.empty() && operands[0].empty()) throw invalid("bad revision: it is empty");
  const std::string range = operands.empty() ? "" : operands[0];
  const std::string end = ticket::contains(range, "..") ? range.substr(range.rfind("..") + 2) : "";
  context.projects().look_in_git(end.empty() ? "HEAD" : end);
  const auto time = time_from(context.args(), since, ticket::Calendar::Direction::past);
  if (time && !range.empty()) throw invalid("--since and a revision cannot be used together");
  const auto selection = has_filters(context.args()) ? std::optional(selection_from(context)) : std::nullopt;

  if (context.args().has(global::everywhere)) {
    if (time || !range.empty())
      throw invalid("--everywhere takes no revision and no --since",
                    "`tk log --everywhere --since WHEN` goes by time.");
    return review_places(context, selection);
  }
  Changes changes = context.projects().ask([&](Project& project) {
    git::Range ends = project.history().range_for(range);
    if (time) ends.from = commit_before(context, project.history(), *time);
    std::vector<TicketChange> own = history::diff(project.history(), ends);
    if (selection) apply_filters(context, *selection, project, ends, own);
    return own;
  });
  if (!context.args().has(json_array)) return print_changes(context.out(), changes, "##");
  put_json(context.out(), changes);
  context.out().put('\n');
}

}  // namespace
}  // namespace diff

constexpr Command diff_command{
    .name = "diff",
    .group = Group::views,
    .operands = {"[REV | A..B | A...B]", 1},
    .options = {diff::options, filter::timeless_options},
    .summary = "Say which tickets were created, changed and deleted",
    .details =
        "One revision, HEAD by default, is compared with the files. A..B compares two commits, and A...B "
        "shows what B has done since it left A. With --everywhere, it says what each other worktree and "
        "branch would bring. The text is Markdown, for a pull request or release notes.",
    .example = "tk diff main...HEAD",
    .doing = "comparing tickets",
    .run = diff::run,
    .yields_to_plugin = true,
    .takes_several = true,
    .shows_unmerged = ShowsUnmerged::in_its_own_way,
};

}  // namespace tk::cli
