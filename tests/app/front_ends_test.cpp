#include "support/front_ends.hpp"

#include "support/dice.hpp"
#include "tk/config/json_reader.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::test {
namespace {

using config::JsonFields;
/// Labels, by `workflow::State`.
using LaneLabels = std::array<Strings, workflow::state_names.size()>;

config::JsonDocument parsed(const std::string& json) {
  config::JsonDocument document;
  config::parse_json(json, config::JsonStyle::strict, 1, document);
  return document;
}

std::string label_in(const JsonFields& object) {
  return (object.text("project").empty() ? "" : object.text("project") + ':') + object.text("id");
}

/// Random changes here and in another worktree, after each of which every view must say the same.
class Views {
 public:
  Views(unsigned seed, Reach reach) : dice_(seed), reach_(reach) {
    rig_.remove(".tickets");
    const Strings titles{"Die Straße", "STRASSE zwei", "Ὀδυσσεύς", "Plain words"};
    for (const std::string& folder : folders()) {
      rig_.write(folder + "/.tk.json", R"({"rules": false, "queue_order": "priority,-rank"})");
      for (std::size_t at = 0; at < titles.size(); ++at) {
        const std::string id = text_of("t{}", at);
        rig_.write(text_of("{}/.tickets/{}.md", folder, id),
                   native(id, {.extra = text_of("rank: {}\n", dice_.below(99)), .title = titles[at]}));
      }
    }
    rig_.shell("git init -qb main; git add -A; git commit -qm Plan; git worktree add -q ../side");
    rig_.environment["NO_COLOR"] = "1";
    os::change_directory(rig_.root());
    driver_.emplace(rig_, reach);
    visitor_.emplace(rig_, reach);
  }
  Views(const Views&) = delete;
  Views& operator=(const Views&) = delete;
  ~Views() { os::change_directory(earlier_directory_); }

  void step() {
    change();
    driver_->follow();
    visitor_->follow();
    const LaneLabels lanes = on_screen();
    const config::JsonDocument page = parsed(visitor_->changes_since(0));
    REQUIRE(on_page(JsonFields(page)) == lanes);
    REQUIRE(on_terminal_board() == lanes);
    check_commands(lanes);
    check_prime(lanes);
    check_search(JsonFields(page), dice_.pick({"strasse", "ß ZWEI", "ΣΕΎΣ", "status: closed", "t2 plain"}));
  }

 private:
  [[nodiscard]] Strings folders() const {
    return reach_ == Reach::one_project ? Strings{"."} : Strings{"one", "two"};
  }

  std::string tk(Strings arguments, unsigned short columns = 0) {
    if (reach_ == Reach::all_below) arguments.insert(arguments.begin(), "-R");
    const Outcome outcome = rig_.run(arguments, {.columns = columns});
    INFO(ticket::join(arguments, " ") << ": " << outcome.out << outcome.err);
    REQUIRE(outcome.code == 0);
    return ticket::replace_all(outcome.out, "\r", "");
  }

  void change() {
    const std::string id = text_of("t{}", dice_.below(4));
    const std::vector<Strings> commands{{"start", id},
                                        {"close", id},
                                        {"reopen", id},
                                        {"reopen", id},
                                        {"dep", id, "t0"},
                                        {"update", id, "-p", dice_.pick({"1", "2"})},
                                        {"update", id, "--defer", dice_.pick({"2999-01-01", ""})}};
    Strings command = commands.at(dice_.below(commands.size()));
    command.insert(command.begin(), {"-C", dice_.pick({"./", "../side/"}) + dice_.pick(folders())});
    rig_.run(command);
  }

  LaneLabels on_screen() {
    LaneLabels lanes;
    for (std::size_t at = 0; at < driver_->board().columns().size(); ++at) {
      for (const tui::Slot& slot : driver_->board().columns()[at]) lanes.at(at).push_back(slot.card->label());
    }
    return lanes;
  }

  static LaneLabels on_page(const JsonFields& page) {
    std::map<std::string, const config::JsonValue*> following;
    for (const auto* item : page.items("tickets")) following[JsonFields(*item).text("after")] = item;
    LaneLabels lanes;
    for (std::string id; following.contains(id);) {
      const JsonFields card(*following.at(id));
      id = card.text("id");
      const auto* state =
          std::find(workflow::state_names.begin(), workflow::state_names.end(), card.text("state"));
      lanes.at(static_cast<std::size_t>(state - workflow::state_names.begin())).push_back(id);
    }
    return lanes;
  }

  // On a narrow screen the lanes stand one below the other, each with a rule under its heading.
  LaneLabels on_terminal_board() {
    LaneLabels lanes;
    std::size_t rules = 0;
    for (const std::string& line : ticket::split(tk({"board", "--limit", "0"}, 40), '\n')) {
      if (line.starts_with("─")) ++rules;
      if (contains(line, " P1") || contains(line, " P2"))
        lanes.at(rules - 1).push_back(line.substr(0, line.find(' ')));
    }
    return lanes;
  }

  void check_commands(const LaneLabels& lanes) {
    REQUIRE(ticket::split(tk({"ready", "--everywhere", "--field", "id"}), '\n') == lanes.front());
    std::map<std::string, std::string> states;
    const config::JsonDocument board = parsed(tk({"board", "--everywhere", "--json", "--limit", "0"}));
    for (const std::string_view name : workflow::state_names) {
      for (const auto* card : JsonFields(board).items(std::string(name).c_str()))
        states[label_in(JsonFields(*card))] = name;
    }

    std::map<std::string, std::string> shown;
    for (std::size_t at = 0; at < lanes.size(); ++at) {
      for (const std::string& label : lanes.at(at)) shown[label] = workflow::state_names.at(at);
    }
    REQUIRE(shown == states);
  }

