// Changing tickets, on a page that tk serves.

const isServed = "version" in data;

function say(text, isTrouble) {
  const line = document.getElementById("said");
  Object.assign(line, { textContent: text, hidden: !text, className: isTrouble ? "trouble" : "" });
}

// Resolves to whether it was done. The new state arrives as any other change does.
async function change(ticket, what) {
  try {
    const body = JSON.stringify({ project: ticket.project, id: ticket.id, created: ticket.created, ...what });
    const reply = await fetch("change", { method: "POST", body, referrerPolicy: "same-origin" });
    const { text, hint, done } = reply.ok ? await reply.json() : { text: `tk refused that: ${reply.statusText}` };
    say([text, hint].filter(Boolean).join("\n"), !done);
    return done;
  } catch {
    say("tk did not answer, so that may not have been saved.", true);
    return false;
  }
}

// What has been typed and not saved, by the key of its field, with the value that it began from.
const drafts = new Map();

// `save` gets the text and that value. A refusal keeps the text.
function fieldOf(key, label, value, save, { tag = "input", button = "Set" } = {}) {
  const field = el(tag, { "data-key": key, "aria-label": label, placeholder: label, autocomplete: "off" });
  field.value = drafts.get(key)?.text ?? value;
  field.addEventListener("input", () => drafts.set(key, { from: drafts.get(key)?.from ?? value, text: field.value }));
  const onsubmit = async (event) => {
    event.preventDefault();
    const text = field.value;
    await whileSaving(key, () => save(text, drafts.get(key)?.from ?? value));
  };
  const form = el("form", { class: "field", onsubmit }, field, el("button", { "data-key": key + " button" }, button));
  field.addEventListener("keydown", (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && form.requestSubmit());
  return form;
}

// A second Enter saves nothing twice, and what is typed meanwhile stays.
const saving = new Set();
async function whileSaving(key, save) {
  if (saving.has(key)) return;
  saving.add(key);
  const sent = drafts.get(key);
  if ((await save()) && drafts.get(key) === sent) drafts.delete(key);
  saving.delete(key);
  redraw();
}

const stages = { ready: "open", in_progress: "in_progress", closed: "closed" };
const itemsOf = (text) => text.split(",").map((item) => item.trim()).filter(Boolean);
const without = (items, others) => items.filter((item) => !others.includes(item));

function controlsOf(ticket) {
  const noteKey = "note " + ticket.id;
  const button = (label, onclick, pressed = null) => el("button", { "data-key": "button " + label, onclick, "aria-pressed": pressed }, label);
  const close = () => whileSaving(noteKey, () => change(ticket, { stage: "closed", note: drafts.get(noteKey)?.text }));
  // Of the tags, only what was typed or erased is applied, so that a change from outside stays.
  const setTags = (text, from) =>
    change(ticket, { add_tags: without(itemsOf(text), itemsOf(from)), remove_tags: without(itemsOf(from), itemsOf(text)) });
  const priorities = [...new Set([ticket.priority, 1, 2, 3, 4])].sort();
  return el("section", { class: "panel controls" },
    el("div", { class: "field" },
      button("Open", () => change(ticket, { stage: "open" })), button("Start", () => change(ticket, { stage: "in_progress" })), button("Close", close)),
    el("div", { class: "field" }, priorities.map((priority) => button("P" + priority, () => change(ticket, { priority }), priority === ticket.priority))),
    fieldOf("assignee " + ticket.id, "Assignee", ticket.assignee ?? "", (assignee) => change(ticket, { assignee })),
    fieldOf("tags " + ticket.id, "Tags, with commas", (ticket.tags ?? []).join(", "), setTags),
    fieldOf(noteKey, "A note, or a reason to close", "", (note) => change(ticket, { note }), { tag: "textarea", button: "Add" }));
}

// If the page and the file count the boxes differently, none can be ticked here.
function enableBoxes(ticket, prose) {
  const boxes = [...prose.querySelectorAll("input")];
  if (boxes.length !== ticket.boxes.length) return;
  for (const [at, box] of boxes.entries()) {
    box.disabled = false;
    box.dataset.key = "box " + ticket.boxes[at];
    box.addEventListener("change", async () => (await change(ticket, { box: at, boxes: ticket.boxes, done: box.checked })) || redraw());
  }
}

function creator() {
  const project = asked().get("project") ?? (data.projects.length === 1 ? data.projects[0] : null);
  const create = async (title) => (project === null ? say("Choose its project in the filters first.", true) : change({ project }, { title }));
  return fieldOf("title", "Title of a new ticket (press n)", "", create, { button: "Create" });
}

let dragged = null;

// As in `tk ui`, the focus stays in its lane when a key moves a card.
function letChange(card, ticket) {
  card.addEventListener("dragstart", () => (dragged = ticket));
  card.addEventListener("dragend", () => {
    dragged = null;
    redraw();
  });
  card.addEventListener("keydown", async (event) => {
    const stage = { o: "open", s: "in_progress", c: "closed" }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !(stage || /^[0-4]$/.test(event.key))) return;
    (card.nextElementSibling ?? card.previousElementSibling)?.focus();
    if (!(await change(ticket, stage ? { stage } : { priority: event.key }))) withKey(placeOf(ticket.id))[0]?.focus();
  });
}

function letDrop(lane, state) {
  lane.classList.add("target");
  for (const name of ["dragenter", "dragover"]) lane.addEventListener(name, (event) => dragged && dragged.state !== state && event.preventDefault());
  lane.addEventListener("drop", (event) => {
    event.preventDefault();
    if (dragged && state in stages) change(dragged, { stage: stages[state] });
    else say(state === "blocked" ? "A ticket is here for what it waits for. `tk block` adds a blocker." : "`tk status ID WORD` gives it such a status.", true);
    dragged = null;
  });
}
