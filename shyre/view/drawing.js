// A scene as SVG. A group is a mark joined to its members, or a row of a matrix: both are always true.
// Every style is an attribute, so that a saved drawing looks the same.

const INK = "#1f2933", GREY = "#9aa5b1", BAND = "#f0f2f5", CELL = 17, LONGEST = 28, FONT = "13px sans-serif";
const ruler = document.createElement("canvas").getContext("2d");

function widthOf(text, bold = false) {
  ruler.font = `${bold ? "bold " : ""}${FONT}`;
  return ruler.measureText(text).width;
}

function shape(tag, attributes, parent, text) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  if (text !== undefined) made.textContent = text.replace(/[\0-\x1f\ufffe\uffff]|\p{Cs}/gu, "\ufffd");
  return parent.appendChild(made);
}

// Long names are cut. Those that would then look alike also show the place where they differ.
function shortNames(nodes) {
  const letters = nodes.map(({ label }) => [...label]);
  const part = (own, from, to) => own.slice(from, to).join("") + (to < own.length ? "…" : "");
  const names = letters.map((own) => {
    const differs = Math.max(...letters.map((other) => (other === own ? 0 : (own.findIndex((letter, i) => letter !== other[i]) + 1 || own.length))));
    if (own.length <= (differs < LONGEST ? LONGEST : 1.5 * LONGEST)) return own.join("");
    return differs < LONGEST ? part(own, 0, LONGEST - 1) : part(own, 0, 12) + part(own, differs - 8, differs + 6);
  });
  return names.map((name, i) => (names.indexOf(name) === i ? name : `${name} (${names.slice(0, i + 1).filter((other) => other === name).length})`));
}

function addNode(svg, { id, label, marked }, choose) {
  const node = shape("g", { class: `node${marked ? " marked" : ""}`, fill: INK, "font-weight": marked ? "bold" : "normal" }, svg);
  shape("title", {}, node, label);
  node.addEventListener("click", () => choose(id));
  return node;
}

function addGroup(svg, id) {
  const colour = classOf(id)[2], sure = probabilityOf(id) >= SURE;
  const group = shape("g", { class: "group", "data-group": id, stroke: colour, fill: sure ? colour : "#fff", "stroke-width": 1.8 }, svg);
  const line = ([x1, y1], [x2, y2], more = {}) => shape("line", { x1, y1, x2, y2, "stroke-dasharray": sure ? "none" : "5 3", ...more }, group);
  return [group, line];
}

const addArrowhead = (group, at, angle) => shape("path", { class: "arrow", d: "M5,0L-4,4.5v-9z", transform: `translate(${at}) rotate(${angle})` }, group);

function addPosition(group, [x, y], place) {
  shape("circle", { cx: x, cy: y, r: 7, fill: "#fff", "stroke-width": 1 }, group);
  shape("text", { x, y: y + 3.5, "text-anchor": "middle", "font-size": 10, fill: INK, stroke: "none" }, group, String(place + 1));
}

// Each form returns its size. A network that would be illegible is not drawn, unless the user insists.
function drawNetwork(svg, scene, width, choose, insist) {
  const { nodes, groups } = scene, names = shortNames(nodes);
  if (!insist && sumOf(groups, ({ members }) => members.length) > 1.6 * nodes.length + 8) return null;
  const height = Math.min(Math.max((9000 * nodes.length) / width, 130 + 14 * nodes.length), 600);
  const { points, marks, labels, legible } = layout(scene, names.map((name, i) => widthOf(name, nodes[i].marked) / 2), width, height);
  if (!legible && !insist) return null;
  for (const [u, v] of scene.edges) {
    shape("line", { class: "edge", x1: points[u][0], y1: points[u][1], x2: points[v][0], y2: points[v][1], stroke: GREY, "stroke-opacity": 0.5 }, svg);
  }
  groups.forEach(({ id, members, places }, g) => {
    const [group, line] = addGroup(svg, id);
    members.forEach((i, at) => {
      line(marks[g], points[i]);
      const middle = [0, 1].map((axis) => (marks[g][axis] + points[i][axis]) / 2);
      const angle = (180 / Math.PI) * Math.atan2(points[i][1] - marks[g][1], points[i][0] - marks[g][0]);
      if (data.lines) addPosition(group, middle, places[at]);
      else if (places) addArrowhead(group, middle, places[at] ? angle : angle + 180);
    });
    shape("path", { d: `M${marks[g]}m0,-6l6,6l-6,6l-6,-6z` }, group);
  });
  nodes.forEach((each, i) => {
    const node = addNode(svg, each, choose), [x, y] = labels[i], half = widthOf(names[i], each.marked) / 2 + 1;
    shape("circle", { cx: points[i][0], cy: points[i][1], r: each.marked ? 6 : 4.5, stroke: "#fff" }, node);
    shape("rect", { x: x - half, y: y - 7, width: 2 * half, height: 14, rx: 3, fill: "#fff", "fill-opacity": 0.7 }, node);
    shape("text", { x, y: y + 4.5, "text-anchor": "middle" }, node, names[i]);
  });
  return [width, height];
}

