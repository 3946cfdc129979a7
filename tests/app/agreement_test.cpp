#include <set>

#include "support/dice.hpp"
#include "support/front_ends.hpp"
#include "tk/config/json_reader.hpp"

namespace tk::test {
namespace {

using config::JsonFields;
using Lanes = std::map<std::string, Strings>;
/// By ID, as `1/2`.
using Counts = std::map<std::string, std::string>;

/// Random commands on a few related tickets, beside a plain model of the rules that every view must match.
class Agreement {
 public:
  Agreement(unsigned seed, bool is_classic, bool rules, bool has_keys)
      : dice_(seed), is_classic_(is_classic), rules_(rules), has_keys_(has_keys) {
    rig_.write(
        ".tk.json",
        text_of(
            R"({{"dialect": "{}", "rules": {}, {}}})", is_classic ? "classic" : "native", rules,
            has_keys
                ? R"("queue_order": "priority,-id", "inherit_blockers": true, "close_requires": ["children", "blockers"])"
                : ""));
    for (const char* id : {"a1", "b2", "c3", "d4", "e5", "f6", "g7"})
      REQUIRE(run({"create", "About", "--id", id, "-a", "sam"}));
    rig_.commit_all();
  }

  void step() {
    change();
    read_model();
    const Lanes lanes = model_lanes();
    check_lists(lanes);
    check_board(lanes);
    check_screen(lanes);
    check_page(lanes);
    check_revision();
    check_start(lanes.at("ready"));
    if (has_keys_ && !rules_) check_close();
    check_freed();
  }

 private:
  // A refusal changes no byte.
  bool run(const Strings& command) {
    const auto before = rig_.tickets();
    const Outcome outcome = rig_.tk(command);
    INFO(ticket::join(command, " ") << ": " << outcome.err);
    REQUIRE((outcome.code == 0 || rig_.tickets() == before));
    return outcome.code == 0;
  }

  void change() {
    const Strings ids{"a1", "b2", "c3", "d4", "e5", "f6", "g7"};
    const std::string id = dice_.pick(ids);
    const std::string other = dice_.pick(ids);
    const std::vector<Strings> commands{
        {"start", id},
        {"start", id, "--force"},
        {"close", id},
        {"close", id, "--force"},
        {"reopen", id},
        {"status", id, "open"},
        {"archive", id},
        {"archive", id},
        {"dep", id, other},
        {"undep", id, other},
        {"update", id, "--parent", other},
        {"update", id, "--parent", other},
        {"update", id, "--unset", "parent"},
        {"update", id, "-p", dice_.pick({"1", "2", "3"})},
        {"update", id, "--defer", dice_.pick({"2999-01-01", "2001-01-01", ""})},
        {"claim"}};
    run(commands.at(dice_.below(commands.size())));
  }

  void read_model() {
    model_.clear();
    archived_.clear();
    for (const auto& [name, bytes] : rig_.tickets()) {
      const std::string id = name.substr(name.size() - 2);
      model_[id] = ticket::parse(bytes, id, {}).value().summary;
      if (name != id) archived_.insert(id);
    }
  }

  [[nodiscard]] bool is_below(const std::string& id, const std::string& above) const {
    const std::string& parent = model_.at(id).parent;
    return !parent.empty() && (parent == above || is_below(parent, above));
  }

  [[nodiscard]] bool inherits_blocker(const std::string& id) const {
    for (const auto& [above, one] : model_) {
      for (const std::string& blocker : one.blockers) {
        if (is_below(id, above) && !one.is_finished() && !model_.at(blocker).is_finished() &&
            !is_below(blocker, above))
          return true;
      }
    }
    return false;
  }

  // What a finish says that it has freed is what `ready` has gained.
  void check_freed() {
    const Strings ids{"a1", "b2", "c3", "d4", "e5", "f6", "g7"};
    Strings command{"close", "--force", "--json", dice_.pick(ids), dice_.pick(ids)};
    if (dice_.below(3) == 0) command.insert(command.end(), {"--duplicate-of", dice_.pick(ids)});
    const auto files = rig_.tickets();
    const Strings before = listed({"ready"});
    Strings said;
    for (const std::string& line : ticket::split(rig_.tk(command).out, '\n')) {
      config::JsonDocument changed;
      config::parse_json(line, config::JsonStyle::strict, 1, changed);
      for (const auto* id : JsonFields(changed).items("unblocked")) said.push_back(config::string_of(*id));
    }
    const Strings gained = ticket::without(listed({"ready"}), before);
    INFO(ticket::join(command, " "));
    REQUIRE(std::multiset(said.begin(), said.end()) == std::multiset(gained.begin(), gained.end()));
    for (const auto& [name, bytes] : files) {
      if (rig_.text(name) != bytes) rig_.replace(name, bytes);
    }
  }

