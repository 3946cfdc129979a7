#include "tk/history/graph.hpp"

#include "tk/os/directory.hpp"
#include "tk/os/environment.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::history {
namespace {

// A commit's fact is counted strings: its time, its parents as a list, the author's time, the author and the
// message.
std::string fact_of(const git::ListedCommit& commit) {
  std::string parents;
  for (const std::string& parent : ticket::split(commit.parents, ' ')) cache::put_string(parents, parent);
  std::string fact;
  for (const std::string* part :
       {&commit.committed, &std::as_const(parents), &commit.authored, &commit.author, &commit.message})
    cache::put_string(fact, *part);
  return fact;
}

std::string_view part_of(std::string_view parts, int number) {
  while (number-- > 0) cache::take_string(parts);
  return cache::take_string(parts);
}

std::uint32_t seconds_in(std::string_view digits) {
  return ticket::to_number<std::uint32_t>(digits).value_or(0);
}

std::string text_if_any(const std::string& path) {
  return os::status_of_path(path) ? os::read_file(path) : "";
}

}  // namespace

ticket::Time Commit::time() const { return ticket::Time(std::chrono::seconds(seconds_in(part_of(rest, 0)))); }
std::string_view Commit::author() const { return part_of(rest, 1); }
std::string_view Commit::message() const { return part_of(rest, 2); }

std::string Commit::subject() const {
  std::vector<std::string_view> paragraph;
  for (ticket::Lines lines(message()); lines.next();) {
    const std::string_view line = ticket::trim_end(lines.line());
    if (line.empty() && !paragraph.empty()) break;
    if (!line.empty()) paragraph.push_back(line);
  }
  return ticket::join(paragraph, " ");
}

// A hash fixes a commit's parents, except where a shallow clone ends or the user has grafted some. The index
// knows of replacements.
Graph::Graph(const git::Checkout& checkout, Index& index)
    : checkout_(checkout),
      index_(index),
      shallow_(
          text_if_any(std::string(os::variable("GIT_SHALLOW_FILE").value_or(checkout.common + "/shallow")))),
      scope_(
          cache::checksum("commit\n" + shallow_ + '\n' +
                          text_if_any(std::string(
                              os::variable("GIT_GRAFT_FILE").value_or(checkout.common + "/info/grafts"))))) {}

bool Graph::is_cut_off(const Commit& commit) const {
  return commit.parents.empty() && ticket::contains(shallow_, commit.hash);
}

void Graph::expect(const std::vector<std::string>& hashes) {
  std::vector<std::string> unknown;
  std::copy_if(hashes.begin(), hashes.end(), std::back_inserter(unknown),
               [&](const std::string& hash) { return !index_.find(Index::key_of(scope_, hash)); });
  if (!unknown.empty()) list_.emplace(checkout_, unknown);
}

// Git's list runs in about the order in which commits are needed, so it is read on until this one comes.
std::string_view Graph::learn(std::string_view hash) {
  // To start git again is quicker than to read past more that we know already.
  constexpr int most_known = 1000;
  for (int known = 0; list_ && known < most_known;) {
    const auto listed = list_->next();
    if (!listed) break;
    const Index::Key key = Index::key_of(scope_, listed->hash);
    if (index_.find(key)) {
      ++known;
    } else if (const std::string_view fact = index_.add(key, fact_of(*listed)); listed->hash == hash) {
      return fact;
    }
  }
  const auto first = list_.emplace(checkout_, std::vector{std::string(hash)}).next();
  if (!first) throw Error(Error::Kind::git, "git cannot read the commit " + std::string(hash));
  return index_.add(Index::key_of(scope_, hash), fact_of(*first));
}

const Commit& Graph::commit(std::string_view hash) {
  const Index::Key key = Index::key_of(scope_, hash);
  if (const auto known = by_key_.find(key); known != by_key_.end()) return *known->second;
  const auto indexed = index_.find(key);
  std::string_view fact = indexed ? *indexed : learn(hash);
  const std::uint32_t committed = seconds_in(cache::take_string(fact));
  const cache::Words parents(cache::take_string(fact));
  commits_.push_back(
      {hashes_.emplace_back(hash), static_cast<std::uint32_t>(commits_.size()), committed, parents, fact});
  return *(by_key_[key] = &commits_.back());
}

// One more than the greatest of its parents'. It takes a walk to the first commit, but only once.
std::uint32_t Graph::generation_of(const Commit& start) {
  const auto known = [&](const Commit& one) {
    return one.number < generations_.size() ? generations_[one.number] : 0;
  };
  for (std::vector<const Commit*> path{&start}; known(start) == 0;) {
    const Commit& last = *path.back();
    std::uint32_t greatest = 0;
    for (const std::string_view hash : last.parents) {
      const Commit& parent = commit(hash);
      if (known(parent) == 0) path.push_back(&parent);
      greatest = std::max(greatest, known(parent));
    }
    if (path.back() != &last) continue;
    generations_.resize(commits_.size());
    generations_[last.number] = greatest + 1;
    path.pop_back();
  }
  return known(start);
}

