#include "support/catch.hpp"
#include "support/rig.hpp"
#include "tk/os/lock.hpp"

namespace tk::test {

TEST_CASE("where git's directory is read-only, a claim still waits for its turn", "[team]") {
  Rig rig;
  rig.put("a");
  rig.commit_all();
  rig.shell("git worktree add -q ../side");
  rig.on_call = [](const Call& call) {
    return call.op == Op::open && call.name == "tk-claims.flock" ? EROFS : 0;
  };
  {
    const auto rival = os::Lock::acquire(os::Directory::open_existing(rig.path(".git")), ".", {}, {});
    CHECK_HAS(rig.tk({"claim"}).err, "waiting for another process to release");
  }
  const Outcome outcome = rig.tk({"claim"});
  CHECK(outcome.out + outcome.err == "a\n");
}

TEST_CASE("where nothing in git's directory can be locked, claim fails and start warns", "[team]") {
  Rig rig;
  rig.put("a");
  rig.commit_all();
  rig.shell("git worktree add -q ../side");
  std::string opened;
  rig.on_call = [&](const Call& call) {
    if (call.op == Op::open) opened = call.name;
    return call.op == Op::lock && opened != ".cache.lock" ? ENOLCK : 0;
  };
  CHECK_HAS(rig.tk({"claim"}).err, "`tk start ID` takes one all the same");
  CHECK_HAS(rig.text("a"), "status: open");
  CHECK_HAS(rig.tk({"start", "a"}).err, "Another worktree could take the same ticket");
  CHECK_HAS(rig.text("a"), "status: in_progress");
}

TEST_CASE("a ticket whose old ID has gone to another is claimed once, and so is that other", "[team]") {
  const Sandbox box;
  box.put("a");
  box.share({"one"});
  box.shell("tk rename a login; tk update login --title Retitled; tk create Other --id a");
  const auto [first, second] = GENERATE(std::pair("login", "a"), std::pair("a", "login"));
  for (const std::string id : {first, second}) {
    CHECK(box.shell("tk claim " + id) == id + '\n');
    CHECK(box.shell("tk -C ../one claim --allow-empty").empty());
  }
  CHECK(box.shell("tk release a; tk -C ../one claim --allow-empty") == "Released a\n");
  CHECK(box.shell("tk release login; tk -C ../one claim") == "Released login\na\n");
}

TEST_CASE("only its holder's own finish ends the claim on a ticket that is open again", "[team]") {
  const Sandbox box;
  box.put_text("a", GENERATE(&native, &classic)("a", {}));
  box.share({"one"});
  const std::string finish =
      "tk close a --force; git commit -qam Close; git push -q; tk reopen a; git commit -qam Reopen; git push "
      "-q";
  box.shell(finish + "; tk claim --as ana");
  box.shell(
      "cd ../one; git pull -q; GIT_AUTHOR_DATE=2099-01-01T00:00Z; git rebase -qf --reset-author-date HEAD~2 "
      "-x 'git commit -q --amend --no-edit --date 2099-01-01T00:00Z'; git push -qf");
  const std::string in_new_clone =
      "rm -rf ../new; git clone -q file://$HOME/origin.git ../new; tk -C ../new claim --allow-empty";
  CHECK(box.shell("tk -C ../one claim --allow-empty; " + in_new_clone).empty());
  CHECK(box.shell("cd ../one; { " + finish + "; } >&2; tk claim --allow-empty").empty());
  CHECK(box.shell("cd ../one; { tk update a -a ana; " + finish + "; } >&2; tk claim --allow-empty") == "a\n");
}

TEST_CASE("a ticket that two renames have split fails the check, is claimed once, and is joined whole",
          "[team]") {
  const Sandbox box;
  box.write(".tk.json", R"({"rules": false})");
  box.put_text("first", GENERATE(&native, &classic)("first", {}));
  box.put("later", {.blockers = "[first]"});
  box.commit_all();
  box.diverge("tk rename first auth; tk update auth -p 1 -a ana --add-tag ours; tk add-note auth Ours",
              "tk rename first login; tk update login -t bug -a bo --add-tag theirs; tk add-note login "
              "Theirs; tk create Next --id next --parent login; git checkout -q .tickets/later.md");
  box.shell("git merge -q -X find-renames=100% --no-edit other");
  CHECK_HAS(box.run({"check"}).out,
            "auth and login are one ticket, which began as first\n  fix: tk rename login auth\n");
  CHECK(box.shell("for n in 1 2; do tk claim auth login --allow-empty; done") == "auth\n");

  box.shell("tk rename login auth; tk check");
  CHECK(box.ok({"ls", "--field", "id,parent,blocked_by"}) == "auth\t\t\nlater\t\tauth\nnext\tauth\t\n");
  CHECK(box.ok({"ls", "-T", "ours", "--field", "status,priority,type,assignee,tags,renamed_from"}) ==
        "in_progress\t1\tbug\tana\tours,theirs\tfirst,login\n");
  for (const char* part : {"\nOurs\n", "\nTheirs\n", "gave way:\n\n    assignee: bo\n"})
    CHECK_HAS(box.text("auth"), part);
}

TEST_CASE("halves that have no history are joined as far as the further has come", "[team]") {
  const Sandbox box;
  box.put("first");
  box.shell(
      "cp .tickets/first.md old; tk rename first auth; tk add-note auth Ours; mv old .tickets/first.md; tk "
      "close first --force -r Theirs");
  CHECK(box.shell("tk claim --allow-empty").empty());
  box.shell("tk rename first auth; tk check");
  for (const char* part : {"status: closed\n", "\nOurs\n", "\nTheirs\n"}) CHECK_HAS(box.text("auth"), part);
}

TEST_CASE("a line that is typed into a file brings no other ticket's change with it", "[team]") {
  const Sandbox box;
  box.write(".tk.json", R"({"rules": false})");
  const auto text = [](const char* id, const char* day) {
    return text_of(
        "---\nid: {0}\nschema_version: 1\ncreated: {1}T00:00:00Z\npriority: 2\nstatus: open\ntype: "
        "task\n---\n# {0}\n",
        id, day);
  };
  box.put("keep");
  box.put_text("old", text("old", "2025-01-01"));
  box.write("../new.md", text("new", "2025-01-02"));
  box.shell("git init -qb main; git add -A; git commit -qm Base");
  box.diverge("tk delete old; cp ../new.md .tickets", "tk close old; tk archive old");
  box.shell(text_of("! git merge -q other; {}; echo Typed >> .tickets/new.md; tk resolve --ours",
                    GENERATE(":", "rm .git/AUTO_MERGE")));
  CHECK(box.text("new") == text("new", "2025-01-02") + "Typed\n");
}

TEST_CASE("any number of conflicts are resolved by the same few walks and writes of the index", "[team]") {
  const Sandbox box;
  box.write(".tk.json", R"({"rules": false})");
  box.put_many(12);
  box.shell("git init -qb main; git add -A; git commit -qm Base");
  box.diverge("tk start $(tk ls --field id)", "tk close $(tk ls --field id)");
  box.shell("! git merge -q other; GIT_TRACE=$HOME/trace tk resolve");
  CHECK(box.shell("grep -c 'git update-index' ../trace") == "1\n");
  CHECK(std::stoi(box.shell("grep -c 'git rev-list' ../trace")) <= 4);
  CHECK(box.shell("git ls-files --unmerged; tk closed --count") == "12\n");
}

TEST_CASE("a partial clone fetches nothing for a remark, and for an answer a batch, within its time",
          "[team]") {
  const Sandbox box;
  box.write(".tk.json", R"({"remote": "origin", "remote_timeout": 1})");
  box.put_many(3);
  box.commit_all();
  box.shell(text_of(R"(git config uploadpack.allowFilter true; git config uploadpack.allowAnySHA1InWant true
    for n in $(seq 12); do tk add-note t0002 $n; git commit -qam Note; done
    git checkout -qb work; tk start t0001; git commit -qam Begin; git checkout -q main
    git clone -q --filter={} file://$PWD ../thin)",
                    GENERATE("blob:none", "tree:0")));
  const auto serve_by = [&](const std::string& script) {
    box.install("serve", "echo >> $HOME/fetches; " + script);
    box.shell(": > ../fetches; git -C ../thin config remote.origin.uploadpack serve");
  };
  const Launch thin{.cwd = "../thin"};

  // It never answers.
  serve_by("read -r line");
  CHECK_HAS(box.run({"prime"}, thin).err, "this partial clone has not fetched all the work");
  CHECK(box.run({"start", "t0000"}, thin).code == 0);
  CHECK(box.read("../fetches").empty());
  CHECK_HAS(box.run({"log"}, thin).err, "timed out");

  serve_by(R"(exec git upload-pack "$@")");
  box.shell("cd ../thin; sed -i.old 's/: 1/: 60/' .tk.json");
  CHECK_HAS(box.ok({"log", "--limit", "0"}, thin), "created: About t0001");
  CHECK(box.read("../fetches").size() <= 2);
  CHECK_HAS(box.ok({"holds"}, thin), "t0001 [branch origin/work]");
  CHECK_HAS(box.ok({"prime"}, thin), "unmerged in origin/work");
}

}  // namespace tk::test
