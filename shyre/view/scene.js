// What a drawing holds: `nodes`, with `edges` and `groups` by their positions, and a `caption`.

const FEW_NODES = 42, MANY_NODES = 90, SURE = 0.8;
// By a group's size, from Okabe and Ito's palette for the colour-blind.
const SIZES = [[1, "1", "#999999"], [2, "2", "#56b4e9"], [3, "3", "#0072b2"], [5, "4 or 5", "#e69f00"], [Infinity, "6 or more", "#cc79a7"]];
const classOf = (group) => SIZES.find(([largest]) => sizeOf(group) <= largest);

// The chosen group alone, or else those `listed` that fit. `selection` has the `count` and the `name` of all that pass the filters.
function sceneOf(listed, selection, centre, chosen) {
  const place = new Map(centre !== null && chosen === null ? [[centre, 0]] : []), groups = [];
  const most = centre === null && chosen === null ? FEW_NODES : MANY_NODES;
  const add = (node) => place.has(node) || (place.size < most && place.set(node, place.size));
  for (const id of chosen === null ? listed : [chosen]) {
    const fits = membersOf(id).filter((node) => !place.has(node)).length <= most - place.size;
    if (!fits && groups.length) continue;
    const all = membersOf(id), members = all.filter(add).map((node) => place.get(node));
    groups.push({ id, members, places: placesOf(id)?.filter((_, i) => place.has(all[i])) });
  }
  const some = groups.length < selection.count ? `${groups.length} of the ` : "";
  const notes = [chosen === null ? `${some}${selection.name}.` : `A group of ${spelled(sizeOf(chosen))}.`];
  if (chosen !== null && data.probability) notes.push(`Its probability is ${probabilityOf(chosen).toFixed(2)}.`);
  if (chosen !== null && data.time && !data.time.spans) notes.push(`It was seen in ${counted(new Set(timesOf(chosen)).size, "period")}.`);
  for (const { id, members } of groups) {
    if (members.length < sizeOf(id)) notes.push(`Only ${members.length} of one group's ${spelled(sizeOf(id))} members are drawn.`);
  }
  const edges = [];
  for (const [node, i] of neighbours ? place : []) {
    for (const j of neighbours[node].map((other) => place.get(other))) {
      if (j > i && !groups.some(({ members }) => members.includes(i) && members.includes(j))) edges.push([i, j]);
    }
  }
  const near = chosen === null && centre !== null && neighbours ? neighbours[centre] : [];
  const absent = near.filter((node) => !place.has(node)).length;
  if (absent) notes.push(`Left out: ${spelled(absent)} of its ${counted(near.length, "neighbour")}, which no drawn group holds.`);
  const nodes = [...place.keys()].map((id) => ({ id, label: data.labels[id], marked: chosen !== null || id === centre }));
  return { nodes, edges, groups, chosen: chosen !== null, caption: notes.join(" ") };
}
