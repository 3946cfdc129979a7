#pragma once

#include <deque>

#include "tk/git/tree.hpp"
#include "tk/history/graph.hpp"
#include "tk/history/step.hpp"
#include "tk/ticket/merging/merge.hpp"

namespace tk::history {

/// What git knows of a project's past. What it learns on the way is saved when it goes.
///
///     git --> graph, comparisons and excerpts, each kept in the index --> Walk --> steps --> the questions
class History {
 public:
  /// `tree` is the commit or index that the store's tickets are those of, or null for the files. All must
  /// outlive this.
  History(git::Objects& objects, const git::Tree* tree, store::Store& store, store::Observer& observer,
          IndexUse use);
  History(const History&) = delete;
  History& operator=(const History&) = delete;
  ~History() { index_.save(); }

  [[nodiscard]] git::Objects& objects() const { return objects_; }
  [[nodiscard]] const git::Checkout& checkout() const { return objects_.checkout(); }
  [[nodiscard]] store::Store& store() const { return store_; }
  [[nodiscard]] store::Observer& observer() const { return observer_; }
  [[nodiscard]] Copies& copies() { return copies_; }
  [[nodiscard]] Index& index() { return index_; }
  [[nodiscard]] Graph& graph() { return graph_ ? *graph_ : graph_.emplace(checkout(), index_); }
  /// For when a fetch may have deepened a shallow clone.
  void forget_graph();

  /// The hash of the project's own commit. Nothing before the first.
  [[nodiscard]] std::optional<std::string> head() const;
  /// As `.mailmap` has it.
  const std::string& author_of(const Commit& commit) { return mailmap_.name_of(commit.author()); }

  /// Lets git work ahead on commits whose changes will be asked for.
  void expect_changes(std::span<const Commit* const> commits);
  /// What a commit did to each file's name, for `for_each_step`.
  std::string_view changes(const Commit& commit);

  /// Reads `REV`, `A..B` or `A...B` as `git diff` does. What is left out is the project's own commit, and the
  /// files are the project's. Throws for a bad revision.
  [[nodiscard]] git::Range range_for(std::string_view text);
  /// A step for each name whose file may differ.
  std::vector<Step> names_over(const git::Range& range);
  /// A step for each ticket that may differ.
  std::vector<Step> tickets_over(const git::Range& range);
  /// The same for many pairs of commits, from one run of git.
  std::vector<std::vector<Step>> tickets_over_each(const std::vector<git::Range>& ranges);

  /// For each of `tips`, the latest commit that it shares with `head` or `trunk`; and for `trunk`, with
  /// `head`. One that shares none is left out. All are hashes, and `trunk` may be empty.
  std::map<std::string, std::string> fork_points(const std::string& head, const std::string& trunk,
                                                 const std::vector<std::string>& tips);

 private:
  [[nodiscard]] Index::Key changes_key(const Commit& commit) {
    return Index::key_of(graph().scope() ^ scope_, commit.hash);
  }

  git::Range ends_of(std::string_view text, std::string_view own);

  struct Question {
    Index::Key key;
    std::size_t comparisons;
    bool has_base;
  };

  git::Objects& objects_;
  const git::Tree* tree_;
  store::Store& store_;
  store::Observer& observer_;
  Index index_;
  std::uint64_t scope_;
  Copies copies_;
  git::Mailmap mailmap_;
  std::optional<Graph> graph_;
  std::optional<git::Comparer> comparer_;
  /// What it has been asked and has yet to answer, in order and by key.
  std::deque<Question> questions_;
  std::set<Index::Key> asked_;
};

/// The renames among some steps of tickets that the rule is sure of.
ticket::Renames renames_among(const std::vector<Step>& steps);

}  // namespace tk::history