  void check_close() {
    const std::string id =
        std::next(model_.begin(), static_cast<std::ptrdiff_t>(dice_.below(model_.size())))->first;
    if (model_.at(id).is_finished()) return;
    const bool is_done = std::all_of(model_.begin(), model_.end(), [&](const auto& other) {
      return other.second.is_finished() ||
             (other.second.parent != id && !ticket::includes(model_.at(id).blockers, other.first));
    });
    const std::string before = rig_.text(id);
    REQUIRE(run({"close", id}) == is_done);
    rig_.replace(id, before);
  }

  [[nodiscard]] bool could_start(const std::string& id) const {
    const auto is_blocked = [&](const ticket::Summary& one) {
      return std::any_of(one.blockers.begin(), one.blockers.end(),
                         [&](const std::string& other) { return !model_.at(other).is_finished(); });
    };
    const ticket::Summary& own = model_.at(id);
    if (is_blocked(own)) return false;
    if (has_keys_ && !rules_) return !inherits_blocker(id);
    if (!rules_ || own.parent.empty()) return true;
    for (std::string above = own.parent; !above.empty(); above = model_.at(above).parent) {
      if (is_blocked(model_.at(above))) return false;
    }
    return model_.at(own.parent).status.word != "open";
  }

  [[nodiscard]] bool is_deferred(const std::string& id) const {
    if (id.empty()) return false;
    return (model_.at(id).defer == "2999-01-01" && !model_.at(id).is_finished()) ||
           is_deferred(model_.at(id).parent);
  }

  // The order of the closed lane is the one that `closed` gives.
  Lanes model_lanes() {
    Lanes lanes{{"ready", {}}, {"blocked", {}}, {"in_progress", {}}, {"closed", {}}, {"other", {}}};
    for (const int priority : {1, 2, 3}) {
      for (const auto& [id, one] : model_) {
        if (one.priority != priority || archived_.contains(id)) continue;
        const bool is_ready = could_start(id) && !is_deferred(id);
        Strings& lane = lanes.at(
            one.status.word != "open" ? one.status.word : Strings{"blocked", "ready"}.at(is_ready ? 1 : 0));
        const auto peers = std::find_if(lane.begin(), lane.end(), [&](const std::string& other) {
          return model_.at(other).priority == priority;
        });
        lane.insert(has_keys_ ? peers : lane.end(), id);
      }
    }
    const Strings closed = listed({"closed"});
    REQUIRE(
        std::is_permutation(closed.begin(), closed.end(), lanes["closed"].begin(), lanes["closed"].end()));
    lanes["closed"] = closed;
    return lanes;
  }

  [[nodiscard]] Counts model_progress() const {
    std::map<std::string, std::pair<int, int>> tally;
    for (const auto& [id, one] : model_) {
      if (one.parent.empty() || archived_.contains(one.parent)) continue;
      tally[one.parent].first += one.is_finished() ? 1 : 0;
      ++tally[one.parent].second;
    }
    Counts counts;
    for (const auto& [id, pair] : tally) counts[id] = text_of("{}/{}", pair.first, pair.second);
    return counts;
  }

  Strings listed(Strings command) {
    command.insert(command.end(), {"--field", "id"});
    return ticket::split(rig_.tk(command).out, '\n');
  }

  void check_lists(const Lanes& lanes) {
    REQUIRE(listed({"ready", "-s", "open"}) == lanes.at("ready"));
    REQUIRE(listed({"blocked", "--all", "-s", "open"}) == lanes.at("blocked"));
    if (!is_classic_) REQUIRE(listed({"ready"}) == lanes.at("ready"));
  }

