#include "tk/web/page_data.hpp"

#include <unordered_map>

#include "tk/os/format.hpp"
#include "tk/os/path.hpp"
#include "tk/render/details_json.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/render/markdown.hpp"
#include "tk/render/notices.hpp"
#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/text/markdown.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/workflow/reading/mentions.hpp"
#include "tk/workflow/reading/readiness.hpp"
#include "tk/workflow/reading/trees.hpp"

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

using Closings = std::map<std::string_view, ticket::Time>;

// Outside git a file's time says only when it was copied.
Closings closings_in(app::Project& project, std::vector<Row> rows) {
  std::erase_if(rows, [](const Row& row) { return !row.is_finished(); });
  const std::vector<workflow::Closing> closings = project.past().closings_of(rows);
  const bool is_in_git = project.checkout().has_value();
  Closings known;
  std::size_t unknown = 0;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    if (closings[at].is_at_latest) {
      ++unknown;
    } else if (is_in_git || ticket::read_time(rows[at].details().closed).time) {
      known.emplace(rows[at].id, closings[at].time);
    }
  }
  project.remark_on_unknown_closings(unknown);
  return known;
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
  HeadWriter(app::Project& project, const std::vector<Row>& rows, const store::Names& names)
      : project_(project),
        snapshot_(project.store().prepare(store::Need::names)),
        commits_(workflow::commits_to_show(project, names)),
        closings_(closings_in(project, rows)) {}

  /// `before` is the card before it on the whole board. Unlike its rank, that changes for few when one moves.
  void put(Output& out, const app::Card& card, const app::Card* before) {
    const Row& row = card.row;
    const cache::Details details = row.details();
    const std::string label = card.label();
    render::put_open_object(out, {row.entry, label, row.record}, project_.name());
    JsonObject object = JsonObject::resume(out);
    object.text("state", workflow::state_names.at(static_cast<std::size_t>(card.lane)));
    object.text("after", before != nullptr ? before->label() : "");
    render::put_unmerged(out, card.unmerged.get());
    if (card.unmerged) object.text("elsewhere", render::in_words(*card.unmerged));
    if (card.holder) object.text("holder", card.holder->holder_text());
    put_date(object, "created", details.created);
    put_date(object, "due", details.due);
    put_date(object, "defer", details.defer);
    if (const auto closing = closings_.find(row.id); closing != closings_.end())
      ticket::read_time(details.closed).time ? put_date(object, "closed", details.closed)
                                             : put_time(object, "closed_at", closing->second);
    if (!row.is_finished() && calendar_.is_past(details.due)) object.flag("overdue", true);
    if (card.lane == workflow::State::blocked) put_reasons(object, *card.waits);
    put_relations(out, object, row);
    if (const auto commits = commits_.find(row.id); commits != commits_.end())
      render::put_json_array(
          object.key("commits"), commits->second, [&](const workflow::NamingCommit& commit) {
            JsonObject(out).text("hash", commit.hash).text("subject", commit.subject).close();
          });
  }

 private:
  static void put_reasons(JsonObject& object, const workflow::Waits& waits) {
    std::vector<std::string_view> kinds;
    if (!waits.blockers.empty()) kinds.emplace_back("blocker");
    if (waits.blockers.empty() && !waits.parent.empty()) kinds.emplace_back("parent");
    if (!waits.date.empty()) kinds.emplace_back("date");
    render::put_json_array(object.key("waits"), kinds);
    object.text("why", render::in_words(waits));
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
  Closings closings_;
  workflow::Progresses progresses_{snapshot_};

  ticket::Calendar calendar_ = workflow::calendar();
};

/// What is made of a file on the thread that reads it. Markdown's library is for one thread only.
struct Reading {
  std::string members;
  std::string markdown;
  bool refers;
};

