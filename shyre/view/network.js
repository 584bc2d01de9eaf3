// Where the nodes, the groups' marks and the labels of a network go, in pixels.

const CLEAR = 9, APART = 18, LINE_HEIGHT = 15;

// Nodes and marks repel each other, and a mark pulls its members.
function spread({ nodes, groups }, width, height) {
  const points = [...nodes, ...groups].map((_, i) => [Math.sqrt(i) * Math.cos(i * 2.4), Math.sqrt(i) * Math.sin(i * 2.4)]);
  const links = groups.flatMap(({ members }, g) => members.map((i) => [i, nodes.length + g]));
  for (let step = 0; step < 300; step++) {
    const forces = points.map(([x, y]) => [-0.03 * x * (height / width), -0.03 * y * (width / height)]);
    const pull = (i, [x, y], strength) => {
      forces[i][0] += strength * (x - points[i][0]);
      forces[i][1] += strength * (y - points[i][1]);
    };
    points.forEach((a, i) => points.forEach((b, j) => {
      const squared = (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + 0.01;
      if (i !== j) pull(i, b, -0.15 / squared - 0.5 / squared ** 2);
    }));
    for (const [u, v] of links) {
      pull(u, points[v], 0.3);
      pull(v, points[u], 0.3);
    }
    forces.forEach(([x, y], i) => {
      const scale = Math.min(1, (1.5 * (1 - step / 300) ** 2) / (Math.hypot(x, y) + 1e-9));
      points[i] = [points[i][0] + scale * x, points[i][1] + scale * y];
    });
  }
  const fitted = [[width, 50], [height, 28]].map(([room, margin], axis) => {
    const values = points.map((point) => point[axis]);
    const low = Math.min(...values), high = Math.max(...values);
    const scale = Math.min((room - 2 * margin) / (high - low + 1e-9), 90);
    return values.map((value) => room / 2 + scale * (value - (low + high) / 2));
  });
  return points.map((_, i) => [fitted[0][i], fitted[1][i]]);
}

function gapToLine([x, y], [ax, ay], [bx, by]) {
  const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 + 1e-9);
  const share = Math.min(Math.max(along, 0), 1);
  return Math.hypot(x - ax - share * (bx - ax), y - ay - share * (by - ay));
}

const cheapest = (tries, cost) => tries.map((each) => [each, cost(each)]).reduce((one, other) => (other[1] < one[1] ? other : one));

// `legible` is false if a line grazes a node or a mark that it is not meant for, or labels cover each other.
function layout(scene, halves, width, height) {
  const all = spread(scene, width, height), points = all.slice(0, scene.nodes.length), marks = [];
  const lines = [], edges = scene.edges.map((ends) => ends.map((i) => points[i]));
  const near = (point, line) => Math.max(CLEAR - gapToLine(point, ...line), 0);
  let legible = true;
  scene.groups.forEach(({ members }, g) => {
    const [x, y] = all[points.length + g], others = [...points.filter((_, i) => !members.includes(i)), ...marks];
    const grazing = (place) => sumOf([...lines, ...edges], (line) => near(place, line))
      + sumOf(members, (i) => sumOf(others, (other) => near(other, [place, points[i]])));
    const crowding = ([a, b]) => sumOf([...points, ...marks], ([c, d]) => Math.max(APART - Math.hypot(a - c, b - d), 0));
    const tries = Array.from({ length: 80 }, (_, i) => [x + 5 * Math.sqrt(i) * Math.cos(i * 2.4), y + 5 * Math.sqrt(i) * Math.sin(i * 2.4)]);
    marks.push(cheapest(tries, (place) => 40 * grazing(place) + 10 * crowding(place) + Math.hypot(place[0] - x, place[1] - y))[0]);
    legible &&= grazing(marks[g]) < 3;
    lines.push(...members.map((i) => [marks[g], points[i]]));
  });
  const boxes = [...points.map(([x, y]) => [x, y - 14]), ...points, ...marks];
  for (const last of [false, false, true]) points.forEach(([x, y], i) => {
    const half = halves[i];
    const covered = ([a, b]) => sumOf(boxes, ([c, d], j) => {
      const overlap = Math.max(half + (halves[j] ?? 5) - Math.abs(a - c), 0);
      return j !== i && Math.abs(b - d) < (j < halves.length ? LINE_HEIGHT - 1 : 11) ? Math.min(overlap, 2 * (halves[j] ?? 5)) : 0;
    }) + 10 * Math.max(half - a, a + half - width, 0);
    const sides = [[0, -14], [0, 15], [half + 9, 0], [-half - 9, 0], [half, -13], [-half, -13], [half, 14], [-half, 14]];
    const [best, cost] = cheapest(sides.map(([dx, dy]) => [x + dx, y + dy]), covered);
    boxes[i] = best;
    legible &&= !last || cost < 12;
  });
  return { points, marks, labels: boxes, legible };
}
