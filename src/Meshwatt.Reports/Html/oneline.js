"use strict";

// A bus or a branch is graded by the share of its limit that it uses. Width and a printed figure say the same as the colour.
const grades = [
  { upTo: 0.5, name: "under 50%", colour: "#6b7c8a", width: 1.5 },
  { upTo: 0.8, name: "50 to 80%", colour: "#1f6fb2", width: 2.75 },
  { upTo: 1, name: "80 to 100%", colour: "#c77400", width: 4 },
  { upTo: Infinity, name: "over the limit (!)", colour: "#b3261e", width: 5.5 },
];
const gradeOf = (share, tolerance) => grades.find(grade => share <= grade.upTo + (grade.upTo === 1 ? tolerance : 0));
const whole = value => Math.round(value).toLocaleString("en-US");

// How far a voltage has gone from nominal toward its limit.
function strain(voltage, [low, high]) {
  const centre = low < 1 && high > 1 ? 1 : (low + high) / 2;
  return voltage < centre ? (centre - voltage) / (centre - low) : (voltage - centre) / (high - centre);
}

function flowText(branch, flow) {
  if (branch.isOpen) return "open";
  const amount = flow === null ? "" : branch.limit ? `${whole(100 * Math.abs(flow) / branch.limit)}%` : `${whole(Math.abs(flow))} ${branch.kind === "Pipe" ? "kW" : "kVA"}`;
  return [branch.isNew && "new", branch.carries && shorten(branch.carries, 10), amount].filter(Boolean).join(" ");
}

