#pragma once

#include <map>
#include <string>

#include "tk/git/objects.hpp"
#include "tk/git/remote.hpp"
#include "tk/team/hold.hpp"

namespace tk::team {

/// The finishes of a ticket that were there before it was claimed.
struct EarlierFinishes {
  /// The one at the tip of the default branch, as `finish_in` gives it.
  std::string on_trunk;
  /// How many the claimer had yet to push whose time does not show that they are older than the claim.
  std::size_t unpushed = 0;
  /// What tells apart each that the claimer had yet to push. Nothing for a claim of tk 1.3, which has only
  /// that count.
  std::optional<std::vector<std::string>> unpushed_marks{};
};

/// A ref on the remote that keeps others from taking one ticket. It is a commit with no parent and no files.
struct Claim {
  /// Below `refs/tk/claims/`.
  std::string name;
  std::string hash;
  /// Empty if it is not for a ticket of this directory, or cannot be read.
  std::string id;
  Hold hold;
  /// Where the default branch was when it was made.
  std::string trunk;
  /// The ticket's `created:`, unless the claim is from before that was recorded.
  std::string created;
  /// Its title, likewise, unless it has former IDs.
  std::string title;
  /// What it takes to tell an older finish from one that came after it. Nothing if that was not recorded.
  std::optional<EarlierFinishes> earlier{};
  /// The ticket's other IDs. Where another has taken one of those, there may be no claim under it.
  std::vector<std::string> former_ids{};
  /// `id` is a former ID that another ticket has now. The claim is there for clones that lack the rename, and
  /// gives way to one on that other.
  bool is_stand_in = false;
  /// By what the holder's own finish is known: the assignee that the claim gave the ticket, or else git's
  /// author.
  std::string assignee{};
  std::string author{};
  /// What the ticket is called on the default branch now.
  std::string id_on_trunk{};
  /// It was released, or a finish has reached the tip of the default branch since.
  bool is_over = false;
};

/// The name of the claim on a ticket. It is a valid part of a ref's name, on any file system, whatever the
/// ID.
std::string claim_name(const git::Checkout& checkout, std::string_view id);

/// By name, and not yet followed.
std::map<std::string, Claim> read_claims(const git::Checkout& checkout, const git::Refs& refs);

struct Claimer {
  std::string who;
  /// See `Claim`.
  std::string assignee;
  std::string author;
};
enum class Under : std::uint8_t { own_id, id_of_another };
/// Stores a claim on a ticket, under one of its IDs, in this repository alone, and returns its hash. No two
/// are the same.
std::string write_claim(history::History& history, const cache::Row& row, const std::string& id, Under under,
                        const Claimer& claimer, const std::string& trunk);

/// The same for what stands in the place of a claim on a remote that will not delete it.
std::string write_release(const git::Checkout& checkout);

/// What marks the claims that were made from a work tree. Empty if it has made none.
std::string claim_token(const std::string& git_directory);

/// When a claim is over: once a finish of its ticket has reached the tip of the default branch, after it was
/// made. In doubt it stands, since `release` can end a claim and nothing can undo work that was done twice.

/// For a claim that is made at `time`, while the default branch is at `trunk`, which may be empty.
EarlierFinishes earlier_finishes(history::History& history, const cache::Row& row, const std::string& trunk,
                                 ticket::Time time);

/// Works out `is_over` and `id_on_trunk` for each.
void follow_claims(history::History& history, const git::Refs& refs, std::map<std::string, Claim>& all);

/// The claims that a work tree has begun to push, and has not gone on to use. After a timeout or a kill, one
/// of them may stand on the remote with nobody at work on its ticket. They are noted in git's directory,
/// under the lock of the remote.
class UnansweredClaims {
 public:
  explicit UnansweredClaims(const std::string& git_directory);

  /// By hash, the ticket of each.
  [[nodiscard]] const std::map<std::string, std::string>& all() const { return tickets_; }
  void add(const std::string& hash, const std::string& id);
  void forget(std::string_view id);

 private:
  void save() const;

  std::string path_;
  std::map<std::string, std::string> tickets_;
};

}  // namespace tk::team
