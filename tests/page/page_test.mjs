// node page_test.mjs TK: uses the HTML export as a reader would.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { openBrowser } from "./browser.mjs";

process.env.TZ = "America/Los_Angeles";

const markup = `</script><img src="https://example.invalid/x" onerror="document.title='ran'">`;

function exportedPage(folder) {
  const env = { PATH: process.env.PATH, HOME: folder, TK_DIALECT: "classic", TICKETS_DIR: join(folder, ".tickets") };
  const tk = (...words) => execFileSync(resolve(process.argv[2]), words, { cwd: folder, env });
  tk("create", "Offline mode", "--id", "epic", "-t", "epic");
  tk("create", "Store drafts", "--id", "store", "--parent", "epic", "-p", "1");
  tk("create", "Sync " + markup, "--id", "sync-é", "--parent", "epic", "--blocked-by", "store",
    "-d", `Needs a **zebra**.\n\n${markup}\n\n![shot](https://example.invalid/s.png) [run](javascript:alert(1))`);
  tk("update", "epic", "--set", "due=2027-01-16T01:00:00Z");
  tk("update", "store", "--set", "due=Jan 24, 2027");
  tk("update", "store", "-d", "[Down](#größe--plan-1) [Up](epic.md#x)\n\n## Größe & plan\n\n" + "Words\n\n".repeat(99) + "## Größe & plan");
  tk("close", "store");
  const git = (...words) => execFileSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.com", ...words], { cwd: folder, env });
  git("init", "-qb", "main");
  git("commit", "-q", "--allow-empty", "-m", "Begin sync-é " + markup);
  writeFileSync(join(folder, "page.html"), tk("export", "--format", "html"));
  return pathToFileURL(join(folder, "page.html")).href;
}

test("a reader can search, open, follow a link and go back", { timeout: 300_000 }, async (context) => {
  const folder = mkdtempSync(join(tmpdir(), "tk-page-"));
  const browser = await openBrowser(join(folder, "profile"));
  context.after(async () => {
    await browser.close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  const texts = (selector) => browser.evaluate(`[...document.querySelectorAll('${selector}')].map((one) => one.textContent)`);
  const click = (selector) => browser.evaluate(`document.querySelector('${selector}').click()`);
  // The page's own listener came first, so it has drawn by the time this one is called.
  const moving = async (action) => {
    await browser.evaluate(`void (window.moved = new Promise((done) => addEventListener("hashchange", () => done(), { once: true })))`);
    await action();
    await browser.evaluate("moved");
  };

  const page = exportedPage(folder);
  await browser.open(page);
  assert.deepEqual(await texts(".lane h2"), ["Ready 2", "Blocked 0", "In progress 0", "Closed 1"]);

  for (const [words, found] of [["GRÖSSE", "store"], ["gro\u0308ße", "store"], ["#sync", "sync-é"]]) {
    await moving(() => browser.evaluate(`location.hash = "#/board?q=${encodeURIComponent(words)}"`));
    assert.deepEqual(await texts(".card .id"), [found]);
  }
  await moving(() => browser.evaluate(`location.hash = "#/board"`));

  for (const key of "/ZEBRA") await browser.press(key);
  assert.deepEqual(await texts(".card .id"), ["sync-é"]);
  await browser.press("Enter");
  await moving(() => browser.press("Enter"));
  assert.deepEqual(await texts("h1"), ["Sync " + markup]);
  assert.deepEqual(await texts(".prose strong"), ["zebra"]);
  assert.deepEqual(await texts(".prose a, main img"), ["Image: shot"]);
  assert.equal((await texts(".picture rect")).length, 2);
  assert.deepEqual((await texts(".commits li")).map((text) => text.slice(8)), ["Begin sync-é " + markup]);

  await moving(() => click('aside a[href="#epic"]'));
  assert.deepEqual(await texts(".meter"), ["1 of 2"]);
  await moving(() => browser.evaluate("history.back()"));
  assert.deepEqual(await texts("article .id"), ["sync-é"]);

  
  await moving(() => click('nav a[href="#/table"]'));
  await click("th:nth-child(4) button");
  assert.deepEqual(await texts("td .id"), ["store", "epic", "sync-é"]);
  assert.deepEqual(await texts("td:last-child"), ["2027-01-24", "2027-01-15", ""]);
  await moving(() => click('nav a[href="#/progress"]'));
  assert.match(await browser.evaluate(`document.querySelector(".chart").ariaLabel`), /^3 opened and 1 closed/);

  await moving(() => browser.evaluate(`location.hash = "store"`));
  await moving(() => click(".prose a"));
  assert.deepEqual(await texts("article .id"), ["store"]);
  assert.ok(await browser.evaluate("scrollY > 1000"));
  await moving(() => click(".prose a + a"));
  assert.deepEqual(await texts("h1"), ["Offline mode"]);

  await moving(() => browser.evaluate("history.back()"));
  assert.ok(await browser.evaluate(`document.activeElement.matches(".prose a + a")`));
  await moving(() => browser.evaluate("history.back()"));
  assert.ok(await browser.evaluate("scrollY < 1000"));

  await moving(() => browser.evaluate(`location.hash = "/table?type=task&q=example.invalid/s.png"`));
  assert.deepEqual(await texts("td .id"), ["sync-é"]);
  await moving(() => browser.evaluate(`location.hash = "/table?sort=-priority&waits=nothing"`));
  assert.deepEqual(await texts("td .id"), ["epic", "sync-é"]);
  await moving(() => browser.evaluate(`location.hash = "TOR"`));
  assert.deepEqual(await texts("article .id"), ["store"]);

  assert.deepEqual(browser.complaints(), []);
  assert.deepEqual(browser.requests().filter((url) => !url.startsWith("data:")), [page]);
});