// Draws what stays, and gives `show(step)` for what changes. Without a step it shows each one's worst.
function networkDrawing({ nodes, branches, band }, { asMap, isBrief }) {
  const entries = nodes.map(({ equipment, loads }) => [
    ...loads.slice(0, 1).map(load => ({ role: "Load", text: `${load.peak} kW${load.carrier === "Electricity" ? "" : ` ${shorten(load.carrier.toLowerCase(), 20)}`}`, note: "" })),
    ...equipment.map(device => ({ ...device, text: `${shorten(device.name, 18)} ${device.size}`, note: novelty(device) })),
  ]);
  const boxes = nodes.map((node, i) => ({
    head: textWidth(shorten(node.name, 24) + (node.extremes ? "  0.000 pu!" : "")),
    body: isBrief ? 18 * entries[i].length : 14 + Math.max(0, ...entries[i].map(({ text, note }) => 0.94 * textWidth(`${text} ${note}`))),
    lines: isBrief ? Math.min(1, entries[i].length) : entries[i].length,
  }));
  const tags = new Map(branches.map(branch => [branch, flowText(branch, branch.peak) ? 10 + 0.88 * textWidth(flowText(branch, branch.peak)) : 0]));
  const layout = asMap ? mapLayout(nodes, branches, boxes)
    : [false, true].map(turned => treeLayout(nodes, branches, boxes, tags, turned)).reduce((down, across) => down.width <= Math.max(820, across.width) ? down : across);
  placeTags(layout, tags);
  const trace = points => `M${points.join("L")}`;

  const lines = [...layout.routes].map(([branch, route]) => {
    const d = trace(route.path);
    const [wire, marks] = [shape("path", { d, "stroke-dasharray": branch.isOpen ? "5 4" : "none" }), shape("g", {})];
    const coils = branch.kind !== "Transformer" ? [] : ["#fff", "none"].flatMap(fill => [-4.5, 4.5].map(shift =>
      shape("circle", { cx: route.coil[0] + shift * route.heading[0], cy: route.coil[1] + shift * route.heading[1], r: 7, fill, stroke: "#17232e", "stroke-width": 1.3 })));
    const core = shape("path", { d, stroke: "#fff", "stroke-width": branch.kind === "Pipe" ? 2 : 0 });
    return { branch, route, wire, marks, group: shape("g", { fill: "none", "stroke-linejoin": "round" }, wire, core, ...coils) };
  });

  const buses = nodes.map((node, i) => {
    const { at: [x, y], bar } = layout.places[i];
    const body = bar ? shape("path", { d: trace(bar), "stroke-linecap": "round" }) : shape("circle", { cx: x, cy: y, r: 4, fill: "#fff" });
    const [reading, icon] = [shape("tspan", { dx: 6 }), x + layout.indent];
    const stem = layout.turned ? x : icon - 13;
    const equipment = entries[i].flatMap((entry, line) => isBrief ? [symbol(entry, icon + 18 * line, y + (asMap ? 19 : 15))] : [
      shape("path", { d: `M${stem} ${y}V${y + 15 + 17 * line}H${icon - 4}`, fill: "none", stroke: "#8d9aa5" }), symbol(entry, icon, y + 15 + 17 * line),
      words(icon + 12, y + 19 + 17 * line, entry.role === "Load" ? "soft" : "", entry.text, shape("tspan", { class: "new", dx: 4 }, entry.note))]);
    const [gx, gy] = layout.turned ? [x - 38, y] : [x, y - 38];
    const grid = node.grids.length === 0 ? [] : [shape("path", { d: `M${x} ${y}L${gx} ${gy}`, stroke: "#17232e", "stroke-width": 1.5 }),
      shape("rect", { x: gx - 10, y: gy - 10, width: 20, height: 20, fill: "#fff" }), symbol({ role: "Grid" }, gx, gy, 1.35),
      words(...layout.turned ? [gx, gy + 25, "middle"] : [gx + 16, gy + 4, ""], shorten(node.grids.join(", "), 20))];
    const about = [node.name, ...node.loads.map(load => `${load.carrier} load, up to ${load.peak} kW`), ...node.equipment.map(device => `${device.name} ${device.size} ${novelty(device)}`)];
    return { node, body, reading, group: shape("g", {}, tip(about.join("\n")), ...grid, ...equipment, body, words(x + 8, y - layout.lift, "strong", shorten(node.name, 24), reading)) };
  });

  const box = sheet(layout.width, layout.height, "One-line diagram", ...lines.map(line => line.group), ...buses.map(bus => bus.group), ...lines.map(line => line.marks));

  function showBranch({ branch, route: { spot: [x, y], heading: [dx, dy] }, wire, marks }, step) {
    const flow = step === null ? branch.peak : branch.flow && unpack(branch.flow)[step];
    const share = branch.limit && !branch.isOpen ? Math.abs(flow) / branch.limit : 0;
    const grade = gradeOf(share, 1e-3);
    wire.setAttribute("stroke", grade.colour);
    wire.setAttribute("stroke-width", branch.kind === "Bus" ? 3.5 : grade.width + (branch.kind === "Pipe" ? 3 : 0));
    const text = flowText(branch, flow) + (grade === grades.at(-1) ? "!" : "");
    const half = 5 + 0.44 * textWidth(text);
    const [way, clear] = [Math.sign(flow), 4 + Math.min(half / Math.abs(dx), 7.5 / Math.abs(dy))];
    marks.replaceChildren(...!text ? [] : [
      tip(branch.title + (branch.limit ? `, rated ${whole(branch.limit)} ${branch.kind === "Pipe" ? "kW" : "kVA"}` : "")),
      ...step !== null && Math.abs(flow) > 0.05 ? [arrow(x + way * dx * clear, y + way * dy * clear, way * dx, way * dy, grade.colour)] : [],
      shape("rect", { x: x - half, y: y - 7.5, width: 2 * half, height: 15, rx: 7.5, fill: "#fff", stroke: grade.colour }), words(x, y + 3.7, "middle tag", text)]);
    return { name: branch.title, share };
  }

  function showBus({ node, body, reading }, step) {
    const voltage = step === null ? node.extremes?.reduce((a, b) => strain(a, band) > strain(b, band) ? a : b) : node.voltage && unpack(node.voltage)[step];
    const grade = gradeOf(voltage ? strain(voltage, band) : 0, 2e-4 / (band[1] - band[0]));
    body.setAttribute("stroke", grade.colour);
    body.setAttribute("stroke-width", 3 + 0.7 * grade.width);
    reading.textContent = voltage ? `${voltage.toFixed(3)} pu` + (grade === grades.at(-1) ? "!" : "") : voltage === 0 ? "dead" : "";
    return { name: node.name, voltages: step === null ? node.extremes ?? [] : voltage ? [voltage] : [] };
  }

  // Returns the extremes in words.
  function show(step) {
    const [busiest] = lines.map(line => showBranch(line, step)).filter(({ share }) => share > 0).sort((a, b) => b.share - a.share);
    const levels = buses.map(bus => showBus(bus, step)).flatMap(({ name, voltages }) => voltages.map(voltage => ({ name, voltage }))).sort((a, b) => a.voltage - b.voltage);
    const level = ({ name, voltage }) => `${voltage.toFixed(3)} pu at ${name}`;
    return [levels.length && `Voltages run from ${level(levels[0])} to ${level(levels.at(-1))}.`, busiest && `The highest loading is ${whole(100 * busiest.share)}%, on ${busiest.name}.`].filter(Boolean).join(" ");
  }

  return { box, show };
}

