// Making elements.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== null) element.setAttribute(name, value);
  }
  for (const child of children.flat(2)) if (child || child === 0) element.append(child);
  return element;
}
const el = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const placeOf = (id) => "#" + encodeURIComponent(id);
// In the reader's time zone.
const dayOf = (time) => new Date(time - new Date(time).getTimezoneOffset() * 60e3).toISOString().slice(0, 10);
const dateOf = (ticket, name) => ticket[name + "_day"] ?? (name + "_at" in ticket ? dayOf(ticket[name + "_at"]) : "");
const momentOf = (ticket, name) =>
  ticket[name + "_day"] || !ticket[name] ? ticket[name] : `${dateOf(ticket, name)} ${new Date(ticket[name + "_at"]).toTimeString().slice(0, 5)}`;
const count = (number) => number.toLocaleString("en");
const cut = (text, most) => ([...text].length > most ? [...text].slice(0, most - 1).join("") + "…" : text);
const panel = (heading, ...content) => el("section", { class: "panel" }, el("h2", {}, heading), ...content);
const waitingOf = (ticket) => (ticket.waits.join() === "date" ? "deferred" : "blocked");
const statusOf = (ticket) =>
  el("span", { class: "status " + ticket.state, title: ticket.why ?? null },
    ticket.waits ? waitingOf(ticket) : ticket.status.replaceAll("_", " "), ticket.archived && ", archived");
function reasonOf(ticket) {
  const text = [ticket.why || ticket.holder, ticket.elsewhere].filter(Boolean).join("; ");
  return text && el("span", { class: "faint" }, text);
}
const linkTo = (ticket) => el("a", { href: placeOf(ticket.id) }, ticket.title || ticket.id);

function marksOf(ticket) {
  const mark = (text, urgent) => text && el("span", { class: urgent ? "mark urgent" : "mark" }, text);
  return [
    mark("P" + ticket.priority, ticket.priority < 2 && ticket.state !== "closed"),
    mark(ticket.type),
    mark(ticket.due && "due " + dateOf(ticket, "due"), ticket.overdue),
    mark(ticket.assignee),
    (ticket.tags ?? []).map((tag) => mark("#" + tag)),
  ].flat();
}

function meterOf(ticket) {
  return (
    ticket.parts &&
    el("div", { class: "meter" },
      el("progress", { value: ticket.parts_closed, max: ticket.parts, "aria-label": "Children closed" }),
      `${ticket.parts_closed} of ${ticket.parts}`)
  );
}

// Long lists are drawn a part at a time, and remember how much was shown for the way back.
const shownOf = new Map();
function paged(name, container, items, step, draw) {
  let shown = 0;
  const showUpTo = (end) => {
    const added = items.slice(shown, end).map(draw);
    for (const element of added) container.append(element);
    shownOf.set(name, (shown = Math.min(end, items.length)));
    button.textContent = `Show more (${count(items.length - shown)} left)`;
    button.hidden = shown === items.length;
    return added;
  };
  const showMore = () => {
    const [first] = showUpTo(shown + step * 4);
    (first.querySelector("a") ?? first).focus();
  };
  const button = el("button", { class: "more", onclick: showMore });
  showUpTo(Math.max(step, shownOf.get(name) ?? 0));
  return button;
}
