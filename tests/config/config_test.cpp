#include "tk/config/config.hpp"

#include "support/sandbox.hpp"
#include "tk/ticket/text/encoding.hpp"

namespace tk::test {
namespace {

config::Config config_from(const std::string& bytes) {
  config::Config config;
  config::read_config(bytes, "base", config::Origin::project, config);
  return config;
}

}  // namespace

TEST_CASE("config is JSON with comments, however it is saved", "[config]") {
  const std::string text =
      "// top\n{ /* a */ \"ticket_dir\": \"tâches\",\n \"Dialect\": \"Classic\", \"id_prefix\": \"x\", "
      "\"verify_after\": 5, \"later\": {},\n"
      " \"editor\": \"ed\", \"statuses\": {\"in-progress\": [\"review\",],},\n} // end";
  for (const std::string& bytes :
       {text, replace_all(text, "\n", "\r\n"), ticket::encode({text, {ticket::Charset::utf8, true}}),
        ticket::encode({text, {ticket::Charset::utf16le, true}}),
        ticket::encode({text, {ticket::Charset::windows_1252}})}) {
    const config::Config config = config_from(bytes);
    CHECK(config.ticket_dir == "base/tâches");
    CHECK((config.dialect == ticket::Dialect::classic && config.id_prefix == "x" &&
           config.verify_after == std::chrono::seconds(5)));
    CHECK((config.editor == "ed" && config.trusted_editor.empty()));
    CHECK(config.vocabulary.find("review").value().stage == ticket::Stage::in_progress);
  }
  CHECK(config_from("// nothing yet\n").ticket_dir.empty());
}

TEST_CASE("a bad config names its fault", "[config]") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"{\n\"a\": 1\n\"b\": 2}", "missing a comma or '}' after an object member (line 3)"},
      {"[]", "expected a JSON object"},
      {std::string(100000, '['), "nested too deep"},
      {R"({"ticket_dir": 1})", "ticket_dir must be a string"},
      {R"({"dialect": "go"})", "dialect must be native or classic"},
      {R"({"id_prefix": "../x"})", "id_prefix must be"},
      {R"({"verify_after": -1})", "verify_after must be"},
      {R"({"statuses": {"done": []}})", "statuses has no stage done"},
      {R"({"statuses": {"open": ["x"], "closed": ["X"]}})", "in two stages"},
      {R"({"statuses": {"open": ["closed"]}})", "in two stages"},
  }));
  const std::string error = error_of([&, json = text] { config_from(json); });
  CHECK(error.starts_with("invalid config file: "));
  CHECK_HAS(error, message);
}

TEST_CASE("the directory comes from the flag, the environment, the config, or a search upward", "[config]") {
  Sandbox box;
  for (const char* place : {".tickets", "global", "project", "named/other", "variable", "flag"})
    box.write(text_of("{}/a.md", place), native("a", {.title = place}));
  box.write("src/deep/file", "");
  const auto found = [&](Strings flags, const std::string& cwd) {
    flags.insert(flags.end(), {"ls", "--field", "title"});
    return box.ok(flags, {.cwd = cwd});
  };
  box.write("../.tk.json", "above the tickets, so never read");
  CHECK(found({}, "src/deep") == ".tickets\n");
  CHECK(found({"-C", "my-project/src"}, "..") == ".tickets\n");
  box.write("../.config/tk/config.json", R"({"ticket_dir": "global"})");
  CHECK(found({}, "") == "global\n");
  box.write(".tk.json", R"({"ticket_dir": "project"})");
  CHECK(found({}, "src/deep") == "project\n");
  box.write("named/config.json", R"({"ticket_dir": "other"})");
  CHECK(found({"-c", "named/config.json"}, "") == "named/other\n");
  box.environment["TICKETS_DIR"] = "variable";
  CHECK(found({}, "") == "variable\n");
  CHECK(found({"--ticket-dir=flag"}, "") == "flag\n");
}

