// Following tk, on a page that it serves.

let isComposing = false;

// A drag, or a word of an input method, would not outlive its element. Each draws again when it ends.
function redraw() {
  if (!dragged && !isComposing) drawAt(spot());
}

function showTrouble(text) {
  Object.assign(document.getElementById("trouble"), { textContent: text, hidden: !text });
}

async function follow(signal) {
  showTrouble(data.trouble);
  while (!signal.aborted) {
    try {
      const reply = await fetch("changes?" + data.version, { signal });
      if (reply.status === 204) continue;
      const { tickets: changed, gone, ...rest } = await reply.json();
      for (const id of gone) byId.delete(id);
      for (const ticket of changed) byId.set(ticket.id, ticket);
      Object.assign(data, rest);
    } catch {
      if (!signal.aborted) showTrouble("tk has gone, so this page is no longer up to date. Run `tk web` again for a new address.");
      return;
    }
    showTrouble(data.trouble);
    relate();
    redraw();
  }
}

if (isServed) {
  // A browser may keep a page that has been left, and bring it back.
  let following = new AbortController();
  follow(following.signal);
  addEventListener("pagehide", () => following.abort());
  addEventListener("pageshow", (event) => event.persisted && follow((following = new AbortController()).signal));
  addEventListener("compositionstart", () => (isComposing = true));
  addEventListener("compositionend", () => {
    isComposing = false;
    setTimeout(redraw);
  });
  addEventListener("hashchange", () => say(""));
  document.getElementById("said").addEventListener("click", () => getSelection().isCollapsed && say(""));
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") say("");
    if (event.key !== "n" || event.ctrlKey || event.metaKey || event.target.matches?.("input, textarea, select")) return;
    event.preventDefault();
    withKey("title")[0]?.focus();
  });
}
