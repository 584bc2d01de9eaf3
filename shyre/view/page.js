// The list and its controls. The address holds the whole view, and only one page of rows is in the document.

const PAGE = 25, MOST_MATCHES = 12, MOST_NAMED = 40;
const FIELDS = ["search", "smallest", "largest", "least", "order", "form"];
const narrow = matchMedia("(max-width: 900px)"), figure = byId("figure");
const state = { node: null, group: null, page: 0, rows: [], selection: null };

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
  const typed = byId("search").value, matches = byId("matches");
  const { found, similar, inexact } = typed.trim() ? nodesNamed(typed) : { found: [], similar: [], inexact: [] };
  const offered = found.length > 1 ? found : similar, words = inexact.map((word) => `“${word}”`).join(", ");
  matches.replaceChildren();
  if (inexact.length) element("span", `No exact match for ${words}. ${found.length ? "The closest name is shown." : "Did you mean:"}`, matches);
  for (const node of offered.slice(0, MOST_MATCHES)) element("button", data.labels[node], matches).addEventListener("click", () => choose(node));
  if (offered.length > MOST_MATCHES) element("span", `and ${spelled(offered.length - MOST_MATCHES)} more`, matches);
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
  const filters = [
    smallest > 0 && `size from ${smallest}`, largest < Infinity && `size up to ${largest}`,
    least > 0 && `probability from ${least}`, fresh && "new only",
  ].filter(Boolean).join(", ");
  const every = shown && `; ${spelled(pool.length)} without the filters`;
  const name = counted(state.rows.length, "group") + whose + (filters && ` (${filters}${every})`);
  state.selection = { count: state.rows.length, name, words: `${whose} ${filters}` };
}

function show(page, group) {
  const pages = Math.max(Math.ceil(state.rows.length / PAGE), 1);
  const focused = document.activeElement;
  Object.assign(state, { page: Math.min(page, pages - 1), group });
  byId("place").textContent = `Page ${spelled(state.page + 1)} of ${spelled(pages)}`;
  byId("previous").disabled = state.page === 0;
  byId("next").disabled = state.page + 1 >= pages;
  byId("pages").hidden = pages === 1;
  const rows = state.rows.slice(state.page * PAGE, (state.page + 1) * PAGE);
  byId("main").append(figure);
  byId("rows").replaceChildren();
  const scene = sceneOf(rows, state.selection, state.node === -1 ? null : state.node, group);
  const undrawn = group === null ? rows.filter((id) => !scene.groups.some((drawn) => drawn.id === id)) : [];
  for (const id of rows) addRow(id, undrawn.includes(id));
  byId("caption").textContent = rows.length ? scene.caption : "";
  byId("hint").textContent = group !== null ? "" : [
    undrawn.length && "To see a group that is marked “not drawn”, choose its row.", pages > 1 && "Other pages have other groups.",
  ].filter(Boolean).join(" ");
  byId("save-list").disabled = byId("save-drawing").disabled = !rows.length;
  draw(byId("drawing"), scene, byId("form").value, choose);
  byId("wide").hidden = byId("frame").scrollWidth <= byId("frame").clientWidth;
  if (focused !== document.body && (!focused.isConnected || focused.disabled || !focused.offsetParent)) refocus(focused);
}

// The element that had the focus was rebuilt, disabled or hidden. The nearest that is left takes it.
function refocus(lost) {
  const ids = [lost.id || lost.closest("tr")?.id, { next: "previous", previous: "next" }[lost.id], "status"];
  ids.map(byId).find((each) => each?.offsetParent && !each.disabled).focus({ preventScroll: true });
}

// The name of a download says what it holds, and is never that of the full result.
function fileName(...more) {
  const words = [data.title.replace(/\.\w+$/, ""), state.selection.words, ...more].join(" ");
  return (words.match(/[\p{L}\p{M}\p{N}]+(\.\d+)?/gu) ?? []).map((word) => [...word].slice(0, 12).join("")).join("-").slice(-80);
}

function go(page, group) {
  show(page, group);
  remember(true);
}

// The first and the last time of a group, or with `each` all its times, where they are known.
function whenSeen(group, each) {
  const names = [...new Set(timesOf(group))].map((time) => data.time.names[time]);
  return each && !data.time.spans ? names : [[...new Set([names[0], names.at(-1)])].join(" to ")];
}

function addRow(group, undrawn) {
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
  if (data.time) for (const text of whenSeen(group, chosen)) element("small", text, cell);
  if (data.known?.[group]) element("small", "known", cell);
  if (undrawn) element("small", "not drawn", cell, "undrawn");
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
byId("save-list").addEventListener("click", () => saveList(state.rows, `${fileName("list")}.csv`));
byId("save-drawing").addEventListener("click", () => {
  const order = byId("order").selectedOptions[0].text.toLowerCase(), paged = state.group === null && state.rows.length > PAGE;
  const place = paged ? ` From ${byId("place").textContent.toLowerCase()}, sorted by: ${order}.` : "";
  const name = fileName(state.group !== null ? `group ${state.group + 1}` : paged ? `page ${state.page + 1}` : "drawing");
  saveDrawing(byId("drawing"), byId("caption").textContent + place, `${name}.svg`);
});
byId("save-answers").addEventListener("click", saveAnswers);
addEventListener("hashchange", restore);
let windowWidth = innerWidth;
addEventListener("resize", () => {
  if (windowWidth !== innerWidth) show(state.page, state.group);
  windowWidth = innerWidth;
});
restore();
