"use strict";

charts.survival = (figure, { hours, shares }) => {
  const plot = element("div");
  figure.append(plot);
  const trace = {
    type: "scatter", mode: "lines", line: { shape: "vh", color: "#1f6fb2" }, fill: "tozeroy", fillcolor: "#1f6fb222",
    x: [0, ...hours], y: [1, ...shares], hovertemplate: "%{y:.1%} survive %{x} hours<extra></extra>",
  };
  draw(plot, [trace], {
    height: 260, margin: { l: 50, r: 10, t: 10, b: 44 },
    xaxis: { title: { text: "Length of the outage, hours", standoff: 4, font: { size: 12 } }, range: [0, Math.max(1, 1.03 * hours.at(-1))], fixedrange: true },
    yaxis: { tickformat: ".0%", range: [0, 1.03], fixedrange: true },
  });
};

charts.hourMap = (figure, { rows, values, unit }) => {
  const plot = element("div");
  figure.append(plot);
  const trace = {
    type: "heatmap", y: rows, z: values, zmin: 0, zmax: Math.max(1, ...values.flat()), colorscale: "Cividis", xgap: 1, ygap: 1, hoverongaps: false,
    colorbar: { thickness: 12, outlinewidth: 0, title: { text: unit, side: "right" } }, hovertemplate: `%{y}, %{x}:00: %{z} ${unit}<extra></extra>`,
  };
  draw(plot, [trace], {
    height: 110 + 20 * rows.length, margin: { l: 50, r: 10, t: 10, b: 44 },
    xaxis: { title: { text: "Hour of the day", standoff: 4, font: { size: 12 } }, dtick: 3, fixedrange: true, showgrid: false, zeroline: false },
    yaxis: { autorange: "reversed", fixedrange: true, showgrid: false },
  });
};
