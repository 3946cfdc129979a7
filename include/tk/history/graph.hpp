#pragma once

#include <deque>
#include <memory>
#include <queue>
#include <set>
#include <span>
#include <unordered_map>

#include "tk/cache/row.hpp"
#include "tk/git/commits.hpp"
#include "tk/history/index.hpp"

namespace tk::history {

/// A commit. Its text lasts as long as the index.
struct Commit {
  std::string_view hash;
  /// Its place among the commits that have been met so far.
  std::uint32_t number;
  /// When it was committed, in seconds, which is what commits are ordered by.
  std::uint32_t committed;
  cache::Words parents;
  /// The author's time and name, and the message.
  std::string_view rest;

  [[nodiscard]] ticket::Time committed_at() const { return ticket::Time(std::chrono::seconds(committed)); }
  [[nodiscard]] ticket::Time time() const;
  [[nodiscard]] std::string_view author() const;
  [[nodiscard]] std::string_view message() const;
  [[nodiscard]] std::string subject() const;
  [[nodiscard]] std::size_t parent_count() const {
    return static_cast<std::size_t>(std::distance(parents.begin(), cache::Words::end()));
  }
};

/// The commits of a repository, each taken from the index or from git when it is first needed.
class Graph {
 public:
  /// Both must outlive this.
  Graph(const git::Checkout& checkout, Index& index);

  /// The clone must have it.
  const Commit& commit(std::string_view hash);
  /// Lets one run of git tell of all these.
  void expect(const std::vector<std::string>& hashes);
  /// A shallow clone ends here, so all its files look new.
  [[nodiscard]] bool is_cut_off(const Commit& commit) const;
  /// What a fact depends on if it depends on which commits are whose parents.
  [[nodiscard]] std::uint64_t scope() const { return scope_; }

  /// The latest commit that `one` shares with any of `others`. Null if there is none.
  const Commit* merge_base(const Commit& one, std::span<const Commit* const> others);
  /// Whether `later` is `commit` or comes from it.
  bool is_ancestor(const Commit& commit, const Commit& later);

  /// How many commits those two have looked at so far.
  [[nodiscard]] std::size_t steps_taken() const { return steps_taken_; }

 private:
  std::uint32_t generation_of(const Commit& start);
  std::string_view learn(std::string_view hash);
  std::vector<const Commit*> shared_commits(const Commit& one, std::span<const Commit* const> others);

  const git::Checkout& checkout_;
  Index& index_;
  std::string shallow_;
  std::uint64_t scope_;
  std::optional<git::CommitList> list_;
  std::deque<std::string> hashes_;
  std::deque<Commit> commits_;
  std::unordered_map<Index::Key, const Commit*> by_key_;
  /// By number, or 0 where it is not known.
  std::vector<std::uint32_t> generations_;
  std::size_t steps_taken_ = 0;
};

/// Gives commits newest first, and each before its parents, while looking only a little way ahead.
class Order {
 public:
  using Hashes = std::set<std::string, std::less<>>;
  /// With `only`, all other commits are left out. `graph` must outlive this.
  Order(Graph& graph, const Commit& tip, std::optional<Hashes> only);
  /// Null after the last.
  const Commit* next();

 private:
  /// Of commits of one second, the one that has waited longest goes first.
  struct Waiting {
    std::uint32_t committed;
    std::uint32_t turn;
    const Commit* commit;
    bool operator<(const Waiting& other) const {
      return committed != other.committed ? committed < other.committed : turn > other.turn;
    }
  };
  struct State {
    enum class Phase : std::uint8_t { unmet, met, explored, given };
    /// Those that have been explored and not yet given.
    std::uint32_t children = 0;
    Phase phase = Phase::unmet;
  };

  State& state_of(const Commit& commit);
  void meet(const Commit& commit);
  void explore();

  Graph& graph_;
  std::optional<Hashes> only_;
  std::vector<State> states_;
  std::priority_queue<Waiting> unexplored_;
  std::priority_queue<Waiting> ready_;
  std::uint32_t turns_ = 0;
  std::size_t ahead_ = 0;
};

}  // namespace tk::history
