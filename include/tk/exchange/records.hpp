#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tk/config/json_reader.hpp"
#include "tk/os/error.hpp"
#include "tk/ticket/editing/draft.hpp"
#include "tk/workflow/project.hpp"

namespace tk::exchange {

enum class InputFormat : std::uint8_t { jsonl, github, backlog, beans, beads };

/// One ticket of an input, whatever its source.
struct Record {
  int line = 0;
  /// Empty for a new one.
  std::string id;
  /// The status's stage and the dialect are not yet known.
  ticket::Draft draft;
  /// The whole file, when the source is our own export. The draft is then unused.
  std::optional<std::string> bytes;
  /// It is the same ticket as any with its `external_ref`, and its ID is only a wish. Its parent, its
  /// blockers and what it blocks are such references too.
  bool known_by_reference = false;
  bool archived = false;
  /// The records that it blocks. One that is a ticket already is given it as a blocker.
  std::vector<std::string> blocks{};
  /// Its parents other than the first, which hold it back too.
  std::vector<std::string> other_parents{};
  /// It was written by hand or by a program of the user's own, and is checked for slips.
  bool is_of_a_plan = false;
  /// Keys of a plan that are relations if they name records or tickets, as `depends_on` may.
  struct Wish {
    std::string key;
    std::vector<std::string> names;
    /// They wait for it, rather than it for them.
    bool is_reversed;
  };
  std::vector<Wish> wishes{};
  /// Tickets whose children it waits for: all of them, or with `true` any one.
  std::vector<std::pair<std::string, bool>> gates{};
};

/// How often the input had something that no ticket keeps, by what it was.
using LeftOut = std::map<std::string, std::size_t>;

struct Records {
  std::vector<Record> records;
  LeftOut left_out;
  /// How often something was kept, but not as it was.
  std::map<std::string, std::size_t> changed{};
};

/// Reads the whole input. The first bad record throws, naming its line.
Records read_records(std::string_view bytes, InputFormat format, const ticket::Vocabulary& vocabulary);

/// Adds a note in time order. If `time` can't be read, the ticket's creation stands in for it.
void add_note(Record& record, std::string_view time, std::string_view author, std::string_view text);

/// A record's fault, with the line of the input that the record starts on.
Error bad_record(const Error& error, int line);

/// One object of each source. Each is in the file of its format, and gives nothing for what is no ticket.
Record from_export(const config::JsonFields& object, const ticket::Vocabulary& vocabulary, LeftOut& left_out);
std::optional<Record> from_beads(const config::JsonFields& object, LeftOut& left_out);
std::optional<Record> from_github(const config::JsonFields& object, LeftOut& left_out);

/// Holds back what beads does, once all the issues are known.
void hold_back_as_beads(Records& input);

bool is_finished(const Record& record);
/// Gives each unfinished record the unfinished blockers of its ancestors, up to one that is finished, and
/// counts them. Returns the places of those that have such a finished ancestor.
std::vector<std::size_t> hand_down_blockers(const std::vector<Record*>& records,
                                            std::map<std::string, std::size_t>& changed);

/// The address of an issue's page, given that or its address in GitHub's API.
std::string page_address(std::string_view address);

/// A fault, with the number of its issue, since the whole input may be one line.
Error in_issue(const Error& error, std::string_view number);

using ticket::Id;
using workflow::Project;

struct ImportResult {
  std::vector<Id> added;
  /// Tickets that were there already, and were left as they are.
  std::vector<Id> skipped;
  /// Parents that are no tickets here, and were kept as `parent_url`.
  std::size_t foreign_parents = 0;
  /// Tickets that became classic files in a native directory, whose format could not hold them.
  std::size_t made_classic = 0;
  /// What was taken as it came, though it may not be what was meant.
  std::vector<std::string> doubts;
};

/// Adds the records in one transaction: if any is unfit, none is written.
ImportResult import_records(Project& project, const std::vector<Record>& records);

}  // namespace tk::exchange
