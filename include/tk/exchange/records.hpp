#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tk/os/error.hpp"
#include "tk/store/json.hpp"
#include "tk/ticket/draft.hpp"

namespace tk::exchange {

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

/// One object of each source. Each is in the file of its format.
Record from_export(const store::JsonFields& object, const ticket::Vocabulary& vocabulary);
Record from_beads(const store::JsonFields& object);
Record from_github(const store::JsonFields& object);

}  // namespace tk::exchange
