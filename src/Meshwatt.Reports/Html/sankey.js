"use strict";

// Plotly's own Sankey lets long ribbons run through bars and labels, and redraws with an animation that paper never sees.
charts.sankey = (figure, { unit, stops, flows }) => {
  const bars = stops.map(stop => ({ ...stop, ins: [], outs: [] }));
  const add = stop => bars[bars.push({ ...stop, ins: [], outs: [] }) - 1];
  function join(from, to, value) {
    const link = { from, to, value };
    from.outs.push(link);
    to.ins.push(link);
    return link;
  }

  // The smallest flow of a circle is cut, and named at both edges of the drawing.
  const leadsTo = (bar, goal) => bar === goal || bar.outs.some(link => leadsTo(link.to, goal));
  const ribbons = flows.toSorted((a, b) => b.value - a.value).flatMap(({ from, to, value }) => {
    const [a, b] = [bars[from], bars[to]];
    return (leadsTo(b, a) ? [[a, add({ ...a, name: `Back to ${b.name}`, side: "Sink" })], [add({ ...a, name: `From ${a.name}`, side: "Source" }), b]] : [[a, b]])
      .map(([start, end]) => ({ start, end, value, links: [join(start, end, value)] }));
  });

  const depth = bar => bar.depth ??= Math.max(0, ...bar.ins.map(link => depth(link.from) + 1));
  const last = Math.max(...bars.map(depth));
  bars.filter(bar => bar.side === "Sink").forEach(bar => bar.depth = last);

  // A ribbon takes a place of its own in each column that it passes.
  bars.forEach(bar => Object.assign(bar, { ins: [], outs: [] }));
  for (const ribbon of ribbons) {
    const way = [ribbon.start, ...Array.from({ length: ribbon.end.depth - ribbon.start.depth - 1 }, (_, i) => add({ depth: ribbon.start.depth + i + 1 })), ribbon.end];
    ribbon.links = way.slice(1).map((bar, i) => join(way[i], bar, ribbon.value));
  }

  const total = (items, of = item => item.value) => items.reduce((sum, item) => sum + of(item), 0);
  bars.forEach(bar => bar.value = Math.max(total(bar.ins), total(bar.outs)));
  const columns = Array.from({ length: last + 1 }, (_, i) => bars.filter(bar => bar.depth === i));
  const scale = 250 / Math.max(...columns.map(column => total(column)));
  const isInner = bar => bar.name && bar.depth > 0 && bar.depth < last;
  const gap = bar => isInner(bar) ? 36 : bar.name ? 17 : 4;
  const middle = bar => bar.y + scale * bar.value / 2;
  const height = 24 + Math.max(...columns.map(column => total(column, bar => gap(bar) + scale * bar.value)));

  // Moves bars as little as clears them of each other and of the edges.
  function settle(column) {
    column.reduce((top, bar) => (bar.y = Math.max(bar.y, top + gap(bar))) + scale * bar.value, 0);
    column.reduceRight((bottom, bar) => (bar.y = Math.min(bar.y, bottom - scale * bar.value)) - gap(bar), height - 8);
  }

  const crossings = () => total(columns, column => {
    const links = column.flatMap(bar => bar.outs);
    return total(links, a => total(links, b => a.from.y < b.from.y && a.to.y > b.to.y ? Math.sqrt(a.value * b.value) : 0));
  });

  // Sweeps left and right, pulling each bar toward its neighbours, and keeps the tidiest arrangement.
  bars.forEach(bar => bar.y = 0);
  columns.forEach(settle);
  let best = { score: Infinity };
  for (let sweep = 0; sweep < 24; sweep++) {
    const [side, end] = sweep % 2 ? ["outs", "to"] : ["ins", "from"];
    for (const column of sweep % 2 ? columns.toReversed() : columns) {
      for (const bar of column.filter(bar => bar[side].length)) {
        bar.y = total(bar[side], link => link.value * meets(link, end)) / total(bar[side]) - scale * bar.value / 2;
      }
      settle(column.sort((a, b) => middle(a) - middle(b)));
    }
    if (sweep > 0 && crossings() <= best.score) best = { score: crossings(), ys: bars.map(bar => bar.y) };
  }
  bars.forEach((bar, i) => bar.y = best.ys[i]);

  // Where the middle of a link meets the bar at one of its ends.
  function meets(link, end) {
    const [links, far] = end === "from" ? [link.from.outs, "to"] : [link.to.ins, "from"];
    const order = links.toSorted((a, b) => middle(a[far]) - middle(b[far]));
    return link[end].y + scale * (total(order.slice(0, order.indexOf(link))) + link.value / 2);
  }

  const amount = value => value.toLocaleString("en-US", value < 100 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 0 });
  const margin = column => 10 + Math.max(...column.map(bar => textWidth(`${shorten(bar.name, 26)} ${amount(bar.value)}`)));
  const [left, right] = [margin(columns[0]), margin(columns[last])];
  const pitch = Math.max(78, (860 - left - right) / last);
  const x = bar => left + pitch * bar.depth;

  const bands = ribbons.map(({ start, end, value, links }) => {
    const half = Math.max(0.5, scale * value / 2);
    const points = links.flatMap(link => [[x(link.from) + 10, meets(link, "from")], [x(link.to), meets(link, "to")]]);
    const edge = (way, shift) => way.map(([px, py], i) => i ? `C${(way[i - 1][0] + px) / 2} ${way[i - 1][1] + shift} ${(way[i - 1][0] + px) / 2} ${py + shift} ${px} ${py + shift}` : `${px} ${py + shift}`).join("");
    const colour = (start.side === "Carrier" || end.colour === start.colour || (end.side !== "Sink" && start.side === "Source") ? start : end).colour;
    return shape("path", { d: `M${edge(points, -half)}L${edge(points.toReversed(), half)}Z`, fill: colour, class: "ribbon" }, tip(`${start.name} to ${end.name}: ${amount(value)} ${unit}`));
  });
  const named = bars.filter(bar => bar.name);
  const posts = named.map(bar => shape("g", {}, tip(`${bar.name}: ${amount(bar.value)} ${unit}`),
    shape("rect", { x: x(bar), y: bar.y, width: 10, height: Math.max(1, scale * bar.value), fill: bar.colour }),
    ...isInner(bar) ? [words(x(bar) + 5, bar.y - 18, "middle strong", shorten(bar.name, 20)), words(x(bar) + 5, bar.y - 5, "middle soft", amount(bar.value))]
      : [words(x(bar) + (bar.depth ? 16 : -6), middle(bar) + 4, bar.depth ? "" : "end", shorten(bar.name, 26), shape("tspan", { class: "soft", dx: 5 }, amount(bar.value)))]));
  const label = ribbons.map(({ start, end, value }) => `${start.name} to ${end.name}: ${amount(value)} ${unit}`).join("; ");
  figure.prepend(sheet(left + pitch * last + 10 + right, height, label, ...bands, ...posts));
};
