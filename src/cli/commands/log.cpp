#include "tk/history/log.hpp"

#include "tk/cli/context.hpp"
#include "tk/cli/list_flags.hpp"
#include "tk/render/differences.hpp"
#include "tk/render/display.hpp"
#include "tk/render/json_writer.hpp"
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

void print_json(Output& out, const std::vector<LogEntry>& entries) {
  render::put_json_array(out, entries, [&](const LogEntry& entry) {
    render::JsonObject object(out);
    object.text_or_null("commit", entry.commit).text_or_null("author", entry.author);
    object.text("time", ticket::time_text(entry.time))
        .text("id", entry.change.id)
        .text("subject", entry.subject);
    render::put_differences_json(object.key("changes"), entry.change.differences);
    object.close();
  });
  out.put('\n');
}

void print_heading(Output& out, const LogEntry& entry) {
  if (entry.commit.empty()) return out.text(entry.subject + '\n', Style::bold);
  out.text(render::short_hash(entry.commit), Style::yellow);
  out.text(text_of(" {} {}: ", ticket::time_text(entry.time), entry.author), Style::dim);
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

void print_digest(Output& out, std::span<const LogEntry> entries, const ticket::Vocabulary& vocabulary) {
  std::vector<const TicketChange*> changes(entries.size());
  std::transform(entries.begin(), entries.end(), changes.begin(),
                 [](const LogEntry& one) { return &one.change; });
  const bool is_cut_off = entries.front().is_cut_off;
  for (const render::Story& story : render::digest(changes, vocabulary, render::Events::in_bulk)) {
    if (story.changes.size() == 1) {
      print_change(out, *story.changes.front(), is_cut_off);
    } else {
      out.line("  {}{}", render::bulk_words(story), is_cut_off ? " before this shallow clone begins" : "");
    }
  }
}

// An operand with two dots is a range, unless a ticket has just that name.
history::LogRequest request_from(Context& context, team::GitProject& project) {
  const Arguments& args = context.args();
  history::LogRequest request{.since = time_from(args, since, ticket::Calendar::Direction::past),
                              .authors = args.filled_values(author)};
  if (has_filters(args)) request.only = ids_passing(context, project);
  for (std::size_t at = 0; at < args.operands().size(); ++at) {
    const std::string& word = args.operand(at);
    const bool is_range = ticket::contains(word, "..") && !word.starts_with("../") &&
                          !project.store().query(store::Need::names, [&](const Snapshot& snapshot) {
                            return snapshot.find(word).has_value();
                          });
    if (is_range ? request.span.has_value() : request.typed.has_value())
      throw invalid("too many arguments: " + word, "It takes one ID, and one range as in main..HEAD.");
    if (is_range) {
      const git::Range range = project.history().range_for(word);
      request.span = {range.to.value(), range.from.value()};
    } else {
      request.typed = word;
    }
  }
  const std::size_t most =
      args.count(limit).value_or(request.typed || request.span || request.since ? 0 : 20);
  if (most > 0) request.limit = most;
  request.counts_commits = context.out().is_terminal() && !args.has(limit) && !args.has(json_array);
  return request;
}

void run(Context& context) {
  const Arguments& args = context.args();
  team::GitProject& project = context.project_in_git();
  const std::vector<LogEntry> entries = history::log(project.history(), request_from(context, project));
  Output& out = context.out();
  if (args.has(json_array)) return print_json(out, entries);
  for (auto first = entries.begin(); first != entries.end();) {
    const auto end =
        std::find_if(first, entries.end(), [&](const LogEntry& one) { return one.commit != first->commit; });
    print_heading(out, *first);
    if (out.is_terminal()) {
      print_digest(out, {first, end}, project.vocabulary());
    } else {
      std::for_each(first, end, [&](const LogEntry& one) { print_change(out, one.change, one.is_cut_off); });
    }
    first = end;
  }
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
};

}  // namespace tk::cli