  void check_prime(const LaneLabels& lanes) {
    const std::string text = tk({"prime"}, 200);
    Strings listed;
    for (const std::string& line : ticket::split(
             text.substr(0, std::min(text.find("\nFinished, but"), text.find("\nWorkflow"))), '\n')) {
      if (contains(line, " P1 ") || contains(line, " P2 ")) listed.push_back(line.substr(0, line.find(' ')));
    }
    Strings expected = lanes.at(static_cast<std::size_t>(workflow::State::in_progress));
    expected.insert(expected.end(), lanes.front().begin(), lanes.front().end());
    REQUIRE(listed == expected);
    for (std::size_t at = 0; at < lanes.size(); ++at) {
      const std::string count =
          text_of(" {} {}", lanes.at(at).size(), ticket::replace_all(workflow::state_names.at(at), "_", " "));
      REQUIRE(contains(text.substr(0, text.find('\n')), count) == !lanes.at(at).empty());
    }
  }

  void check_search(const JsonFields& page, const std::string& words) {
    const Strings listed = ticket::split(tk({"search", words, "--everywhere", "--field", "id"}), '\n');
    const std::set<std::string> found(listed.begin(), listed.end());
    std::set<std::string> sent;
    for (const auto* item : page.items("tickets")) {
      if (store::Search({words}).is_in(JsonFields(*item).text("text")))
        sent.insert(JsonFields(*item).text("id"));
    }
    REQUIRE(sent == found);

    driver_->press(U"/");
    for (std::string_view rest = words; !rest.empty(); rest.remove_prefix(ticket::first_character(rest).size))
      driver_->board().press(ticket::first_character(rest).code);
    std::set<std::string> shown;
    for (const Strings& lane : on_screen()) shown.insert(lane.begin(), lane.end());
    REQUIRE(shown == found);
    driver_->press(U"\x1b");
  }

  std::string earlier_directory_ = os::current_directory();
  Rig rig_;
  Dice dice_;
  Reach reach_;
  std::optional<Driver> driver_;
  std::optional<Visitor> visitor_;
};

/// One action as each front end is asked for it.
struct Asked {
  Strings command;
  std::u32string keys;
  std::string members;
};

}  // namespace

TEST_CASE("the commands, prime, both boards and the page agree, with another worktree at work", "[app]") {
  const Reach reach = GENERATE(Reach::one_project, Reach::all_below);
  Views views(5, reach);
  for (int step = 0; step < 30; ++step) {
    INFO("step " << step);
    views.step();
  }
}

TEST_CASE("an action leaves the same files and gives the same notices in every front end", "[app]") {
  Rig rig;
  rig.write(".tk.json", text_of(R"({{"rules": {}}})", GENERATE(false, true)));
  rig.put("a", {.title = "Ticket-a", .body = "\n- [ ] Docs\n"});
  rig.put("b", {.blockers = "[a]", .extra = "defer: 2999-01-01\n", .title = "Ticket-b"});
  rig.put("c", {.extra = "parent: a\n", .title = "Ticket-c"});
  rig.commit_all();
  rig.shell("git worktree add -q ../side; tk -C ../side start a");
  rig.set_clock(2'000'000'000);
  const std::vector<Asked> actions{{{"start"}, U"s", R"("stage": "in_progress")"},
                                   {{"close"}, U"c", R"("stage": "closed")"},
                                   {{"status", "open"}, U"o", R"("stage": "open")"},
                                   {{"update", "-p", "1"}, U"1", R"("priority": 1)"},
                                   {{"update", "-p", "0"}, U"0", R"("priority": 0)"},
                                   {{"update", "-a", "sam"}, U"@\x15sam\n", R"("assignee": "sam")"},
                                   {{"add-note", "Hm"}, U"aHm\n", R"("note": "Hm")"}};
  Dice dice(3);
  std::size_t notices = 0;
  for (int step = 0; step < 60; ++step) {
    const Asked& asked = actions.at(dice.below(actions.size()));
    const std::string id = dice.pick({"a", "b", "c"});
    INFO(step << ": " << ticket::join(asked.command, " ") << ' ' << id);
    const std::string before = rig.text(id);

    Strings command = asked.command;
    command.insert(command.begin() + 1, id);
    const Outcome typed = rig.tk(command);
    const auto files = rig.tickets();

    rig.replace(id, before);
    Driver driver(rig);
    driver.press(U"/ticket-" + std::u32string(1, static_cast<char32_t>(id.front())) + U"\n" + asked.keys);
    const render::Message said = driver.board().status();
    REQUIRE(rig.tickets() == files);

    rig.replace(id, before);
    const config::JsonDocument reply = parsed(Visitor(rig).change(asked.members, id));
    REQUIRE(rig.tickets() == files);

    REQUIRE(JsonFields(reply).text("text") == said.text);
    REQUIRE(JsonFields(reply).text("hint") == said.hint);
    REQUIRE(said.is_trouble == (typed.code != 0));
    REQUIRE((said.is_trouble ? contains(typed.err, said.text) : ticket::trim(typed.err) == said.hint));
    if (!said.is_trouble && !said.hint.empty()) ++notices;
  }
  CHECK(notices > 0);
}

}  // namespace tk::test
