"use strict";

// Ticket text enters the page only as text nodes. The one exception is `html`, which tk made from
// the Markdown and which holds no script, image or raw HTML.

const data = JSON.parse(document.getElementById("data").textContent);
const tables = JSON.parse(document.getElementById("tables").textContent);
const byId = new Map(data.tickets.map((ticket) => [ticket.id, ticket]));
let tickets = [];

// Works out what each ticket is to the others.
function relate() {
  tickets = [...byId.values()];
  for (const ticket of tickets) Object.assign(ticket, { children: [], blocking: [], rank: tickets.length });
  for (const ticket of tickets) {
    for (const id of ticket.parents) byId.get(id)?.children.push(ticket.id);
    for (const id of ticket.blockers) byId.get(id)?.blocking.push(ticket.id);
  }
  for (const ticket of tickets) if (ticket.turns) ticket.children = ticket.turns.filter((id) => byId.has(id));
  const following = new Map(tickets.map((ticket) => [ticket.after, ticket]));
  for (let rank = 0, ticket = following.get(""); ticket; ticket = following.get(ticket.id)) ticket.rank = rank++;
}
relate();

const lanes = { ready: "Ready", blocked: "Blocked", in_progress: "In progress", closed: "Closed", other: "Other" };
const view = document.getElementById("view");
const search = document.getElementById("search");
