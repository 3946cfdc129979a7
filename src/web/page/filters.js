// Search and filters.

const filters = [
  ["project", "Project", (ticket) => (ticket.project ? [ticket.project] : [])],
  ["status", "Status", (ticket) => [ticket.status]],
  ["waits", "Waits for", (ticket) => ticket.waits ?? (ticket.state === "ready" ? ["nothing"] : [])],
  ["type", "Type", (ticket) => [ticket.type]],
  ["priority", "Priority", (ticket) => [String(ticket.priority)]],
  ["assignee", "Assignee", (ticket) => [ticket.assignee ?? "(nobody)"]],
  ["tag", "Tag", (ticket) => ticket.tags ?? []],
].map(([name, label, valuesOf]) => {
  const select = el("select", { "aria-label": label, "data-key": name, onchange: () => ask(name, select.value) });
  const wanted = () => (asked().get(name) ?? "").replace(name === "priority" ? /^p/i : /^$/, "");
  return { label, select, valuesOf, wanted, lead: name === "priority" ? "P" : "" };
});
const tally = el("output", {});

// A menu that is open stays so, unless its choices have changed.
function showFilters() {
  for (const { label, select, valuesOf, wanted, lead } of filters) {
    const values = [...new Set([...tickets.flatMap(valuesOf), wanted()])].filter(Boolean).sort();
    if (JSON.stringify([...select.options].map((option) => option.value)) !== JSON.stringify(["", ...values]))
      select.replaceChildren(el("option", { value: "" }, label), ...values.map((value) => el("option", { value }, lead + value)));
    select.value = wanted();
    select.hidden = values.length === 0;
  }
  if (search.value !== (asked().get("q") ?? "")) search.value = asked().get("q") ?? "";
}

const folded = (text) => text.normalize("NFC").toLowerCase();

// All that its file says, as `tk search` has it.
function wordsOf(ticket) {
  const entities = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#x27;": "'" };
  const addresses = [...ticket.html.matchAll(/href="([^"]*)"/g)].map((match) => decoded(match[1]));
  const body = [ticket.html.replace(/<[^>]*>/g, ""), ...addresses].join(" ").replace(/&#?\w+;/g, (entity) => entities[entity] ?? entity);
  const keys = ["id", "title", "status", "type", "priority", "assignee", "tags", "parent", "blocked_by", "links", "external_ref",
    "renamed_from", "created", "closed", "due", "defer"].filter((key) => String(ticket[key] ?? ""));
  const pairs = [...keys.map((key) => [key.replace("_", "-"), ticket[key]]), ...Object.entries(ticket.fields)];
  return folded([...pairs.map(([key, value]) => `${key}: ${value}`), ...(ticket.tags ?? []).map((tag) => "#" + tag), body].join("\n"));
}

function matches() {
  const words = folded(asked().get("q") ?? "").split(/\s+/).filter(Boolean);
  const chosen = filters.map(({ valuesOf, wanted }) => [valuesOf, wanted()]).filter(([, value]) => value);
  const holds = (ticket, word) =>
    (ticket.words ??= wordsOf(ticket)).includes(word) || (/^#\w*\d/.test(word) && folded(ticket.id).includes(word.slice(1)));
  return tickets.filter((ticket) =>
    chosen.every(([valuesOf, value]) => valuesOf(ticket).includes(value)) && words.every((word) => holds(ticket, word)));
}
