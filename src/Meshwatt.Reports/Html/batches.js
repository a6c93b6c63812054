"use strict";

const axisTitle = text => ({ text: plain(text), standoff: 6, font: { size: 12 } });

charts.curve = (figure, { axis, unit, spots, bands }) => {
  const plot = element("div");
  figure.append(plot);
  const trace = {
    type: "scatter", mode: "lines+markers", x: spots.map(spot => spot.x), y: spots.map(spot => spot.y), hoverinfo: "text",
    line: { color: "#1f6fb2", width: 1, dash: "dot" },
    marker: {
      size: 8, symbol: spots.map(spot => spot.fails ? "x" : "circle"), color: spots.map(spot => spot.fails ? "#b3261e" : "#1f6fb2"),
    },
    hovertext: spots.map(spot => plain(`${spot.name}: ${Math.round(spot.y).toLocaleString("en-US")} ${unit}`)),
  };
  const shapes = bands.map(band => ({
    type: "rect", layer: "below", x0: band.from, x1: band.to, yref: "paper", y0: 0, y1: 1,
    fillcolor: "#d9822b22", line: { color: "#d9822b", width: 1 },
  }));

  // Each name has a line of its own above the plot, and runs towards the middle.
  const middle = (spots[0].x + spots.at(-1).x) / 2;
  const annotations = bands.map((band, i) => ({
    text: plain(band.name), showarrow: false, yref: "paper", y: 1, yanchor: "bottom", yshift: 16 * i,
    ...band.from < middle ? { x: band.from, xanchor: "left" } : { x: band.to, xanchor: "right" },
  }));
  draw(plot, [trace], {
    height: 300 + 16 * bands.length, margin: { l: 10, r: 10, t: 10 + 16 * bands.length, b: 44 }, shapes, annotations,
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
