#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tk/ticket/draft.hpp"
#include "tk/workflow/project.hpp"

namespace tk::workflow {

enum class Source : std::uint8_t { jsonl, github, beads };

/// One ticket of an input, whatever its source.
struct Record {
  int line = 0;
  std::string id;
  /// The status's stage and the dialect are not yet known.
  ticket::Draft draft;
  /// The whole file, when the source is our own export. The draft is then unused.
  std::optional<std::string> bytes;
  /// It is the same ticket as any with its `external_ref`, and its ID is only a wish.
  bool known_by_reference = false;
};

/// Reads the whole input. The first bad record throws, naming its line.
std::vector<Record> read_records(std::string_view bytes, Source source, const ticket::Vocabulary& vocabulary);

/// A record's fault, with the line of the input that the record starts on.
Error bad_record(const Error& error, int line);

struct ImportResult {
  std::vector<Id> added;
  /// Tickets that were there already, and were left as they are.
  std::vector<Id> skipped;
};

/// Adds the records in one transaction: if any is unfit, none is written.
ImportResult import_records(Project& project, const std::vector<Record>& records);

}  // namespace tk::workflow
