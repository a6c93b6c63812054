"use strict";

charts.stageNetworks = (figure, { stages, colours }) => {
  const shape = (tag, attributes, ...children) => {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
    node.append(...children);
    return node;
  };
  const columns = Math.max(...stages[0].nodes.map(node => node.x));
  const rows = Math.max(...stages[0].nodes.map(node => node.y));
  const [across, down] = [Math.min(110, Math.max(44, 800 / Math.max(1, columns))), 44];
  const [width, height] = [100 + across * columns, 62 + down * rows];

  const map = stage => {
    const at = new Map(stage.nodes.map(node => [node.name, { x: 50 + across * node.x, y: 30 + down * node.y, column: node.x, row: node.y }]));
    const drawn = new Map();
    const branches = stage.branches.map(branch => {
      const [a, b] = [branch.from, branch.to].sort().map(name => at.get(name));
      const route = JSON.stringify([branch.from, branch.to].sort());
      drawn.set(route, (drawn.get(route) ?? -1) + 1);

      // Branches bend apart where they share a route, or would run through other nodes.
      const passes = (a.row === b.row && Math.abs(a.column - b.column) > 1) || (a.column === b.column && Math.abs(a.row - b.row) > 1);
      const bend = (16 * drawn.get(route) + (passes ? 36 : 0)) / Math.hypot(b.x - a.x, b.y - a.y);
      const middle = `${(a.x + b.x) / 2 - bend * Math.abs(b.y - a.y)} ${(a.y + b.y) / 2 + bend * Math.abs(b.x - a.x)}`;
      return shape("path", {
        d: `M${a.x} ${a.y} Q${middle} ${b.x} ${b.y}`, fill: "none", stroke: colours[branch.age], "stroke-width": 3,
        "stroke-linecap": branch.isPipe ? "round" : "butt", "stroke-dasharray": branch.isPipe ? "0.1 6" : branch.isOpen ? "8 5" : "none",
      }, shape("title", {}, branch.text));
    });
    const nodes = stage.nodes.map(node => {
      const { x, y } = at.get(node.name);
      const paint = { fill: node.isNew ? colours.new : node.isLive ? "#17232e" : "#fff", stroke: node.isLive ? "#fff" : colours.old, "stroke-width": 1.5 };
      const most = Math.floor(across / 6.5);
      return shape("g", {}, shape("title", {}, node.text ? `${node.name}: ${node.text}` : node.name),
        node.isGrid ? shape("rect", { x: x - 7, y: y - 7, width: 14, height: 14, ...paint }) : shape("circle", { cx: x, cy: y, r: 6, ...paint }),
        shape("text", { x, y: y - 11, "text-anchor": "middle", "font-size": 11, fill: "#566573" }, node.name.length > most ? `${node.name.slice(0, most - 1)}…` : node.name));
    });
    const panel = element("div", { className: "panel" }, element("b", {}, stage.title), shape("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": stage.title }, ...branches, ...nodes));
    Object.assign(panel.style, { width: `${width}px`, maxWidth: "100%" });
    return panel;
  };

  const maps = element("div", {}, ...stages.map(map));
  Object.assign(maps.style, { display: "flex", flexWrap: "wrap", gap: "0.5rem 1.5rem" });
  figure.append(
    element("div", { className: "legend" }, legendEntry("already there", colours.old, "line"), legendEntry("built earlier", colours.built, "line"), legendEntry("built in this stage", colours.new, "line"),
      element("span", {}, "square: the grid; hollow: loads not begun; dotted: a pipe; dashed: normally open")),
    maps);
};
