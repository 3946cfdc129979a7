// Search and filters.

const filters = [
  ["Status", (ticket) => [ticket.status]],
  ["Type", (ticket) => [ticket.type]],
  ["Priority", (ticket) => ["P" + ticket.priority]],
  ["Assignee", (ticket) => [ticket.assignee ?? "(nobody)"]],
  ["Tag", (ticket) => ticket.tags ?? []],
].map(([label, valuesOf]) => {
  const values = [...new Set(tickets.flatMap(valuesOf))].sort();
  const select = el("select", { "aria-label": label, onchange: narrow },
    el("option", { value: "" }, label),
    values.map((value) => el("option", { value }, value)));
  select.hidden = values.length === 0;
  return { select, valuesOf };
});
const tally = el("output", {});

function wordsOf(ticket) {
  const entities = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"' };
  const body = ticket.html.replace(/<[^>]*>/g, "").replace(/&\w+;/g, (entity) => entities[entity] ?? entity);
  return [ticket.id, ticket.title, ticket.assignee, ticket.tags?.join(" "), body].join(" ").toLowerCase();
}

function matches() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const chosen = filters.filter(({ select }) => select.value);
  return tickets.filter((ticket) =>
    chosen.every(({ select, valuesOf }) => valuesOf(ticket).includes(select.value)) &&
    words.every((word) => (ticket.words ??= wordsOf(ticket)).includes(word)));
}