// The times that an axis names: those `wanted` as far as they fit, its ends, and others between them.
function scaleOf(at, wanted) {
  const all = [...data.time.names.keys()], named = [];
  for (const [times, gap] of [[[...wanted.slice(-1), ...wanted], 15], [[0, all.at(-1)], 15], [all, 45]]) {
    for (const time of times) if (named.every((other) => Math.abs(at(other) - at(time)) >= gap)) named.push(time);
  }
  return named;
}

// A row for each group and a column for each node. With times, an axis of those comes first.
function drawMatrix(svg, { nodes, groups, chosen }, width, choose) {
  const left = data.time ? Math.min(Math.max(width - CELL * nodes.length - 10, 170), 340) : 6;
  const at = (time) => 16 + ((left - 34) * data.time.places[time]) / (data.time.places.at(-1) || 1);
  const names = shortNames(nodes), scale = data.time ? scaleOf(at, chosen ? timesOf(groups[0].id) : []) : [];
  const dates = shortNames(scale.map((time) => ({ label: data.time.names[time] })));
  const top = 16 + Math.max(30, ...[...names, ...dates].map((name) => widthOf(name, true)));
  const bottom = top + CELL * groups.length, x = (i) => left + CELL * (i + 0.5), y = (row) => top + CELL * (row + 0.5);
  nodes.forEach((each, i) => {
    if (i % 2 === 0) shape("rect", { x: x(i - 0.5), y: top, width: CELL, height: bottom - top, fill: BAND }, svg);
    shape("text", { transform: `translate(${x(i) + 4.5},${top - 5}) rotate(-90)` }, addNode(svg, each, choose), names[i]);
  });
  if (data.time) shape("line", { x1: 16, x2: left - 18, y1: top - 2, y2: top - 2, stroke: INK }, svg);
  scale.forEach((time, i) => {
    shape("path", { d: `M${at(time)},${top - 2}v-4`, stroke: INK }, svg);
    shape("text", { class: "time", transform: `translate(${at(time) + 4.5},${top - 9}) rotate(-90)`, fill: INK }, svg, dates[i]);
  });
  groups.forEach(({ id, members, places }, row) => {
    if (data.time && row % 2 === 0) shape("rect", { x: 8, y: y(row - 0.5), width: left - 22, height: CELL, fill: BAND }, svg);
    const [group, line] = addGroup(svg, id), times = data.time ? timesOf(id) : [];
    line([x(Math.min(...members)), y(row)], [x(Math.max(...members)), y(row)], { "stroke-width": 1 });
    members.forEach((i, at) => {
      if (data.lines) addPosition(group, [x(i), y(row)], places[at]);
      else if (places?.[at] === 0) addArrowhead(group, [x(i), y(row)], 0).setAttribute("fill", INK);
      else shape("circle", { cx: x(i), cy: y(row), r: 4.5 }, group);
    });
    if (data.time?.spans) line([at(times[0]), y(row)], [at(times.at(-1)), y(row)]);
    const ticks = [...new Set(times.map((time) => Math.round(at(time))))];
    if (ticks.length) shape("path", { class: "times", d: ticks.map((tick) => `M${tick},${y(row) - 5}v10`).join("") }, group);
  });
  return [Math.max(width, x(nodes.length)), bottom + 8];
}

function drawKey(svg, { groups, edges }, isNetwork, width, top) {
  const sizes = SIZES.filter((size) => groups.some(({ id }) => classOf(id) === size));
  const entries = sizes.map(([, name, stroke]) => [`group of ${name}`, { stroke, "stroke-width": 8 }]);
  if (groups.some(({ id }) => probabilityOf(id) < SURE)) entries.push([`probability under ${SURE}`, { stroke: INK, "stroke-dasharray": "5 3" }]);
  if (data.places) entries.push([data.lines ? "numbers: the order of a line" : isNetwork ? "arrows: from tails to heads" : "triangles: tails; dots: heads", { stroke: INK }]);
  if (isNetwork && edges.length) entries.push(["edge in no drawn group", { stroke: GREY }]);
  if (!isNetwork && data.time) entries.push([data.time.spans ? "left: first to last seen" : "left: when it was seen", { stroke: INK }]);
  const key = shape("g", { class: "key", fill: INK }, svg);
  let x = 8, y = top + 12;
  for (const [text, look] of entries) {
    if (x > 8 && x + 26 + widthOf(text) > width) [x, y] = [8, y + 18];
    shape("path", { d: `M${x},${y}h16`, ...look }, key);
    shape("text", { x: x + 21, y: y + 4.5 }, key, text);
    x += 35 + widthOf(text);
  }
  return y + 14;
}

function resize(svg, width, height) {
  for (const [name, value] of Object.entries({ width, height, viewBox: `0 0 ${width} ${height}` })) svg.setAttribute(name, value);
}

// It is never scaled down, so its text stays legible. What is wider than the window scrolls.
function draw(svg, scene, form, choose) {
  svg.replaceChildren();
  const room = Math.max(svg.parentNode.clientWidth, 280);
  if (!scene.groups.length) return resize(svg, room, 0);
  const tried = form === "network" || (form === "auto" && !data.time);
  const network = tried ? drawNetwork(svg, scene, room, choose, form === "network") : null;
  const [width, height] = network ?? drawMatrix(svg, scene, room, choose);
  resize(svg, width, drawKey(svg, scene, network !== null, room, height));
}
