#pragma once

#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "tk/git/changes.hpp"
#include "tk/history/index.hpp"
#include "tk/store/store.hpp"
#include "tk/ticket/merging/identity.hpp"

/// Versions of tickets' files, wherever git has them.
namespace tk::history {

/// One version of a ticket's file. It is false where there is no such file.
struct Copy {
  std::string id{};
  /// The hash of its content, or `in_project`.
  std::string blob{};
  bool archived = false;

  /// For a file as the project has it now, which git may not have at all.
  static constexpr std::string_view in_project = "project";

  explicit operator bool() const { return !blob.empty(); }
  bool operator==(const Copy&) const = default;
};

/// How far a ticket has come, and with whom.
struct Work {
  ticket::Status status;
  std::string assignee{};
  std::string closed{};

  static Work of(const ticket::Summary& summary) {
    return {summary.status, summary.assignee, summary.closed};
  }
  [[nodiscard]] bool is_finished() const { return status.stage == ticket::Stage::closed; }
  [[nodiscard]] bool is_taken() const { return status.stage == ticket::Stage::in_progress || is_finished(); }
  /// Whether two versions of a ticket show the same work done on it.
  [[nodiscard]] bool is_same_as(const Work& other) const;
};

/// As much of a version as most questions need, and so what the index keeps of it.
struct Excerpt {
  ticket::Identity identity;
  /// Nothing if the file is no valid ticket.
  std::optional<Work> work{};
};

class Copies {
 public:
  /// All must outlive this.
  Copies(git::Objects& objects, store::Store& store, Index& index);

  /// These let git work ahead on what will be asked for, which spares a round trip for each.
  void expect_files(std::span<const Copy> copies);
  void expect_excerpts(std::span<const Copy> copies);

  /// Makes a version of a file that git may not have, such as another worktree's.
  Copy adopt(store::TicketFile file);
  [[nodiscard]] store::TicketFile file(const Copy& copy);
  /// It lasts as long as this object.
  const Excerpt& excerpt(const Copy& copy);
  /// Nothing if the file is not there or invalid.
  std::optional<ticket::Stage> stage(const Copy& copy);

 private:
  [[nodiscard]] Index::Key key_of(const Copy& copy) const;

  git::Objects& objects_;
  store::Store& store_;
  Index& index_;
  std::uint64_t scope_;
  std::unordered_map<Index::Key, Excerpt> excerpts_;
  std::unordered_map<std::string, store::TicketFile> adopted_;
};

/// Whether a file with this identity is a version of the row's ticket. To share a name is enough, unless one
/// of the two has been renamed.
bool is_version_of(const cache::Row& row, const ticket::Identity& identity);
/// The row's ID, and then those that it has had.
std::vector<std::string> names_of(const cache::Row& row);

/// Whether a path from the top is one that a ticket could have, of this project or another.
bool is_ticket_path(const git::Checkout& checkout, std::string_view path);

/// The ticket's file that a path from the top is, with this content. Its ID is empty if it is none.
Copy copy_at(const git::Checkout& checkout, std::string_view path, std::string blob = {});
/// The path of a ticket's file from the top.
std::string path_in(const git::Checkout& checkout, std::string_view id, bool archived);
/// The file of that name in a commit, live or else archived.
Copy copy_in(git::Objects& objects, std::string_view commit, const std::string& id);

}  // namespace tk::history