TEST_CASE("a place that is empty, missing or badly configured is named", "[config]") {
  const Sandbox box;
  box.fails({"--ticket-dir=", "ls"}, "ticket-dir cannot be empty");
  box.fails({"-c", "absent.json", "ls"}, "config file not found");
  box.fails({"-C", "absent", "ls"}, "changing directory to absent: no such file or directory");
  box.write(".tk.json", "{");
  box.fails({"create", "x"}, "loading .tk.json: invalid config file");
}

TEST_CASE("print-config gives the settings and their sources", "[config]") {
  Sandbox box;
  CHECK(box.ok({"print-config"}) == text_of("effective_cwd={0}\nticket_dir={0}/"
                                            ".tickets\neditor=\ndialect=native\nid_prefix=mp\nverify_after="
                                            "\nstatuses=\n\n# sources\n(defaults only)\n",
                                            box.root()));
  box.environment["XDG_CONFIG_HOME"] = box.path("xdg");
  box.write("xdg/tk/config.json", R"({"editor": "mine", "dialect": "classic"})");
  box.write(".tk.json", R"({"editor": "theirs", "statuses": {"open": ["new"]}})");
  CHECK_HAS(
      box.ok({"print-config"}),
      text_of("editor=theirs\ndialect=classic\nid_prefix=mp\nverify_after=0\nstatuses=new:open\n\n# sources\n"
              "global_config={0}/xdg/tk/config.json\nproject_config={0}/.tk.json\n",
              box.root()));
}

TEST_CASE("check and print-config name an unknown key, and the nearest", "[config]") {
  const Sandbox box;
  box.put("a");
  box.write(".tk.json", R"({"rule": false, "colour": 1, "$schema": "x", "remote": true})");
  const Outcome outcome = box.run({GENERATE("check", "print-config")});
  CHECK(outcome.code == 0);
  CHECK(outcome.err ==
        ".tk.json: warning: unknown key: rule. Did you mean rules?\n"
        ".tk.json: warning: unknown key: colour\n"
        ".tk.json: warning: remote is not a string, and has no effect\n");
  CHECK(box.run({"ls"}).err.empty());
}

TEST_CASE("a listing says when its tickets are outside the repository", "[config]") {
  const Sandbox box;
  box.put("a");
  box.shell("git init -q inner; mkdir plain");
  const std::string command = GENERATE("ls", "ready", "board", "prime");
  CHECK_HAS(box.run({command}, {.cwd = "inner"}).err, "outside this git work tree");
  box.ok({command}, {.cwd = "plain"});
  box.ok({command, "--ticket-dir", "../.tickets"}, {.cwd = "inner"});
}

TEST_CASE("a config in an unknown code page is refused only if a setting would be garbled", "[config]") {
  const Sandbox box;
  const std::string word = "\xc7\xe0\xe4\xe0\xf7\xe8";
  for (const std::string& setting : {R"("ticket_dir": ")" + word + '"', R"("id_prefix": ")" + word + '"',
                                     R"("statuses": {"open": [")" + word + "\"]}"}) {
    box.write(".tk.json", "{" + setting + "}");
    box.fails({"create", "T"}, "doubtful encoding");
  }
  box.write(".tk.json", "// " + word + "\n{\"ticket_dir\": \"tasks\"}");
  CHECK(box.exists("tasks/" + box.create({"T"}) + ".md"));
}

TEST_CASE("print-config gives remote_timeout", "[config]") {
  const Sandbox box;
  CHECK_HAS(box.ok({"print-config", "--json"}), R"("remote_timeout":15)");
  box.write(".tk.json", R"({"remote_timeout": 3})");
  CHECK_HAS(box.ok({"print-config"}), "\nremote_timeout=3\n");
}

TEST_CASE("rules takes only true or false", "[config]") {
  const Sandbox box;
  box.write(".tk.json", R"({"rules": "maybe"})");
  box.fails({"ls"}, "rules must be true or false");
}

}  // namespace tk::test