  void check_board(const Lanes& lanes) {
    config::JsonDocument board;
    config::parse_json(rig_.tk({"board", "--json"}).out, config::JsonStyle::strict, 1, board);
    Lanes shown;
    for (const auto& [name, ids] : lanes) {
      shown[name] = {};
      for (const auto* card : JsonFields(board).items(name.c_str()))
        shown[name].push_back(JsonFields(*card).text("id"));
    }
    REQUIRE(shown == lanes);
  }

  void check_screen(const Lanes& lanes) {
    Driver driver(rig_);
    tui::Board& board = driver.board();
    for (std::size_t lane = 0; lane < board.columns().size(); ++lane) {
      Strings ids;
      for (const tui::Slot& slot : board.columns()[lane]) ids.push_back(slot.card->label());
      REQUIRE(ids == lanes.at(std::string(workflow::state_names.at(lane))));
    }
    board.press(tui::keys::tab);
    const Counts counts = model_progress();
    std::string tree;
    for (const auto& [card, depth] : board.columns().front()) {
      const std::string count = text_of("{}/{}", card->progress.closed, card->progress.children);
      REQUIRE(count == (counts.contains(card->label()) ? counts.at(card->label()) : "0/0"));
      tree += text_of("{}{} [{}] About{}\n", std::string(depth * 4, ' '), card->label(),
                      card->row.brief().status, count == "0/0" ? "" : " (" + count + " closed)");
    }
    std::string printed = rig_.tk({"tree"}).out;
    for (const char* branch : {"│", "├", "└", "─"}) printed = ticket::replace_all(printed, branch, " ");
    REQUIRE(printed == tree);
  }

  void check_page(const Lanes& lanes) {
    const std::string page = rig_.tk({"export", "--format", "html"}).out;
    config::JsonDocument data;
    config::parse_json(page.substr(page.find(R"({"project":)")), config::JsonStyle::leading, 1, data);
    std::map<std::string, const config::JsonValue*> following;
    Counts counts;
    for (const auto* item : JsonFields(data).items("tickets")) {
      const JsonFields card(*item);
      following[card.text("after")] = item;
      if (card.find("parts") != nullptr && !card.is_true("archived"))
        counts[card.text("id")] = card.text("parts_closed") + '/' + card.text("parts");
    }
    Lanes shown;
    for (const auto& [name, ids] : lanes) shown[name] = {};
    for (std::string id; following.contains(id);) {
      const JsonFields card(*following.at(id));
      id = card.text("id");
      if (!card.is_true("archived")) shown[card.text("state")].push_back(id);
    }
    REQUIRE(shown == lanes);
    REQUIRE(counts == model_progress());
  }

  void check_revision() {
    rig_.shell("git add -A; git commit -qm step --allow-empty");
    for (Strings command : {Strings{"export"}, Strings{"blocked", "--all"}, Strings{"tree"}}) {
      const std::string files = rig_.tk(command).out;
      command.insert(command.end(), {"--at", "HEAD"});
      REQUIRE(rig_.tk(command).out == files);
    }
  }

  // What `ready` lists, `start` accepts. Under the rules it refuses what something other than a date holds
  // up.
  void check_start(const Strings& ready) {
    for (const auto& [id, one] : model_) {
      if (one.status.word != "open") continue;
      const std::string before = rig_.text(id);
      const bool started = run({"start", id});
      REQUIRE(started == (!rules_ || could_start(id)));
      REQUIRE((started || !ticket::includes(ready, id)));
      if (started) rig_.replace(id, before);
    }
  }

  Rig rig_;
  Dice dice_;
  bool is_classic_;
  bool rules_;
  /// The config has `queue_order`, `inherit_blockers` and `close_requires`.
  bool has_keys_;
  std::map<std::string, ticket::Summary> model_;
  std::set<std::string> archived_;
};

}  // namespace

TEST_CASE("lists, boards, trees, the page and a commit agree with the rules after every step", "[model]") {
  const bool is_classic = GENERATE(false, true);
  const bool rules = GENERATE(false, true);
  const bool has_keys = GENERATE(false, true);
  Agreement agreement(is_classic ? 11 : 12, is_classic, rules, has_keys);
  for (int step = 0; step < 70; ++step) {
    INFO("classic " << is_classic << ", rules " << rules << ", keys " << has_keys << ", step " << step);
    agreement.step();
  }
}

}  // namespace tk::test
