// The filtered list as CSV, which shyre reads back, and the drawing as SVG.

function download(text, type, name) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(new Blob([text], { type })), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// As in shyre's own tables, an apostrophe goes before what a spreadsheet would run as a formula.
const cell = (text) => inQuotes(new RegExp(`^(?:${data.formula})`).test(text) ? `'${text}` : text);
const inQuotes = (text) => (/[\t\r\n",;]|^[\s#%\ufeff]|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

function saveList(groups, file) {
  const columns = {};
  for (const name of ["probability", "count"]) if (data[name]) columns[name] = (group) => data[name][group];
  const timeAt = (end) => (group) => {
    const name = data.time.names[timesOf(group).at(end)];
    return Number.isNaN(Number(name)) ? cell(name) : name;
  };
  if (data.time) Object.assign(columns, { first: timeAt(0), last: timeAt(-1) });
  if (data.known) columns.known = (group) => data.known[group];
  const lines = groups.flatMap((group) => {
    const values = Object.values(columns).map((value) => value(group));
    const roles = placesOf(group)?.map((place) => [data.lines ? place + 1 : ["tail", "head"][place]]);
    return membersOf(group).map((node, i) => [group + 1, cell(data.labels[node]), ...values, ...(roles?.[i] ?? [])].join(","));
  });
  const role = data.places ? [data.lines ? "position" : "role"] : [];
  download([["hyperedge", "node", ...Object.keys(columns), ...role].join(","), ...lines, ""].join("\n"), "text/csv", file);
}

// The caption goes into the file, since it says what is left out.
function saveDrawing(svg, caption, file) {
  const copy = svg.cloneNode(true), [width, height] = ["width", "height"].map((name) => Number(svg.getAttribute(name)));
  const lines = [""];
  for (const word of caption.split(" ")) {
    if (widthOf(`${lines.at(-1)} ${word}`) > width - 16) lines.push(word);
    else lines.push(`${lines.pop()} ${word}`.trim());
  }
  lines.forEach((line, i) => shape("text", { x: 8, y: height + 12 + 17 * i, fill: INK }, copy, line));
  resize(copy, width, height + 17 * lines.length + 4);
  copy.prepend(shape("rect", { width, height: copy.getAttribute("height"), fill: "#fff" }, copy));
  // MuPDF does not pass the font down from the root.
  for (const text of copy.querySelectorAll("text")) text.setAttribute("font-family", "sans-serif");
  copy.removeAttribute("aria-labelledby");
  download(new XMLSerializer().serializeToString(copy), "image/svg+xml", file);
}