// Git's own method. Each commit is marked with the sides that reach it, newest first. What lies below one
// that both reach is of no interest, and the search ends when nothing else is left. A wrong clock only makes
// it take longer.
//
// That can be the whole history each time, as where one branch is merged again and again. Once the searches
// have cost more than to number the commits would, they go by generation. No commit is then met before its
// children, so a search can end as soon as one side has nothing left.
std::vector<const Commit*> Graph::shared_commits(const Commit& one, std::span<const Commit* const> others) {
  constexpr unsigned both = 3;
  constexpr unsigned below_shared = 4;
  const bool goes_by_generation = steps_taken_ > 16 * commits_.size();
  std::unordered_map<const Commit*, unsigned> marks;
  std::multimap<std::uint32_t, const Commit*, std::greater<>> waiting;
  const auto reach = [&](const Commit& reached, unsigned mark) {
    unsigned& own = marks[&reached];
    if ((own & mark) != mark)
      waiting.emplace(goes_by_generation ? generation_of(reached) : reached.committed, &reached);
    own |= mark;
  };
  reach(one, 1);
  for (const Commit* other : others) reach(*other, 2);

  const auto is_passed = [&](const Commit* met) { return (marks[met] & below_shared) != 0; };
  const auto has_left = [&](unsigned sides) {
    return std::any_of(waiting.begin(), waiting.end(), [&](const auto& entry) {
      return !is_passed(entry.second) && (marks[entry.second] & sides) != 0;
    });
  };
  std::vector<const Commit*> shared;
  for (; goes_by_generation ? has_left(1) && has_left(2) : has_left(both); ++steps_taken_) {
    const Commit& newest = *waiting.extract(waiting.begin()).mapped();
    unsigned mark = marks[&newest];
    if (mark == both) {
      if (!ticket::includes(shared, &newest)) shared.push_back(&newest);
      mark |= below_shared;
    }
    for (const std::string_view parent : newest.parents) reach(commit(parent), mark);
  }
  std::erase_if(shared, is_passed);
  return shared;
}

const Commit* Graph::merge_base(const Commit& one, std::span<const Commit* const> others) {
  const std::vector<const Commit*> shared = shared_commits(one, others);
  // Among commits of one second, an ancestor may have been met before its descendant.
  const Commit* latest = nullptr;
  for (const Commit* candidate : shared) {
    if (latest == nullptr || is_ancestor(*latest, *candidate)) latest = candidate;
  }
  return latest;
}

bool Graph::is_ancestor(const Commit& commit, const Commit& later) {
  return ticket::includes(shared_commits(commit, std::array{&later}), &commit);
}

Order::Order(Graph& graph, const Commit& tip, std::optional<Hashes> only)
    : graph_(graph), only_(std::move(only)) {
  if (!only_ || only_->contains(tip.hash)) meet(tip);
}

Order::State& Order::state_of(const Commit& commit) {
  if (commit.number >= states_.size()) states_.resize(std::size_t{commit.number} * 2 + 1);
  return states_[commit.number];
}

void Order::meet(const Commit& commit) {
  if (state_of(commit).phase != State::Phase::unmet) return;
  state_of(commit).phase = State::Phase::met;
  unexplored_.push({commit.committed, turns_++, &commit});
}

void Order::explore() {
  const Commit& commit = *unexplored_.top().commit;
  unexplored_.pop();
  ++ahead_;
  state_of(commit).phase = State::Phase::explored;
  if (state_of(commit).children == 0) ready_.push({commit.committed, turns_++, &commit});
  for (const std::string_view hash : commit.parents) {
    if (only_ && !only_->contains(hash)) continue;
    const Commit& parent = graph_.commit(hash);
    ++state_of(parent).children;
    meet(parent);
  }
}

// A commit is given once all its children have been. With true clocks those are all known when nothing as new
// is left to explore. Looking further ahead than that puts up with wrong ones.
const Commit* Order::next() {
  constexpr std::size_t margin = 256;
  while (true) {
    while (!unexplored_.empty() &&
           (ready_.empty() || ahead_ < margin || unexplored_.top().committed >= ready_.top().committed))
      explore();
    if (ready_.empty()) return nullptr;
    const Commit& commit = *ready_.top().commit;
    ready_.pop();
    if (state_of(commit).children > 0 || state_of(commit).phase == State::Phase::given) continue;

    state_of(commit).phase = State::Phase::given;
    --ahead_;
    for (const std::string_view hash : commit.parents) {
      if (only_ && !only_->contains(hash)) continue;
      const Commit& parent = graph_.commit(hash);
      if (State& state = state_of(parent); --state.children == 0 && state.phase == State::Phase::explored)
        ready_.push({parent.committed, turns_++, &parent});
    }
    return &commit;
  }
}

}  // namespace tk::history
