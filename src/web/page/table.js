// The table.

const laneOrder = ["in_progress", "ready", "blocked", "other", "closed"];
// A day is due when it ends, where the reader is.
const dueTimeOf = (ticket) => (ticket.due_day && !/\d:\d/.test(ticket.due) ? Date.parse(ticket.due_day + "T23:59:59.999") : ticket.due_at);
const columns = [
  { name: "ID", key: (t) => t.id, cell: (t) => el("span", { class: "id" }, t.id), kind: "wide" },
  { name: "Title", key: (t) => t.title, cell: (t) => [linkTo(t), reasonOf(t)], kind: "title" },
  { name: "Status", key: (t) => laneOrder.indexOf(t.state) * tickets.length + t.rank, cell: statusOf },
  { name: "Priority", key: (t) => t.priority, cell: (t) => "P" + t.priority },
  { name: "Type", key: (t) => t.type, kind: "wide" },
  { name: "Assignee", key: (t) => t.assignee, kind: "wide" },
  { name: "Created", key: (t) => t.created_at, cell: (t) => dateOf(t, "created") },
  { name: "Due", key: dueTimeOf, cell: (t) => dateOf(t, "due") },
];
const collator = new Intl.Collator("en", { numeric: true });

// From `sort=due`, or `sort=-due` for descending.
function sorting() {
  const word = asked().get("sort") ?? "";
  const named = (name) => columns.find((column) => column.name.toLowerCase() === name);
  return { column: named(word.replace(/^-/, "")) ?? named("status"), sign: word.startsWith("-") ? -1 : 1 };
}

// What is not set comes last either way.
function sorted(shown, { column, sign }) {
  return shown.sort((first, second) => {
    const [a, b] = [column.key(first), column.key(second)];
    if (a === undefined || b === undefined) return (a === undefined) - (b === undefined);
    return sign * (typeof a === "number" ? a - b : collator.compare(a, b));
  });
}

function table(shown) {
  if (shown.length === 0) return el("p", { class: "panel faint" }, "No ticket matches.");
  const order = sorting();
  const used = columns.filter((column) => tickets.some((ticket) => column.key(ticket) !== undefined));
  const kindOf = (column) => [column.kind, column === order.column && "sorted"].filter(Boolean).join(" ") || null;
  const headOf = (column) => {
    const sortBy = () => ask("sort", (column === order.column && order.sign > 0 ? "-" : "") + column.name.toLowerCase());
    return el("th", { class: kindOf(column), "aria-sort": column !== order.column ? null : order.sign > 0 ? "ascending" : "descending" },
      el("button", { onclick: sortBy, "data-key": "sort " + column.name }, column.name));
  };
  const body = el("tbody", {});
  const rowOf = (ticket) => el("tr", {}, used.map((column) => el("td", { class: kindOf(column) }, (column.cell ?? column.key)(ticket))));
  return [
    el("div", { class: "panel scrolls" }, el("table", {}, el("thead", {}, el("tr", {}, used.map(headOf))), body)),
    paged("table", body, sorted(shown, order), 100, rowOf),
  ];
}
