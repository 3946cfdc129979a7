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

// Each ticket's `text` is what tk searches, and was folded by this table.
const folded = (text) => [...text.normalize("NFD")].map((character) => tables.foldings[character] ?? character).join("").normalize("NFC");

function matches() {
  const words = folded(asked().get("q") ?? "").split(/\s+/).filter(Boolean);
  const chosen = filters.map(({ valuesOf, wanted }) => [valuesOf, wanted()]).filter(([, value]) => value);
  return tickets.filter((ticket) =>
    chosen.every(([valuesOf, value]) => valuesOf(ticket).includes(value)) && words.every((word) => ticket.text.includes(word)));
}
