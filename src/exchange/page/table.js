// The table.

const laneOrder = ["in_progress", "ready", "blocked", "other", "closed"];
const columns = [
  { name: "ID", key: (t) => t.id, cell: (t) => el("span", { class: "id" }, t.id), kind: "wide" },
  { name: "Title", key: (t) => t.title, cell: linkTo, kind: "title" },
  { name: "Status", key: (t) => laneOrder.indexOf(t.state) * tickets.length + t.rank, cell: statusOf },
  { name: "Priority", key: (t) => t.priority, cell: (t) => "P" + t.priority },
  { name: "Type", key: (t) => t.type, kind: "wide" },
  { name: "Assignee", key: (t) => t.assignee, kind: "wide" },
  { name: "Created", key: (t) => t.created_at, cell: (t) => dateOf(t, "created"), kind: "wide" },
  { name: "Due", key: (t) => t.due && dateOf(t, "due"), cell: (t) => dateOf(t, "due"), kind: "wide" },
].filter((column) => tickets.length === 0 || tickets.some((ticket) => column.key(ticket) !== undefined));
const sorting = { column: columns.find((column) => column.name === "Status"), sign: 1 };
const collator = new Intl.Collator("en", { numeric: true });

// What is not set comes last either way.
function inSortOrder(first, second) {
  const [a, b] = [sorting.column.key(first), sorting.column.key(second)];
  if (a === undefined || b === undefined) return (a === undefined) - (b === undefined);
  return sorting.sign * (typeof a === "number" ? a - b : collator.compare(a, b));
}

function headOf(column) {
  const sortBy = () => {
    sorting.sign = sorting.column === column ? -sorting.sign : 1;
    sorting.column = column;
    draw();
    view.querySelector("th[aria-sort] button").focus();
  };
  const order = sorting.column !== column ? null : sorting.sign > 0 ? "ascending" : "descending";
  return el("th", { class: column.kind ?? null, "aria-sort": order }, el("button", { onclick: sortBy }, column.name));
}

function table(shown) {
  if (shown.length === 0) return el("p", { class: "panel faint" }, "No ticket matches.");
  const body = el("tbody", {});
  const rowOf = (ticket) =>
    el("tr", {}, columns.map(({ key, cell = key, kind }) => el("td", { class: kind ?? null }, cell(ticket))));
  return [
    el("div", { class: "panel scrolls" }, el("table", {}, el("thead", {}, el("tr", {}, columns.map(headOf))), body)),
    paged("table", body, shown.sort(inSortOrder), 100, rowOf),
  ];
}