function networkKey(networks, band, withEquipment) {
  const [nodes, branches] = ["nodes", "branches"].map(part => networks.flatMap(network => network[part]));
  const entry = (text, ...parts) => element("span", {}, shape("svg", { viewBox: "-13 -9 26 18", width: 26, height: 18, "aria-hidden": true }, ...parts), text);
  const stroke = (colour, width, dashes = "none") => shape("path", { d: "M-12 0H12", stroke: colour, "stroke-width": width, "stroke-dasharray": dashes });
  const limits = [branches.some(branch => branch.limit && branch.peak !== null) && "a branch's rating", nodes.some(node => node.extremes) && `the way from nominal voltage to a limit (${band.join(" or ")} pu)`].filter(Boolean);
  const devices = new Map(nodes.flatMap(node => node.equipment).map(device => [device.name, { ...device, isNew: false }]));
  const kinds = [
    branches.some(branch => branch.kind === "Pipe") && entry("pipe", stroke(grades[0].colour, 4.5), stroke("#fff", 2)),
    branches.some(branch => branch.kind === "Bus") && entry("one shared bus: the case has no cables", stroke(grades[0].colour, 3.5)),
    branches.some(branch => branch.isOpen) && entry("normally open", stroke(grades[0].colour, 1.5, "5 4")),
    branches.some(branch => branch.kind === "Transformer") && entry("transformer", ...[-4.5, 4.5].map(cx => shape("circle", { cx, r: 7, fill: "none", stroke: "#17232e" }))),
    entry(withEquipment ? "load" : "load, with its peak", symbol({ role: "Load" }, 0, 0)),
    ...withEquipment ? [...devices.values()].map(device => entry(device.name, symbol(device, 0, 0))) : [],
    nodes.some(node => node.equipment.some(device => device.isNew)) && entry("ringed: new", shape("circle", { r: 7.5, fill: "none", stroke: "#17232e", "stroke-width": 1.6 })),
  ];
  return element("div", { className: "key" },
    ...limits.length ? [element("div", { className: "legend" }, `Share used of ${limits.join(", or of ")}:`, ...grades.map(grade => entry(grade.name, stroke(grade.colour, grade.width))))] : [],
    element("div", { className: "legend" }, ...kinds.filter(Boolean)));
}

