"use strict";

const axisTitle = text => ({ text: plain(text), standoff: 6, font: { size: 12 } });

charts.curve = (figure, { axis, unit, spots }) => {
  const plot = element("div");
  figure.append(plot);
  const trace = {
    type: "scatter", mode: "lines+markers", line: { color: "#1f6fb2" }, x: spots.map(spot => spot.x), y: spots.map(spot => spot.y), hoverinfo: "text",
    hovertext: spots.map(spot => plain(`${spot.name}: ${Math.round(spot.y).toLocaleString("en-US")} ${unit}`)),
  };
  draw(plot, [trace], {
    height: 300, margin: { l: 10, r: 10, t: 10, b: 44 },
    xaxis: { title: axisTitle(axis), fixedrange: true }, yaxis: { title: axisTitle(unit), automargin: true, fixedrange: true },
  });
};

charts.tornado = (figure, { unit, swings }) => {
  const plot = element("div");
  figure.append(plot);
  const rows = swings.map((_, row) => row);
  const side = (end, sign, color) => ({
    type: "bar", orientation: "h", y: rows, x: swings.map(swing => sign * swing[end].x > 0 ? swing[end].x : null), marker: { color },
    text: swings.map(swing => plain(swing[end].name)), textposition: "auto", hovertemplate: "%{text}: %{x:+,.0f}<extra></extra>",
  });
  draw(plot, [side("low", -1, "#1f6fb2"), side("high", 1, "#d9822b")], {
    barmode: "overlay", height: 60 + 40 * swings.length, margin: { l: 10, r: 10, t: 6, b: 44 },
    xaxis: { title: axisTitle(`Change, ${unit}`), fixedrange: true },
    yaxis: { tickvals: rows, ticktext: swings.map(swing => plain(swing.key) + " "), autorange: "reversed", automargin: true, fixedrange: true, zeroline: false, showgrid: false },
  });
};

charts.designMap = (figure, { keys, designs }) => {
  const plot = element("div");
  figure.append(plot);
  const symbols = ["circle", "square", "diamond", "triangle-up", "cross", "star", "x", "pentagon"];
  const safe = values => values.map(value => typeof value === "string" ? plain(value) : value);
  const traces = designs.map((design, i) => ({
    type: "scatter", mode: "markers", name: plain(design.name), x: safe(design.x), y: safe(design.y), hoverinfo: "text",
    marker: { color: design.colour, size: 16, symbol: symbols[i % symbols.length] }, hovertext: design.costs.map(cost => plain(`${design.name}: ${cost}`)),
  }));
  draw(plot, traces, {
    height: 380, margin: { l: 10, r: 10, t: 10, b: 44 }, showlegend: true, legend: { orientation: "h", y: 1.02, yanchor: "bottom" },
    xaxis: { title: axisTitle(keys[0]), fixedrange: true }, yaxis: { title: axisTitle(keys[1]), automargin: true, fixedrange: true },
  });
};
