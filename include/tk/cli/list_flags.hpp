#pragma once

#include <set>

#include "tk/cli/context.hpp"
#include "tk/render/fields.hpp"
#include "tk/workflow/reading/listing.hpp"

/// The flags that all lists share.
namespace tk::cli {

namespace filter {
inline constexpr Option status{"--status", 's', "LIST", "Only these statuses, as in open,in_progress",
                               Completes::status};
inline constexpr Option priority{"--priority",       'p',        "LIST", "Only these priorities",
                                 Completes::choices, "0|1|2|3|4"};
inline constexpr Option type{"--type", 't', "LIST", "Only these types", Completes::type};
inline constexpr Option assignee{"--assignee", 'a', "NAME", "Only tickets assigned to NAME; may be repeated",
                                 Completes::assignee};
inline constexpr Option tag{.name = "--tag",
                            .letter = 'T',
                            .value = "LIST",
                            .help = "Only tickets with one of these tags; repeat it to require several",
                            .completes = Completes::tag,
                            .alias = "--tags"};
inline constexpr Option parent{"--parent", 0, "ID", "Only children of this ticket", Completes::ticket};
inline constexpr Option under{"--under", 0, "ID", "Only descendants of this ticket", Completes::ticket};
inline constexpr Option mine{"--mine", 0, "", "Only your own tickets; with --unassigned, those too"};
inline constexpr Option as{"--as", 0, "NAME",
                           "Who you are, in place of git's user.name; claim assigns the ticket to NAME",
                           Completes::assignee};
inline constexpr Option roots{"--roots", 0, "", "Only tickets with no parent"};
inline constexpr Option leaves{"--leaves", 0, "", "Only tickets with no unfinished child"};
inline constexpr Option unclaimed{
    "--unclaimed", 0, "", "Leave out what another worktree, or with a remote a branch or claim, holds"};
inline constexpr Option stale{
    "--stale", 0, "WHEN",
    "For --unclaimed and claim: disregard holds with no sign of work since then, as in 2h"};
inline constexpr Option overdue{"--overdue", 0, "", "Only unfinished tickets whose due date is over"};
inline constexpr Option due_before{"--due-before", 0, "WHEN", "Only tickets due before WHEN"};
inline constexpr Option unfinished{"--unfinished", 0, "", "Leave out closed tickets"};
inline constexpr Option unassigned{"--unassigned", 0, "", "Only tickets with no assignee"};
inline constexpr Option no_type{"--no-type", 0, "LIST", "Leave out these types", Completes::type};
inline constexpr Option no_tag{"--no-tag", 0, "LIST", "Leave out tickets with any of these tags",
                               Completes::tag};
inline constexpr Option where{"--where", 0, "KEY=VALUE",
                              "Only tickets with this; also !=, <, <=, > and >=; may be repeated"};
inline constexpr Option since{"--since", 0, "WHEN",
                              "Only tickets created (for closed: closed) since a date, or 7d ago"};
inline constexpr Option updated_since{
    "--updated-since", 0, "WHEN", "Only tickets that a commit or an edit has changed or named since then"};
inline constexpr Option updated_before{"--updated-before", 0, "WHEN",
                                       "Only those that none has since then, as in 30d"};
inline constexpr Option touching{
    "--touching", 0, "PATH", "Only tickets tied to this file or folder by their text, its text or a commit",
    Completes::file};
inline constexpr Option archived{"--archived", 0, "", "The archived tickets, in place of the others"};
inline constexpr std::array options{
    &status,    &unfinished, &priority,      &type,           &no_type,  &assignee, &mine,
    &as,        &unassigned, &tag,           &no_tag,         &parent,   &under,    &roots,
    &leaves,    &where,      &updated_since, &updated_before, &touching, &overdue,  &due_before,
    &unclaimed, &stale,      &archived,      &since};
/// All but the last, for `log` and `diff`, whose `--since` is their own.
inline constexpr Options timeless_options = Options(options).first(options.size() - 1);
}  // namespace filter

namespace page {
inline constexpr Option sort{"--sort",
                             0,
                             "LIST",
                             "Sort by these fields, yours too; - before one means descending",
                             Completes::choices,
                             "id|priority|created|closed|updated|due|sequence|relevance"};
inline constexpr Option reverse{"--reverse", 0, "", "Reverse the order"};
inline constexpr Option limit{"--limit", 0, "N", "At most N tickets; 0 for all"};
inline constexpr Option offset{"--offset", 0, "N", "Skip the first N"};
inline constexpr Option field{"--field",
                              0,
                              "LIST",
                              "Print just these fields, yours too, separated by tabs",
                              Completes::choices,
                              render::column_choices};
inline constexpr Option count{"--count", 0, "", "Print just the number of tickets"};
inline constexpr Option fail_if_any{"--fail-if-any", 0, "", "Exit with 3 if any ticket is listed"};
inline constexpr Option all{
    "--all", 0, "",
    "Add what the list leaves out: older closed tickets, deferred ones, or those that wait for a parent"};
inline constexpr std::array options{&all,        &sort,  &reverse, &limit,      &offset,
                                    &json_array, &field, &count,   &fail_if_any};
}  // namespace page

inline constexpr std::array<Options, 3> list_options{filter::options, page::options};

/// When the date that was given to a flag begins.
std::optional<ticket::Time> time_from(const Arguments& args, const Option& option,
                                      ticket::Calendar::Direction direction);

/// What just `--assignee` and `--mine` ask for.
app::Selection people_from(const Arguments& args);

/// `--stale` goes with `--unclaimed`, unless that is `implied`. A filter that names a ticket leaves only that
/// ticket's project.
enum class Unclaimed : std::uint8_t { asked, implied };
app::Selection selection_from(Context& context, Unclaimed unclaimed = Unclaimed::asked);
bool has_filters(const Arguments& args);

/// The IDs of the tickets in `project` that are selected, archived or not.
std::set<std::string, std::less<>> ids_passing(Context& context, const app::Selection& selection,
                                               Project& project);

/// The ticket that the first operand means, if there is an operand. Only its project is then asked.
std::optional<Id> named_ticket(Context& context);

/// What `--sort` asks for. Empty if it was not given.
workflow::Order order_from(const Arguments& args);

}  // namespace tk::cli
