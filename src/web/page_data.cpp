#include "tk/web/page_data.hpp"

#include <unordered_map>

#include "tk/os/format.hpp"
#include "tk/os/path.hpp"
#include "tk/render/details_json.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/render/markdown.hpp"
#include "tk/team/lanes.hpp"
#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/text/markdown.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/workflow/reading/mentions.hpp"
#include "tk/workflow/reading/readiness.hpp"
#include "tk/workflow/reading/trees.hpp"
#include "tk/workflow/several.hpp"

namespace tk::web {
namespace {

using render::JsonObject;
using render::Output;
using store::Row;
using store::Snapshot;

void put_time(JsonObject& object, std::string_view name, std::optional<ticket::Time> time) {
  if (time)
    object.key(name).put(
        std::to_string(std::chrono::floor<std::chrono::milliseconds>(*time).time_since_epoch().count()));
}

// A date that names no zone is the same day for every reader. Any other is an instant, which the page places.
void put_date(JsonObject& object, std::string_view name, std::string_view written) {
  const ticket::TimeReading reading = ticket::read_time(written);
  put_time(object, text_of("{}_at", name), reading.time);
  if (reading.time && !(reading.has_time_of_day && reading.has_zone))
    object.text(text_of("{}_day", name), ticket::time_text(*reading.time).substr(0, 10));
}

/// What is known of a ticket from its place among the others.
struct Place {
  std::size_t lane = 0;
  /// The ticket before it on the whole board. Unlike a number, that changes for few when one moves.
  std::string after{};
  std::string holder{};
  std::optional<ticket::Time> closed{};
};
using Places = std::unordered_map<const cache::Entry*, Place>;

// Outside git a file's time says only when it was copied.
void add_closings(Places& places, team::GitProject& project, const std::vector<Row>& finished) {
  const std::vector<workflow::Closing> closings = project.closings_of(finished);
  const bool is_in_git = project.checkout().has_value();
  std::size_t unknown = 0;
  for (std::size_t at = 0; at < finished.size(); ++at) {
    if (closings[at].is_at_latest) {
      ++unknown;
    } else if (is_in_git || ticket::read_time(finished[at].details().closed).time) {
      places[finished[at].entry].closed = closings[at].time;
    }
  }
  project.remark_on_unknown_closings(unknown);
}

Places places_of(std::span<const RowsOf> projects, PageData::Use use) {
  Places places;
  std::unordered_map<const cache::Entry*, const workflow::Project*> owners;
  std::vector<workflow::Board> boards(projects.size());
  std::vector<const workflow::Board*> each;
  for (const auto& [project, rows] : projects) {
    workflow::Board& board = boards[each.size()] =
        workflow::lanes_of(*project, project->store().prepare(store::Need::names), rows);
    each.push_back(&board);
    std::map<std::string_view, team::Hold> held;
    if (use == PageData::Use::served) held = team::show_as_taken(*project, board);
    for (const Row& row : rows) {
      owners.emplace(row.entry, project);
      if (held.contains(row.id)) places[row.entry].holder = held.at(row.id).holder_text();
    }
    add_closings(places, *project, board.at(static_cast<std::size_t>(workflow::State::closed)));
  }
  const workflow::Board board = workflow::merged(each);
  std::string previous;
  for (std::size_t lane = 0; lane < board.size(); ++lane) {
    for (const Row& row : board.at(lane)) {
      places[row.entry].lane = lane;
      places[row.entry].after = std::exchange(previous, owners.at(row.entry)->label(row.id));
    }
  }
  return places;
}

// A link to another ticket's file, in the archive or from there, leads to its place on the page.
std::optional<std::string> place_for(workflow::Project& project, std::string_view address) {
  for (const std::string_view lead : {"./", "../", "archive/"}) {
    if (address.starts_with(lead)) address.remove_prefix(lead.size());
  }
  const std::size_t hash = std::min(address.find('#'), address.size());
  const std::string heading = ticket::replace_all(address.substr(hash), "#", "/");
  address = address.substr(0, hash);
  const auto row =
      ticket::is_ticket_name(address)
          ? project.store().prepare(store::Need::names).find_valid(ticket::without_extension(address))
          : std::nullopt;
  return row ? std::optional("#" + ticket::replace_all(project.label(row->id), "/", "%2F") + heading)
             : std::nullopt;
}

/// Writes the members of a project's tickets that need no file.
class HeadWriter {
 public:
  HeadWriter(workflow::Project& project, const store::Names& names)
      : project_(project),
        snapshot_(project.store().prepare(store::Need::names)),
        commits_(workflow::commits_to_show(project, names)) {}

