// Rows that the reader marks as right or wrong, and the answers file that they are saved as.

const marks = new Map();
let unsaved = false;

function addMarkButtons(group, parent, reachable) {
  for (const [yes, sign, word] of [[true, "✓", "right"], [false, "✗", "wrong"]]) {
    const button = element("button", sign, parent, word);
    const key = yes ? "Y" : "N";
    Object.assign(button, { type: "button", title: `Mark as ${word} (${key})`, ariaLabel: `Mark as ${word}` });
    Object.assign(button, { tabIndex: reachable ? 0 : -1, ariaPressed: String(marks.get(group) === yes) });
    button.addEventListener("click", (event) => { event.stopPropagation(); mark(group, yes); });
  }
}

// The same mark again takes it away.
function mark(group, yes) {
  if (marks.get(group) === yes) marks.delete(group);
  else marks.set(group, yes);
  unsaved = marks.size > 0;
  for (const button of byId(`row-${group}`).querySelectorAll(".marks button")) {
    button.ariaPressed = String(marks.get(group) === (button.className === "right"));
  }
  byId("save-answers").disabled = !marks.size;
  byId("save-answers").textContent = marks.size ? `Save ${counted(marks.size, "answer")}` : "Save answers";
}

// As `shyre ask` writes them: an apostrophe goes before what a spreadsheet would not leave as it is.
function saveAnswers() {
  const roles = data.places && !data.lines ? ["tail", "head"] : ["member"], reread = new RegExp(`^(?:${data.reread})`, "i");
  const sideOf = (group, side) => membersOf(group).filter((_, i) => roles.length === 1 || placesOf(group)[i] === side);
  const widths = roles.map((_, side) => Math.max(...[...marks.keys()].map((group) => sideOf(group, side).length)));
  const header = roles.flatMap((role, side) => Array.from({ length: widths[side] }, (_, i) => `${role}_${i + 1}`));
  const lines = [...marks].map(([group, yes]) => {
    const cells = roles.flatMap((_, side) => {
      const labels = sideOf(group, side).map((node) => data.labels[node]);
      return Array.from({ length: widths[side] }, (_, i) => labels[i] ?? "");
    });
    return [yes ? "yes" : "no", ...cells.map((text) => inQuotes(reread.test(text) ? `'${text}` : text))].join(",");
  });
  const text = [["answer", ...header].join(","), ...lines, ""].join("\n");
  download(/[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text, "text/csv", "answers.csv");
  unsaved = false;
}

addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
