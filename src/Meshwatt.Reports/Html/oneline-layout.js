"use strict";

// Turns a network into pixels. A layout gives its size, each node's point and busbar, and each branch's path with the spots that its label may take.
// `boxes` has the size of each node's label, and `tags` the width of each branch's.

// Feeders run along the tree, down the page or, if `turned`, across it. Other branches keep to lanes between the cells, so they cross no label.
function treeLayout(nodes, branches, boxes, tags, turned) {
  const point = (across, along) => turned ? [along, across] : [across, along];
  const weakness = branch => (branch.kind === "Pipe") + branch.isOpen;
  const feeders = new Map();
  for (const branch of branches) {
    const child = nodes[branch.to].parent === branch.from ? branch.to : nodes[branch.from].parent === branch.to ? branch.from : null;
    if (child !== null && !(feeders.has(child) && weakness(feeders.get(child)) <= weakness(branch))) feeders.set(child, branch);
  }

  const slots = key => Array.from({ length: 1 + Math.max(...nodes.map(node => node[key])) }, () => ({ lanes: [], members: [] }));
  const [columns, rows] = [slots("column"), slots("row")];
  nodes.forEach((node, i) => [columns[node.column], rows[node.row]].forEach(slot => slot.members.push(i)));
  function reserve(slot, ...ends) {
    const [from, to] = ends.sort((a, b) => a - b);
    let lane = slot.lanes.findIndex(taken => taken.every(([a, b]) => to <= a || from >= b));
    if (lane < 0) lane = slot.lanes.push([]) - 1;
    slot.lanes[lane].push([from, to]);
    return () => slot.firstLane - 16 * lane;
  }

  const inTree = new Set(feeders.values());
  const detours = new Map(branches.filter(branch => !inTree.has(branch)).map(branch => {
    const [a, b] = [nodes[branch.from], nodes[branch.to]];
    const row = Math.max(a.row, b.row);
    return [branch, a.column === b.column ? [reserve(columns[a.column], a.row, b.row)]
      : [reserve(columns[a.column], a.row, row - 0.5), reserve(rows[row], Math.min(a.column, b.column) - 0.1, Math.max(a.column, b.column) + 0.1), reserve(columns[b.column], b.row, row - 0.5)]];
  }));

  const widest = some => Math.max(0, ...some.map(branch => tags.get(branch) ?? 0));
  const [half, detourHalf] = [Math.max(12, widest([...inTree]) / 2), widest([...detours.keys()]) / 2];
  const indent = turned ? 17 : half + 20;
  const most = (slot, size) => Math.max(0, ...slot.members.map(size));
  const wide = i => Math.max(8 + boxes[i].head, indent + boxes[i].body);
  const tall = i => 17 * boxes[i].lines + 8;
  function spread(all, before, lead, after) {
    let end = 0;
    for (const slot of all) {
      slot.firstLane = end + before + 16 * (slot.lanes.length - 1);
      slot.at = (slot.lanes.length ? slot.firstLane + before : end) + lead(slot);
      end = slot.at + most(slot, after);
    }
    return end + 4;
  }

  const coils = row => most(row, i => feeders.get(i)?.kind === "Transformer" ? 26 : 0);
  const grids = row => most(row, i => nodes[i].grids.length ? (turned ? 44 + textWidth(shorten(nodes[i].grids.join(", "), 20)) / 2 : 54) : 0);
  const [width, height] = point(
    spread(columns, turned ? 10 : detourHalf + 2, () => turned ? 24 : half + 6, turned ? tall : wide),
    spread(rows, turned ? detourHalf + 2 : 9, row => Math.max(grids(row), coils(row) + (turned ? (row === rows[0] ? 6 : 2 * half + 30) : row.lanes.length ? 44 : 32)), turned ? wide : i => Math.max(25, tall(i))));

  const [across, along] = [i => columns[nodes[i].column].at, i => rows[nodes[i].row].at];
  const reach = nodes.map((_, i) => across(i) + (turned ? Math.max(12, tall(i) - 6) : indent + 6));
  nodes.forEach(({ parent }, i) => parent !== null && (reach[parent] = Math.max(reach[parent], across(i) + 12)));
  const routes = new Map([...feeders].map(([child, branch]) => {
    const [u, v] = [across(child), along(child)];
    const path = [point(u, along(nodes[child].parent)), point(u, v)];
    const coil = branch.kind === "Transformer" ? 26 : 0;
    return [branch, { path: branch.to === child ? path : path.reverse(), spot: point(u, v - coil - (turned ? half + 16 : 28)), coil: point(u, v - 20) }];
  }));
  for (const [branch, lanes] of detours) {
    const [first, middle, last] = lanes.map(lane => lane());
    const leave = (i, lane, toward) => [across(i) - 14, lane].map(u => point(u, along(i) + 2.5 * Math.sign(toward - along(i))));
    const [start, end] = [leave(branch.from, first, middle ?? along(branch.to)), leave(branch.to, last ?? first, middle ?? along(branch.from))];
    routes.set(branch, { path: [...start, ...middle === undefined ? [] : [point(first, middle), point(last, middle)], ...end.reverse()] });
  }

  return { width, height, indent, lift: 8, turned, routes, places: nodes.map((_, i) => ({ at: point(across(i), along(i)), bar: [point(across(i) - 16, along(i)), point(reach[i], along(i))] })) };
}