  void put(Output& out, const Row& row, const Place& place) {
    const cache::Details details = row.details();
    const std::string label = project_.label(row.id);
    render::put_open_object(out, {row.entry, label, row.record});
    JsonObject object = JsonObject::resume(out);
    object.text("state", workflow::state_names.at(place.lane)).text("after", place.after);
    if (!project_.name().empty()) object.text("project", project_.name());
    if (!place.holder.empty()) object.text("holder", place.holder);
    put_date(object, "created", details.created);
    put_date(object, "due", details.due);
    put_date(object, "defer", details.defer);
    if (ticket::read_time(details.closed).time && place.closed) {
      put_date(object, "closed", details.closed);
    } else {
      put_time(object, "closed_at", place.closed);
    }
    if (!row.is_finished() && calendar_.is_past(details.due)) object.flag("overdue", true);
    if (static_cast<workflow::State>(place.lane) == workflow::State::blocked) put_reasons(out, object, row);
    put_relations(out, object, row);
    if (const auto commits = commits_.find(row.id); commits != commits_.end())
      render::put_json_array(
          object.key("commits"), commits->second, [&](const workflow::NamingCommit& commit) {
            JsonObject(out).text("hash", commit.hash).text("subject", commit.subject).close();
          });
  }

 private:
  void put_reasons(Output& out, JsonObject& object, const Row& row) {
    const std::vector<std::string_view> blockers = workflow::unfinished_blockers(snapshot_, row);
    std::vector<std::string_view> kinds;
    if (!blockers.empty()) kinds.emplace_back("blocker");
    if (blockers.empty() && readiness_.obstacle(row)) kinds.emplace_back("parent");
    if (!readiness_.deferred_until(row).empty()) kinds.emplace_back("date");
    object.key("waits");
    render::put_json_array(out, kinds);
    std::vector<std::string> words{blockers.empty() ? "" : "waits for " + ticket::join(blockers, ", "),
                                   readiness_.other_obstacles(row)};
    std::erase(words, "");
    object.text("why", ticket::join(words, "; "));
  }

  // By the IDs that they lead to. The counts are of all children, whether or not they are on the page.
  void put_relations(Output& out, JsonObject& object, const Row& row) {
    using store::Relation;
    for (const auto& [name, relation] : {std::pair{"parents", Relation::parent},
                                         {"blockers", Relation::blocker},
                                         {"linked", Relation::link}}) {
      render::put_json_array(object.key(name), row.references(relation), [&](std::string_view reference) {
        const auto file = snapshot_.find(reference);
        render::put_json(out, project_.label(file ? file->id : reference));
      });
    }
    const auto [closed, count] = progresses_.of(row.id);
    if (count == 0) return;
    object.number("parts", count).number("parts_closed", closed);
    if (project_.location().config.queue_order.empty()) return;
    std::vector<Row> children = snapshot_.referrers(Relation::parent, row.id, store::Scope::all);
    workflow::sort_as_configured(project_, snapshot_, children);
    render::put_json_array(object.key("turns"), children,
                           [&](const Row& child) { render::put_json(out, project_.label(child.id)); });
  }

