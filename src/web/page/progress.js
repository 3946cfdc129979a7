// Progress.

// How many had been opened, and closed, by each time.
function chart(opened, closed) {
  const width = Math.max(260, Math.min(view.clientWidth, 1400) - (innerWidth > 800 ? 82 : 54));
  const [height, left, top, bottom] = [260, 44, 10, 236];
  const first = Math.min(opened[0], closed[0] ?? Infinity);
  const last = Math.max(opened.at(-1), closed.at(-1) ?? 0, first + 864e5);
  const power = 10 ** Math.floor(Math.log10(Math.max(opened.length / 4, 1)));
  const step = power * [1, 2, 5, 10].find((factor) => power * factor * 4 >= opened.length);
  const most = Math.ceil(opened.length / step) * step;
  const x = (time) => left + Math.round(((time - first) / (last - first)) * (width - left - 2));
  const y = (number) => bottom - (number / most) * (bottom - top);
  const curve = (times, kind) => {
    const totals = new Map(times.map((time, at) => [x(time), at + 1]));
    const path = `M${left},${bottom}` + [...totals].map(([at, total]) => `H${at}V${y(total)}`).join("") + `H${x(last)}`;
    return [svg("path", { class: "area " + kind, d: path + `V${bottom}Z` }), svg("path", { class: kind, d: path })];
  };
  const grid = Array.from({ length: most / step + 1 }, (_, at) => [
    svg("line", { class: "grid", x1: left, x2: width, y1: y(at * step), y2: y(at * step) }),
    svg("text", { x: left - 6, y: y(at * step) + 4, "text-anchor": "end" }, count(at * step)),
  ]);
  const dates = [["start", first], ["middle", (first + last) / 2], ["end", last]].map(([anchor, time]) =>
    svg("text", { x: x(time), y: height - 5, "text-anchor": anchor }, dayOf(time)));
  const label = `${opened.length} opened and ${closed.length} closed, from ${dayOf(first)} to ${dayOf(last)}`;
  return svg("svg", { class: "chart", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label },
    grid, dates, curve(opened, "other"), closed.length > 0 && curve(closed, "closed"));
}

function timeline(shown) {
  const timesOf = (key) => shown.map((ticket) => ticket[key]).filter(Number.isFinite).sort((a, b) => a - b);
  const [opened, closed] = [timesOf("created_at"), timesOf("closed_at")];
  const finished = shown.filter((ticket) => ticket.state === "closed").length;
  const unknown = finished - closed.length;
  return panel("Opened and closed over time",
    el("div", { class: "marks" },
      el("span", { class: "status other" }, "opened"),
      closed.length > 0 && el("span", { class: "status closed" }, "closed")),
    opened.length > 0 ? chart(opened, closed) : el("p", { class: "faint" }, "No ticket says when it was opened."),
    unknown > 0 &&
      el("p", { class: "faint" },
        `The closing time is unknown for ${count(unknown)} of the ${count(finished)} closed tickets, ` +
        "because their files have no closed: line and no commit tells. Their closing is not drawn."));
}

function progress(shown) {
  const tiles = Object.entries(lanes).map(([state, name]) => {
    const total = shown.filter((ticket) => ticket.state === state).length;
    return (total > 0 || state !== "other") &&
      el("div", { class: "panel " + state }, el("b", {}, count(total)), el("span", { class: "status" }, name));
  });
  const left = (ticket) => ticket.parts - ticket.parts_closed;
  const parents = shown.filter((ticket) => ticket.parts).sort((a, b) => left(b) - left(a));
  const list = el("div", {});
  const rowOf = (ticket) =>
    el("div", { class: "parent" }, el("div", {}, linkTo(ticket), " ", statusOf(ticket)), meterOf(ticket));
  return [
    el("div", { class: "tiles" }, tiles),
    timeline(shown),
    parents.length > 0 && panel("Children closed, for each parent", list, paged("parents", list, parents, 30, rowOf)),
  ];
}
