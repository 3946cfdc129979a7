#include "tk/history/history.hpp"

#include "tk/os/format.hpp"

namespace tk::history {

History::History(git::Objects& objects, const git::Tree* tree, store::Store& store, store::Observer& observer,
                 IndexUse use)
    : objects_(objects),
      tree_(tree),
      store_(store),
      observer_(observer),
      index_(checkout().common, use, cache::checksum(git::replacements_in(checkout()))),
      scope_(cache::checksum("changes " + checkout().prefix)),
      copies_(objects, store, index_),
      mailmap_(checkout()) {}

void History::forget_graph() {
  graph_.reset();
  comparer_.reset();
  questions_.clear();
  asked_.clear();
}

std::optional<std::string> History::head() const {
  if (tree_ != nullptr && !tree_->commit().empty()) return tree_->commit();
  const auto commit = objects_.get("HEAD");
  return commit ? std::optional(commit->hash) : std::nullopt;
}

void History::expect_changes(std::span<const Commit* const> commits) {
  struct Asking {
    const Commit* commit;
    std::vector<std::string> others;
    bool has_base;
  };
  std::vector<Asking> askings;
  std::vector<std::string> hashes;
  for (const Commit* commit : commits) {
    const Index::Key key = changes_key(*commit);
    if (index_.find(key) || asked_.contains(key)) continue;
    std::vector<std::string> others(commit->parents.begin(), cache::Words::end());
    const Commit* base = others.size() == 2 ? graph().merge_base(graph().commit(others[0]),
                                                                 std::array{&graph().commit(others[1])})
                                            : nullptr;
    if (base != nullptr) others.emplace_back(base->hash);
    if (others.empty()) others.emplace_back();
    hashes.emplace_back(commit->hash);
    hashes.insert(hashes.end(), others.begin(), others.end());
    askings.push_back({commit, std::move(others), base != nullptr});
  }
  objects_.promisor().need_trees(std::move(hashes));

  for (const auto& [commit, others, has_base] : askings) {
    if (!comparer_) comparer_.emplace(checkout());
    for (const std::string& other : others) comparer_->ask(commit->hash, other);
    questions_.push_back({changes_key(*commit), others.size(), has_base});
    asked_.insert(questions_.back().key);
  }
}

std::string_view History::changes(const Commit& commit) {
  const Index::Key key = changes_key(commit);
  if (const auto fact = index_.find(key)) return *fact;
  for (expect_changes(std::array{&commit});;) {
    const Question question = questions_.front();
    std::vector<std::vector<git::FileChange>> comparisons(question.comparisons);
    for (std::vector<git::FileChange>& files : comparisons) files = comparer_->take();
    questions_.pop_front();
    asked_.erase(question.key);
    const std::string_view fact =
        index_.add(question.key, fact_of(steps_by_name(checkout(), comparisons, question.has_base)));
    if (question.key == key) return fact;
  }
}

git::Range History::ends_of(std::string_view text, std::string_view own) {
  if (text.empty()) {
    const auto commit = objects_.get(own);
    return {commit ? std::optional(commit->hash) : std::nullopt, {}};
  }
  const auto hash_of = [&](std::string_view revision) {
    return git::commit_named(objects_, revision.empty() ? own : revision).hash;
  };
  const std::size_t dots = text.find("..");
  if (dots == std::string_view::npos) return {hash_of(text), {}};
  const bool since_fork = text.substr(dots).starts_with("...");
  const std::string from = hash_of(text.substr(0, dots));
  const std::string to = hash_of(text.substr(dots + (since_fork ? 3 : 2)));
  if (!since_fork) return {from, to};
  graph().expect({from, to});
  const Commit* base = graph().merge_base(graph().commit(from), std::array{&graph().commit(to)});
  if (base == nullptr)
    throw invalid(text_of("no common ancestor: {}", text),
                  "A shallow clone may need `git fetch --deepen` first.");
  return {std::string(base->hash), to};
}

git::Range History::range_for(std::string_view text) {
  const bool is_of_commit = tree_ != nullptr && !tree_->commit().empty();
  git::Range range = ends_of(text, is_of_commit ? tree_->commit() : "HEAD");
  if (range.to || tree_ == nullptr) return range;
  range.is_staged = !is_of_commit;
  if (is_of_commit) range.to = tree_->commit();
  return range;
}

std::vector<Step> History::names_over(const git::Range& range) {
  if (range.to && range.to == range.from) return {};
  std::vector<Step> steps = steps_by_name(checkout(), {git::changes_in(objects_, range)});
  for (Step& step : steps) {
    if (range.to) break;
    const store::TicketFile file = store_.read_file(ticket::Id(step.ticket));
    if (file.exists()) step.after = {step.ticket, std::string(Copy::in_project), file.row.is_archived()};
  }
  std::erase_if(steps, [](const Step& step) { return step.is_taken_whole(); });
  return steps;
}

std::vector<Step> History::tickets_over(const git::Range& range) {
  std::vector<Step> steps = names_over(range);
  join_renamed(copies_, steps);
  return steps;
}

std::vector<std::vector<Step>> History::tickets_over_each(const std::vector<git::Range>& ranges) {
  // Not the one for commits, since git remembers what it was told to take for a commit's parent.
  std::optional<git::Comparer> comparer;
  std::vector<Index::Key> keys;
  std::vector<Index::Key> unknown;
  std::vector<std::string> ends;
  for (const git::Range& range : ranges) {
    keys.push_back(Index::key_of(scope_, range.from.value() + ".." + range.to.value()));
    if (index_.find(keys.back())) continue;
    unknown.push_back(keys.back());
    ends.insert(ends.end(), {*range.to, *range.from});
  }
  objects_.promisor().need_trees(ends);
  if (!ends.empty()) comparer.emplace(checkout());
  for (std::size_t at = 0; at < ends.size(); at += 2) comparer->ask(ends[at], ends[at + 1]);
  for (const Index::Key key : unknown)
    index_.add(key, fact_of(steps_by_name(checkout(), {comparer->take()})), Index::Life::fleeting);

  std::vector<std::vector<Step>> all(ranges.size());
  std::vector<Copy> files;
  for (std::size_t at = 0; at < ranges.size(); ++at) {
    for_each_step(index_.find(keys[at]).value(), [&](std::string_view id, std::string_view versions) {
      const Step& step = all[at].emplace_back(step_from(id, versions, 1));
      files.insert(files.end(), {step.before.front(), step.after});
    });
  }
  copies_.expect_excerpts(files);
  for (std::vector<Step>& steps : all) join_renamed(copies_, steps);
  return all;
}

std::map<std::string, std::string> History::fork_points(const std::string& head, const std::string& trunk,
                                                        const std::vector<std::string>& tips) {
  std::map<std::string, std::string> points;
  std::vector<std::string> others = tips;
  if (!trunk.empty()) others.push_back(trunk);
  if (std::erase(others, head) > 0) points[head] = head;
  if (others.empty()) return points;

  others.push_back(head);
  graph().expect(others);
  others.pop_back();
  for (const std::string& tip : others) {
    std::vector<const Commit*> shared{&graph().commit(head)};
    if (!trunk.empty() && tip != trunk) shared.push_back(&graph().commit(trunk));
    if (const Commit* base = graph().merge_base(graph().commit(tip), shared)) points[tip] = base->hash;
  }
  return points;
}

ticket::Renames renames_among(const std::vector<Step>& steps) {
  ticket::Renames renames;
  for (const Step& step : steps) {
    if (!step.former_id().empty() && !step.is_doubtful) renames.emplace(step.former_id(), step.id());
  }
  return renames;
}

}  // namespace tk::history
