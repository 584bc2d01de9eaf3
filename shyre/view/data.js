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
const sumOf = (items, value) => items.reduce((sum, item, i) => sum + value(item, i), 0);
const spelled = (number) => number.toLocaleString("en");
const counted = (number, noun) => `${spelled(number)} ${noun}${number === 1 ? "" : "s"}`;

const groupsOf = data.labels.map(() => []);
for (let group = 0; group < total; group++) for (const node of membersOf(group)) groupsOf[node].push(group);
const neighbours = data.edges && data.labels.map(() => []);
for (let i = 0; neighbours && i < data.edges.length; i++) neighbours[data.edges[i]].push(data.edges[i ^ 1]);

// Letters that Unicode does not take apart into a plain one and an accent.
const PLAIN = { ø: "o", ł: "l", đ: "d", ð: "d", ħ: "h", ı: "i", ß: "ss", æ: "ae", œ: "oe", þ: "th" };
// Accents, and the vowel points of Hebrew and Arabic, which are seldom typed. Other scripts' marks are letters.
const ACCENTS = /[\u0300-\u036f\u0591-\u05bd\u05c1\u05c2\u064b-\u065f\u0670\u200c\u200d]/g;
const fold = (text) => text.normalize("NFKD").replace(ACCENTS, "").normalize("NFC").toLowerCase().replace(/[øłđðħıßæœþ]/g, (letter) => PLAIN[letter]);
const wordsOf = (text) => text.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
const folded = data.labels.map(fold), ownWords = folded.map(wordsOf);

// The nodes with the least values of `rank`, which is negative for those to leave out.
function ranked(rank) {
  return [...folded.keys()]
    .map((node) => [node, rank(node)])
    .filter(([, value]) => value >= 0)
    .sort(([a, first], [b, second]) => first - second || groupsOf[b].length - groupsOf[a].length)
    .map(([node]) => node);
}

// `found`: the names that hold the typed text, or a word that starts with each typed word, the closest first.
// `similar`: if there is none, those with some of the words. `inexact`: the words that the first of all these lacks.
function nodesNamed(typed) {
  const query = fold(typed.trim()), words = wordsOf(query);
  const starts = (node, word) => ownWords[node].some((own) => own.startsWith(word));
  const has = (node, word) => ownWords[node].includes(word);
  const all = (test, node) => words.length > 0 && words.every((word) => test(node, word));
  const found = ranked((node) => {
    if (!folded[node].includes(query) && !all(starts, node)) return -1;
    const whole = all(has, node);
    return [data.labels[node] === typed, folded[node] === query, whole && ownWords[node].length === words.length, whole, all(starts, node), true].indexOf(true);
  });
  // A name may have an initial for a typed word, or differ from it near the end.
  const likeness = (node, word) => has(node, word) ? word.length
    : word.length > 3 && starts(node, word.slice(0, Math.max(4, word.length - 3))) ? word.length / 2 : 0;
  const similar = found.length ? [] : ranked((node) => {
    const score = sumOf(words, (word) => likeness(node, word));
    return score > 1 ? 1 / (score + sumOf(words, (word) => has(node, [...word][0]))) : -1;
  });
  const first = found[0] ?? similar[0];
  return { found, similar, inexact: first === undefined ? [] : words.filter((word) => !has(first, word)) };
}