charts.oneLine = (figure, network) => {
  const { nodes, branches, band, days } = network;
  const steps = days.flatMap((day, place) => day.minutes.map((minute, within) => ({ place, within, minute })));

  // The step in which any of the things scores highest.
  function worst(things, score) {
    let best = { value: -Infinity };
    things.forEach(thing => unpack(thing.flow ?? thing.voltage).forEach((reading, step) => {
      if (reading !== 0 && score(reading, thing) > best.value) best = { step, value: score(reading, thing) };
    }));
    return best.step;
  }

  const [flowing, live] = [branches.filter(branch => branch.flow), nodes.filter(node => node.voltage)];
  const rated = flowing.filter(branch => branch.limit);
  const moments = Object.entries({
    [rated.length ? "Highest loading" : "Highest flow"]: worst(rated.length ? rated : flowing, (flow, branch) => Math.abs(flow) / (branch.limit ?? 1)),
    "Lowest voltage": worst(live, voltage => -voltage),
    "Highest voltage": worst(live, voltage => voltage),
    "Worst of each": null,
  }).filter(([, step]) => step !== undefined);
  let [[moment, step], asMap, drawing] = [moments[0], Boolean(nodes[0].place)];

  const jumps = moments.map(([name, at]) => element("button", { onclick: () => show(at, name) }, name));
  const pick = () => show(steps.findLastIndex(({ place, within }) => place === date.selectedIndex && within <= hour.valueAsNumber));
  const date = element("select", { ariaLabel: "Day", hidden: days.length < 2, onchange: pick }, ...days.map(day => element("option", {}, day.title)));
  const hour = element("input", { type: "range", min: 0, value: 0, ariaLabel: "Time of day", oninput: pick });
  const views = asMap ? ["Map", "Schematic"].map(name => element("button", { onclick: () => redraw(name === "Map") }, name)) : [];
  const [summary, holder] = [element("output", { className: "reading" }), element("div")];
  const controls = [...views.length ? [element("span", {}, ...views)] : [], ...moments.length > 1 ? [element("span", {}, ...jumps), date, hour] : []];
  figure.prepend(...controls.length ? [element("div", { className: "controls" }, ...controls)] : [], summary, holder);

  function show(at, name) {
    [step, moment] = [at, name];
    const extremes = drawing.show(step);
    jumps.forEach(button => button.ariaPressed = button.textContent === moment);
    if (step !== null) {
      const { place, within, minute } = steps[step];
      date.selectedIndex = place;
      Object.assign(hour, { max: days[place].minutes.length - 1, value: within, ariaValueText: clock(minute) });
    }

    const when = step === null ? "Each at its worst" : `${days[steps[step].place].title}, ${clock(steps[step].minute)}${moment ? `, the time of the ${moment.toLowerCase()}` : ""}`;
    summary.replaceChildren(...extremes || step !== null ? [element("b", {}, `${when}. `), extremes] : []);
  }

  function redraw(map) {
    drawing = networkDrawing(network, { asMap: map, isBrief: map });
    holder.replaceChildren(drawing.box, networkKey([network], band, map));
    views.forEach((button, i) => button.ariaPressed = map === (i === 0));
    show(step, moment);
  }

  redraw(asMap);
};

// A screen shows one stage at a time, and paper all of them.
charts.stageNetworks = (figure, { stages, band }) => {
  const panels = stages.map(stage => {
    const drawing = networkDrawing({ ...stage, band }, { asMap: Boolean(stage.nodes[0].place), isBrief: true });
    return element("div", { className: "panel stage" }, element("p", { className: "reading" }, element("b", {}, `${stage.title}. `), drawing.show(null)), drawing.box);
  });
  const buttons = stages.map((stage, i) => element("button", { onclick: () => choose(i) }, stage.title));
  function choose(chosen) {
    buttons.forEach((button, i) => button.ariaPressed = i === chosen);
    panels.forEach((panel, i) => panel.classList.toggle("for-paper", i !== chosen));
  }

  figure.prepend(element("div", { className: "controls" }, element("span", {}, ...buttons)), ...panels, networkKey(stages, band, true));
  choose(0);
};