  workflow::Project& project_;
  const Snapshot& snapshot_;
  workflow::NamingCommits commits_;
  workflow::Progresses progresses_{snapshot_};
  workflow::Readiness readiness_{snapshot_, project_.policy(snapshot_)};
  ticket::Calendar calendar_ = workflow::calendar();
};

// Ends the object. Returns whether the body refers to any ticket.
bool put_body(Output& out, workflow::Project& project, const Row& row, std::string_view bytes,
              const store::Names& names, PageData::Use use) {
  const ticket::Editor file(bytes);
  JsonObject object = JsonObject::resume(out);
  std::vector<std::string_view> named = names.in(file.body(), ticket::Passage::other);
  std::erase(named, row.id);
  if (!named.empty())
    render::put_json_array(object.key("mentions"), named,
                           [&](std::string_view id) { render::put_json(out, project.label(id)); });
  render::put_own_fields(object.key("fields"), file.frontmatter());
  if (use == PageData::Use::served)
    render::put_json_array(
        object.key("boxes"), ticket::boxes_in(file.body()),
        [&](const ticket::Markdown::Box& box) { render::put_json(out, ticket::to_utf8(box.text)); });
  const auto redirect = [&](std::string_view address) { return place_for(project, address); };
  object
      .text("html",
            render::markdown_html(
                ticket::with_blocks_closed(ticket::without_title(ticket::to_utf8(file.body()))), redirect))
      .close();
  return !named.empty() || ticket::contains(file.body(), ticket::extension);
}

}  // namespace

void PageData::read_bodies(const Output& out, const RowsOf& part, const store::Names& names,
                           std::map<std::string, Body>& bodies) {
  workflow::Project& project = *part.project;
  const bool has_new_ids = std::any_of(part.rows.begin(), part.rows.end(), [&](const Row& row) {
    return !bodies_.contains(project.label(row.id));
  });
  std::vector<Row> stale;
  for (const Row& row : part.rows) {
    auto known = bodies_.extract(project.label(row.id));
    if (known && known.mapped().mtime == row.entry->mtime && !row.entry->has(cache::Flag::racy) &&
        !(has_new_ids && known.mapped().refers)) {
      bodies.insert(std::move(known));
    } else {
      stale.push_back(row);
    }
  }
  std::vector<std::optional<std::string>> files(stale.size());
  project.store().prepare(store::Need::names).bytes(stale, [&](std::size_t at, std::string_view bytes) {
    files[at] = bytes;
  });
  for (std::size_t at = 0; at < stale.size(); ++at) {
    if (!files[at]) continue;
    Body body{stale[at].entry->mtime, {}};
    body.json = out.draft(
        [&](Output& own) { body.refers = put_body(own, project, stale[at], *files[at], names, use_); });
    bodies.emplace(project.label(stale[at].id), std::move(body));
  }
}

std::vector<PageData::Entry> PageData::read(const Output& out, std::span<const RowsOf> projects) {
  const Places places = places_of(projects, use_);
  std::map<std::string, Body> bodies;
  std::vector<Entry> entries;
  for (const RowsOf& part : projects) {
    const store::Names names(part.project->store().prepare(store::Need::names), part.rows);
    read_bodies(out, part, names, bodies);
    HeadWriter heads(*part.project, names);
    for (const Row& row : part.rows) {
      const auto body = bodies.find(part.project->label(row.id));
      if (body != bodies.end())
        entries.push_back({body->first, out.draft([&](Output& own) {
                             heads.put(own, row, places.at(row.entry));
                           }) + body->second.json});
    }
  }
  bodies_ = std::move(bodies);
  return entries;
}

std::string title_of(std::span<const RowsOf> projects) {
  const workflow::Project& first = *projects.front().project;
  return ticket::to_utf8(
      os::base_name(first.name().empty() ? first.Project::top() : os::current_directory()));
}

}  // namespace tk::web
