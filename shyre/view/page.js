// The list and its controls. The address holds the whole view, and only one page of rows is in the document.

const PAGE = 25, MOST_MATCHES = 12, MOST_NAMED = 40;
const FIELDS = ["search", "smallest", "largest", "least", "order", "form"];
const narrow = matchMedia("(max-width: 900px)"), figure = byId("figure");
const state = { node: null, group: null, page: 0, rows: [] };

// Probabilities are listed to two decimals, and those that look equal go by size.
const listed = (group) => Math.round(100 * probabilityOf(group));
const ORDERS = {
  likeliest: (a, b) => listed(b) - listed(a) || sizeOf(b) - sizeOf(a),
  unlikeliest: (a, b) => listed(a) - listed(b) || sizeOf(b) - sizeOf(a),
  largest: (a, b) => sizeOf(b) - sizeOf(a) || listed(b) - listed(a),
  smallest: (a, b) => sizeOf(a) - sizeOf(b) || listed(b) - listed(a),
  earliest: (a, b) => timesOf(a)[0] - timesOf(b)[0] || sizeOf(b) - sizeOf(a),
};

function element(tag, text, parent, className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

const usualValue = (id) => byId(id).options?.[0].value ?? "";

// A step that Back should undo is pushed, and typing only replaces the address.
function remember(push) {
  const changed = FIELDS.filter((id) => byId(id).value !== usualValue(id)).map((id) => [id, byId(id).value]);
  const view = new URLSearchParams(changed);
  if (byId("fresh").checked) view.set("fresh", 1);
  if (state.page) view.set("page", state.page + 1);
  if (state.group !== null) view.set("group", state.group + 1);
  history[push ? "pushState" : "replaceState"](null, "", `#${view}`);
}

function restore() {
  const view = new URLSearchParams(location.hash.slice(1));
  for (const id of FIELDS) {
    byId(id).value = view.get(id) ?? "";
    if (byId(id).selectedIndex < 0) byId(id).selectedIndex = 0;
  }
  byId("fresh").checked = view.has("fresh") && data.known !== null;
  search();
  filter();
  const group = Number(view.get("group")) - 1, page = Math.floor(Number(view.get("page"))) - 1;
  show(page > 0 ? page : 0, state.rows.includes(group) ? group : null);
}

function search() {
  const typed = byId("search").value, found = typed.trim() ? nodesNamed(typed) : [];
  byId("matches").replaceChildren();
  for (const node of found.length > 1 ? found.slice(0, MOST_MATCHES) : []) {
    element("button", data.labels[node], byId("matches")).addEventListener("click", () => choose(node));
  }
  if (found.length > MOST_MATCHES) element("span", `and ${spelled(found.length - MOST_MATCHES)} more`, byId("matches"));
  state.node = typed.trim() ? found[0] ?? -1 : null;
}

function choose(node) {
  byId("search").value = data.labels[node];
  byId("matches").replaceChildren();
  state.node = node;
  filter();
  show(0, null);
  remember(true);
  byId("status").focus();
}

function filter() {
  const bound = (id, usual) => (byId(id).value === "" ? usual : Number(byId(id).value));
  const smallest = bound("smallest", 0), largest = bound("largest", Infinity), least = bound("least", 0);
  const fresh = byId("fresh").checked;
  const pool = state.node === null ? [...Array(total).keys()] : groupsOf[state.node] ?? [];
  state.rows = pool
    .filter((g) => sizeOf(g) >= smallest && sizeOf(g) <= largest && probabilityOf(g) >= least && !(fresh && data.known[g]))
    .sort(ORDERS[byId("order").value]);
  const shown = state.rows.length === pool.length ? "" : `${spelled(state.rows.length)} of `;
  const whose = state.node === null ? "" : ` with ${data.labels[state.node]}`;
  byId("status").textContent = state.node === -1 ? "No node has that in its name." : shown + counted(pool.length, "group") + whose;
}

function show(page, group) {
  const pages = Math.max(Math.ceil(state.rows.length / PAGE), 1);
  Object.assign(state, { page: Math.min(page, pages - 1), group });
  byId("place").textContent = `Page ${spelled(state.page + 1)} of ${spelled(pages)}`;
  byId("previous").disabled = state.page === 0;
  byId("next").disabled = state.page + 1 >= pages;
  byId("pages").hidden = pages === 1;
  const rows = state.rows.slice(state.page * PAGE, (state.page + 1) * PAGE);
  byId("main").append(figure);
  byId("rows").replaceChildren();
  rows.forEach(addRow);
  const scene = sceneOf(rows, state.rows.length, state.node === -1 ? null : state.node, group);
  byId("caption").textContent = rows.length ? scene.caption : "";
  byId("save-list").disabled = byId("save-drawing").disabled = !rows.length;
  draw(byId("drawing"), scene, byId("form").value, choose);
  byId("wide").hidden = byId("frame").scrollWidth <= byId("frame").clientWidth;
}

function go(page, group) {
  show(page, group);
  remember(true);
}

function addRow(group) {
  const chosen = group === state.group, row = element("tr", "", byId("rows"), chosen ? "chosen" : "");
  Object.assign(row, { tabIndex: 0, id: `row-${group}`, ariaSelected: String(chosen) });
  row.style.borderLeftColor = classOf(group)[2];
  element("td", probabilityOf(group).toFixed(2), row, "scored").title = probabilityOf(group);
  element("td", sizeOf(group), row);
  const cell = element("td", "", row, "members");
  const named = membersOf(group).slice(0, chosen ? 2000 : MOST_NAMED), places = placesOf(group);
  named.forEach((node, i) => {
    if (i) cell.append(places && places[i] > places[i - 1] ? "\u00a0→ " : "\u00a0· ");
    const link = element("a", data.labels[node], cell, node === state.node ? "centre" : "");
    Object.assign(link, { tabIndex: chosen ? 0 : -1, role: "link" });
    link.addEventListener("click", (event) => { event.stopPropagation(); choose(node); });
    link.addEventListener("keydown", (event) => event.key === "Enter" && choose(node));
  });
  if (named.length < sizeOf(group)) element("small", `and ${sizeOf(group) - named.length} more`, cell);
  if (data.count?.[group] > 1) element("small", `${data.count[group]} times`, cell);
  if (data.time) element("small", [...new Set([0, -1].map((end) => data.time.names[timesOf(group).at(end)]))].join(" to "), cell);
  if (data.known?.[group]) element("small", "known", cell);
  addMarkButtons(group, element("td", "", row, "marks"), chosen);
  if (chosen && narrow.matches) Object.assign(element("td", "", element("tr", "", byId("rows"), "drawn")), { colSpan: 4 }).append(figure);

  for (const [type, on] of Object.entries({ mouseenter: true, focus: true, mouseleave: false, blur: false })) {
    row.addEventListener(type, () => document.querySelector(`[data-group="${group}"]`)?.classList.toggle("lit", on));
  }
  const toggle = () => {
    go(state.page, chosen ? null : group);
    byId(row.id).focus({ preventScroll: true });
    byId(row.id).scrollIntoView({ block: narrow.matches && !chosen ? "start" : "nearest" });
  };
  row.addEventListener("click", toggle);
  row.addEventListener("keydown", (event) => {
    const step = (by) => () => byId(`row-${state.rows[state.rows.indexOf(group) + by]}`)?.focus();
    const marking = { y: () => mark(group, true), n: () => mark(group, false) }[event.key.toLowerCase()];
    const action = { Enter: toggle, " ": toggle, ArrowDown: step(1), ArrowUp: step(-1) }[event.key] ?? marking;
    if (action && event.target === row && !(event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      action();
    }
  });
}

document.title = byId("title").textContent = data.title;
byId("totals").textContent = `${counted(total, "group")} of ${counted(data.labels.length, "node")}`;
document.body.classList.toggle("unscored", !data.probability);
byId("scored").hidden = !data.probability;
byId("marked").hidden = !data.known;
for (const option of [...byId("order").options]) {
  if ((!data.probability && option.value.endsWith("likeliest")) || (!data.time && option.value === "earliest")) option.remove();
}
byId("controls").addEventListener("input", ({ target }) => {
  if (target.id === "search") search();
  filter();
  if (target.id === "form") show(state.page, state.group);
  else show(0, null);
  remember(false);
});
byId("controls").addEventListener("submit", (event) => event.preventDefault());
byId("previous").addEventListener("click", () => go(state.page - 1, null));
byId("next").addEventListener("click", () => go(state.page + 1, null));
byId("save-list").addEventListener("click", () => saveList(state.rows));
byId("save-drawing").addEventListener("click", () => saveDrawing(byId("drawing"), byId("caption").textContent));
byId("save-answers").addEventListener("click", saveAnswers);
addEventListener("hashchange", restore);
let windowWidth = innerWidth;
addEventListener("resize", () => {
  if (windowWidth !== innerWidth) show(state.page, state.group);
  windowWidth = innerWidth;
});
restore();