Reading reading_of(const Output& out, const app::Card& card, std::string_view bytes,
                   const store::Names& names) {
  const ticket::Editor file(bytes);
  std::vector<std::string_view> named = names.in(file.body(), ticket::Passage::other);
  std::erase(named, card.row.id);
  const auto put_members = [&](Output& own) {
    JsonObject object = JsonObject::resume(own);
    if (!named.empty())
      render::put_json_array(object.key("mentions"), named,
                             [&](std::string_view id) { render::put_json(own, card.project->label(id)); });
    object.text("text", app::searchable_text(card, bytes));
    render::put_own_fields(object.key("fields"), file.frontmatter());
  };
  return {out.draft(put_members), ticket::to_utf8(file.body()),
          !named.empty() || ticket::contains(file.body(), ticket::extension)};
}

// Ends the object.
void put_body(Output& out, app::Project& project, const Reading& reading, PageData::Use use) {
  out.put(reading.members);
  JsonObject object = JsonObject::resume(out);
  if (use == PageData::Use::served)
    render::put_json_array(object.key("boxes"), ticket::boxes_in(reading.markdown),
                           [&](const ticket::Markdown::Box& box) { render::put_json(out, box.text); });
  const auto redirect = [&](std::string_view address) { return place_for(project, address); };
  object
      .text("html", render::markdown_html(ticket::with_blocks_closed(ticket::without_title(reading.markdown)),
                                          redirect))
      .close();
}

}  // namespace

void PageData::read_bodies(const Output& out, const std::vector<const app::Card*>& cards,
                           const store::Names& names, std::map<std::string, Body>& bodies) {
  const bool has_new_ids = std::any_of(
      cards.begin(), cards.end(), [&](const app::Card* card) { return !bodies_.contains(card->label()); });
  std::vector<const app::Card*> stale;
  for (const app::Card* card : cards) {
    const cache::Entry& entry = *card->row.entry;
    auto known = bodies_.extract(card->label());
    if (known && known.mapped().mtime == entry.mtime && !entry.has(cache::Flag::racy) &&
        !(has_new_ids && known.mapped().refers)) {
      bodies.insert(std::move(known));
    } else {
      stale.push_back(card);
    }
  }
  // A batch at a time, so that its memory is used again.
  for (std::span<const app::Card* const> rest = stale; !rest.empty();) {
    const auto batch = rest.first(std::min<std::size_t>(rest.size(), 1024));
    rest = rest.subspan(batch.size());
    std::vector<std::optional<Reading>> readings(batch.size());
    app::read_files(batch, [&](std::size_t at, std::string_view bytes) {
      readings[at] = reading_of(out, *batch[at], bytes, names);
    });
    for (std::size_t at = 0; at < batch.size(); ++at) {
      if (!readings[at]) continue;
      const app::Card& card = *batch[at];
      const auto put = [&](Output& own) { put_body(own, *card.project, *readings[at], use_); };
      bodies.emplace(card.label(), Body{card.row.entry->mtime, out.draft(put), readings[at]->refers});
    }
  }
}

std::vector<PageData::Entry> PageData::read(const Output& out, const app::View& view) {
  std::map<app::Project*, std::vector<const app::Card*>> by_project;
  for (const app::Card& card : view.cards()) by_project[card.project].push_back(&card);
  std::map<std::string, Body> bodies;
  std::vector<Entry> entries;
  for (const auto& [project, cards] : by_project) {
    std::vector<Row> rows;
    rows.reserve(cards.size());
    for (const app::Card* card : cards) rows.push_back(card->row);
    const store::Names names(project->store().prepare(store::Need::names), rows);
    read_bodies(out, cards, names, bodies);
    HeadWriter heads(*project, rows, names);
    for (const app::Card* card : cards) {
      const auto body = bodies.find(card->label());
      if (body == bodies.end()) continue;
      const app::Card* before = card == view.cards().data() ? nullptr : card - 1;
      entries.push_back(
          {body->first, out.draft([&](Output& own) { heads.put(own, *card, before); }), body->second.json});
    }
  }
  bodies_ = std::move(bodies);
  std::sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) { return a.id < b.id; });
  return entries;
}

std::string title_of(app::Projects& projects) {
  return ticket::to_utf8(
      os::base_name(projects.are_several() ? os::current_directory() : projects.only().folder()));
}

}  // namespace tk::web