// To scale, with north up, and large enough that most neighbours' labels are clear of each other.
function mapLayout(nodes, branches, boxes) {
  const [xs, ys] = [0, 1].map(axis => nodes.map(node => node.place[axis]));
  const [west, north] = [Math.min(...xs), Math.max(...ys)];
  const [wide, tall] = [Math.max(...xs) - west, north - Math.min(...ys)];
  const nearest = nodes.map((_, i) => Math.min(...nodes.map((_, j) => Math.hypot(xs[i] - xs[j], ys[i] - ys[j]) || Infinity))).sort((a, b) => a - b);
  const scale = Math.min(Math.max(Math.min(600 / wide, 400 / tall), 130 / nearest[nodes.length >> 2]), 2400 / Math.max(wide, tall));
  const places = nodes.map((_, i) => ({ at: [50 + scale * (xs[i] - west), 60 + scale * (north - ys[i])] }));

  // Branches on one route bow apart.
  const shared = new Map();
  const routes = new Map(branches.map(branch => {
    const ends = [branch.from, branch.to].sort((a, b) => a - b);
    const rank = shared.get(String(ends)) ?? 0;
    shared.set(String(ends), rank + 1);
    const [[ax, ay], [bx, by]] = ends.map(end => places[end].at);
    const aside = 20 * Math.ceil(rank / 2) * (rank % 2 ? 1 : -1) / (Math.hypot(bx - ax, by - ay) || 1);
    const bends = rank ? [0.2, 0.8].map(t => [ax + t * (bx - ax) + aside * (by - ay), ay + t * (by - ay) - aside * (bx - ax)]) : [];
    const path = [[ax, ay], ...bends, [bx, by]];
    return [branch, { path: ends[0] === branch.from ? path : path.reverse() }];
  }));
  const width = Math.max(...places.map(({ at }, i) => at[0] + 24 + Math.max(30, boxes[i].head, boxes[i].body)));
  const labels = places.flatMap(({ at: [x, y] }, i) => [{ x: x + 8 + boxes[i].head / 2, y: y - 19, width: boxes[i].head }, { x: x + 12 + boxes[i].body / 2, y: y + 19, width: boxes[i].body }]);
  return { width, height: 60 + scale * tall + 44, indent: 20, lift: 15, routes, places, labels };
}

// Gives each label that has no spot the first clear one along its branch, and each the direction of the branch there.
function placeTags({ routes, labels = [] }, tags) {
  const taken = [...labels];
  for (const [branch, route] of [...routes].sort(([, a], [, b]) => !a.spot - !b.spot)) {
    const legs = route.path.slice(1).map(([x, y], i) => ({ from: route.path[i], step: [x - route.path[i][0], y - route.path[i][1]] }))
      .map(leg => ({ ...leg, length: Math.hypot(...leg.step) || 1 })).sort((a, b) => b.length - a.length).filter((leg, i) => i === 0 || leg.length > 44);
    const spots = legs.flatMap(leg => [0.5, 0.35, 0.65, 0.2, 0.8].map(t => ({ leg, spot: route.spot ?? leg.from.map((start, axis) => start + t * leg.step[axis]) })));
    const width = tags.get(branch);
    const { leg, spot } = spots.find(({ spot: [x, y] }) => taken.every(other => Math.abs(x - other.x) > (width + other.width) / 2 || Math.abs(y - other.y) > 18)) ?? spots[0];
    Object.assign(route, { spot, heading: leg.step.map(part => part / leg.length) });
    route.coil ??= spot.map((at, axis) => at + route.heading[axis] * (28 + Math.abs(route.heading[0]) * width / 2));
    taken.push({ x: spot[0], y: spot[1], width });
  }
}
