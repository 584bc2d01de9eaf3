"use strict";
// The result, and the search for its nodes.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const total = data.offsets.length - 1;

const sizeOf = (group) => data.offsets[group + 1] - data.offsets[group];
const membersOf = (group) => data.members.slice(data.offsets[group], data.offsets[group + 1]);
// In a directed group, 0 for a tail and 1 for a head, or the position in a line.
const placesOf = (group) => data.places?.slice(data.offsets[group], data.offsets[group + 1]);
const probabilityOf = (group) => data.probability?.[group] ?? 1;
const timesOf = (group) => data.time.seen.slice(data.time.offsets[group], data.time.offsets[group + 1]);
const spelled = (number) => number.toLocaleString("en");
const counted = (number, noun) => `${spelled(number)} ${noun}${number === 1 ? "" : "s"}`;

const groupsOf = data.labels.map(() => []);
for (let group = 0; group < total; group++) for (const node of membersOf(group)) groupsOf[node].push(group);
const neighbours = data.edges && data.labels.map(() => []);
for (let i = 0; neighbours && i < data.edges.length; i++) neighbours[data.edges[i]].push(data.edges[i ^ 1]);

// Letters that Unicode does not take apart into a plain one and an accent.
const PLAIN = { ø: "o", ł: "l", đ: "d", ð: "d", ħ: "h", ı: "i", ß: "ss", æ: "ae", œ: "oe", þ: "th" };
const fold = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/[øłđðħıßæœþ]/g, (letter) => PLAIN[letter]);
const wordsOf = (text) => text.match(/[\p{L}\p{N}]+/gu) ?? [];
const folded = data.labels.map(fold);

// The nodes whose names hold every typed word, in any order, the closest first.
function nodesNamed(typed) {
  const query = fold(typed.trim()), words = wordsOf(query).length ? wordsOf(query) : [query];
  const rank = (node) => {
    const own = wordsOf(folded[node]);
    const tests = [
      data.labels[node] === typed,
      folded[node] === query,
      own.length === words.length && words.every((word) => own.includes(word)),
      words.every((word) => own.includes(word)),
      words.every((word) => own.some((other) => other.startsWith(word))),
      true,
    ];
    return tests.indexOf(true);
  };
  return [...folded.keys()]
    .filter((node) => words.every((word) => folded[node].includes(word)))
    .map((node) => [node, rank(node)])
    .sort(([a, first], [b, second]) => first - second || groupsOf[b].length - groupsOf[a].length)
    .map(([node]) => node);
}
