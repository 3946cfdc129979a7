#include "tk/history/log.hpp"

#include "tk/cli/context.hpp"
#include "tk/cli/list_flags.hpp"
#include "tk/render/differences.hpp"
#include "tk/render/display.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/team/place_logs.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::cli {
namespace log {
namespace {

using history::LogEntry;
using history::TicketChange;

constexpr Option limit{"--limit", 'n', "N",
                       "At most N entries; 0 for all. With no ID, range or --since the default is 20"};
constexpr Option since{"--since", 0, "WHEN", "Only what was written since a date, or 7d ago"};
constexpr Option author{"--author", 0, "NAME",
                        "Only commits whose author's name or address holds this; may be repeated"};
constexpr std::array options{&limit, &since, &author, &json_array};

using Entry = app::Of<LogEntry>;

void print_json(Output& out, const std::vector<Entry>& entries) {
  render::put_json_array(out, entries, [&](const Entry& one) {
    const LogEntry& entry = one.answer;
    render::JsonObject object(out);
    object.text_or_null("commit", entry.commit).text_or_null("author", entry.author);
    object.text("time", ticket::time_text(entry.time))
        .text("id", entry.change.id)
        .text("subject", entry.subject)
        .project(one.project->name());
    if (!entry.place.empty()) object.text("place", entry.place);
    render::put_differences_json(object.key("changes"), entry.change.differences);
    object.close();
  });
  out.put('\n');
}

void print_heading(Output& out, const LogEntry& entry) {
  const std::string place = entry.place.empty() ? "" : " in " + entry.place;
  if (entry.commit.empty()) return out.text(entry.subject + place + '\n', Style::bold);
  out.text(render::short_hash(entry.commit), Style::yellow);
  out.text(text_of(" {} {}{}: ", ticket::time_text(entry.time), entry.author, place), Style::dim);
  out.text(entry.subject, Style::bold);
  out.put('\n');
}

void print_change(Output& out, const TicketChange& change, bool is_cut_off) {
  const auto print = [&](const std::string& words) {
    out.text("  " + change.id, Style::cyan);
    out.line(" {}", words);
  };
  if (change.differences.empty()) return print("named in the message");
  if (change.event == TicketChange::Event::changed) {
    for (const ticket::Difference& difference : change.differences) print(render::in_words(difference));
    return;
  }
  const std::string_view event = is_cut_off
                                     ? "already there when this shallow clone begins"
                                     : TicketChange::event_names.at(static_cast<std::size_t>(change.event));
  print(text_of("{}: {} ({})", event, change.title, render::outline_of(change)));
}

void print_digest(Output& out, std::span<const Entry> entries) {
  const ticket::Vocabulary& vocabulary = entries.front().project->vocabulary();
  std::vector<const TicketChange*> changes(entries.size());
  std::transform(entries.begin(), entries.end(), changes.begin(),
                 [](const Entry& one) { return &one.answer.change; });
  const bool is_cut_off = entries.front().answer.is_cut_off;
  for (const render::Story& story : render::digest(changes, vocabulary, render::Events::in_bulk)) {
    if (story.changes.size() == 1) {
      print_change(out, *story.changes.front(), is_cut_off);
    } else {
      out.line("  {}{}", render::bulk_words(story), is_cut_off ? " before this shallow clone begins" : "");
    }
  }
}

struct Operands {
  std::optional<app::Reference> ticket;
  std::optional<std::string> range;
};

// An operand with two dots is a range, unless a ticket has just that name.
Operands operands_of(Context& context) {
  Operands operands;
  for (const std::string& word : context.args().operands()) {
    const bool is_range =
        ticket::contains(word, "..") && !word.starts_with("../") && !context.projects().is_name(word);
    if (is_range ? operands.range.has_value() : operands.ticket.has_value())
      throw invalid("too many arguments: " + word, "It takes one ID, and one range as in main..HEAD.");
    if (is_range) operands.range = word;
    if (!is_range) operands.ticket = context.projects().find(word);
  }
  return operands;
}

// Newest first, and what is not committed before all. Each project's entries stay in their own order,
// whatever their authors' clocks said.
std::vector<Entry> interleaved(std::vector<app::Of<std::vector<LogEntry>>> logs,
                               const history::LogRequest& request) {
  std::vector<std::pair<ticket::Time, Entry>> timed;
  for (app::Of<std::vector<LogEntry>>& one : logs) {
    ticket::Time time = ticket::Time::max();
    for (LogEntry& entry : one.answer) {
      if (!entry.commit.empty()) time = std::min(time, entry.time);
      timed.emplace_back(time, Entry{one.project, std::move(entry)});
    }
  }
  std::stable_sort(timed.begin(), timed.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  std::vector<Entry> all;
  std::size_t count = 0;
  for (auto& [time, entry] : timed) {
    if (all.empty() || !request.counts_commits || all.back().answer.commit != entry.answer.commit) ++count;
    if (count > request.limit && logs.size() > 1) break;
    all.push_back(std::move(entry));
  }
  return all;
}

bool is_under_one_heading(const LogEntry& a, const LogEntry& b) {
  return a.commit == b.commit && a.place == b.place;
}

void print_entries(Output& out, std::span<const Entry> entries) {
  for (auto first = entries.begin(); first != entries.end();) {
    const auto end = std::find_if(first, entries.end(), [&](const Entry& one) {
      return !is_under_one_heading(one.answer, first->answer) || one.project != first->project;
    });
    if (first == entries.begin() || !is_under_one_heading(std::prev(first)->answer, first->answer))
      print_heading(out, first->answer);
    if (out.is_terminal()) {
      print_digest(out, {first, end});
    } else {
      std::for_each(first, end,
                    [&](const Entry& one) { print_change(out, one.answer.change, one.answer.is_cut_off); });
    }
    first = end;
  }
}

void run(Context& context) {
  const Arguments& args = context.args();
  app::Projects& projects = context.projects();
  projects.look_in_git("HEAD");
  history::LogRequest request{.since = time_from(args, since, ticket::Calendar::Direction::past),
                              .authors = args.filled_values(author)};
  const auto selection = has_filters(args) ? std::optional(selection_from(context)) : std::nullopt;
  const bool is_everywhere = args.has(global::everywhere);
  if (is_everywhere) projects.set_reach(app::Reach::everywhere);
  const Operands operands = operands_of(context);
  if (is_everywhere && operands.range) throw invalid("--everywhere and a range cannot be used together");
  if (operands.ticket) {
    projects.narrow_to({*operands.ticket});
    request.typed = operands.ticket->id;
  }
  const std::size_t most =
      args.count(limit).value_or(operands.ticket || operands.range || request.since ? 0 : 20);
  if (most > 0) request.limit = most;
  request.counts_commits = context.out().is_terminal() && !args.has(limit) && !args.has(json_array);

  const auto log_of = [&](Project& project) {
    history::LogRequest own = request;
    if (selection) own.only = ids_passing(context, *selection, project);
    if (operands.range) {
      const git::Range range = project.history().range_for(*operands.range);
      own.span = {range.to.value(), range.from.value()};
    }
    if (is_everywhere) return team::logs_everywhere(project, own);
    std::vector<std::vector<LogEntry>> logs;
    logs.push_back(history::log(project.history(), own));
    return logs;
  };
  std::vector<app::Of<std::vector<LogEntry>>> logs;
  for (auto& [project, own] : projects.ask(log_of)) {
    for (std::vector<LogEntry>& one : own) logs.push_back({project, std::move(one)});
  }
  std::vector<Entry> entries = interleaved(std::move(logs), request);
  if (args.has(json_array)) return print_json(context.out(), entries);
  for (auto& [project, entry] : entries) {
    if (!operands.ticket) entry.change.id = project->label(entry.change.id);
  }
  print_entries(context.out(), entries);
}

}  // namespace
}  // namespace log

constexpr Command log_command{
    .name = "log",
    .group = Group::views,
    .operands = {"[ID] [A..B]", 2, Completes::ticket},
    .options = {log::options, filter::timeless_options},
    .summary = "Tell who changed a ticket and when, from git's history",
    .details =
        "The newest comes first, starting with what is not committed. Commits whose message names the whole "
        "ID are listed too. Without an ID, it is the recent activity of all tickets, or of those that now "
        "pass the filters.",
    .example = "tk log 4k2x",
    .doing = "reading history",
    .run = log::run,
    .yields_to_plugin = true,
    .takes_several = true,
    .shows_unmerged = ShowsUnmerged::in_its_own_way,
};

}  // namespace tk::cli
