"use strict";

// Each <figure data-chart="KIND"> holds its data as JSON, and is drawn by charts[KIND].
const charts = {};

// Children are nodes or strings, never markup, so users' names stay text.
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

// Plotly reads a little HTML in its labels.
const plain = text => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const clock = minutes => [Math.floor(minutes / 60), minutes % 60].map(part => String(part).padStart(2, "0")).join(":");

// The values of a PackedSeries, decoded when they are first needed.
function unpack(series) {
  if (!series.values) {
    const bytes = atob(series.steps);
    series.values = new Float64Array(bytes.length / 2).map((_, step) => series.scale * ((bytes.charCodeAt(2 * step) | bytes.charCodeAt(2 * step + 1) << 8) << 16 >> 16));
  }
  return series.values;
}

// Hatches and dashes tell a chart's series apart without colour.
const hatches = [["", ""], ["/", "M-1 5L5 -1M3 9L9 3"], [".", "M4 4h0.1"], ["\\", "M-1 3L5 9M3 -1L9 5"], ["-", "M0 4H8"], ["x", "M0 0L8 8M8 0L0 8"], ["|", "M4 0V8"], ["+", "M0 4H8M4 0V8"]];
const dashes = [["solid", "none"], ["7px,3px", "7 3"], ["2px,2px", "2 2"], ["9px,2px,2px,2px", "9 2 2 2"], ["4px,6px", "4 6"], ["14px,4px", "14 4"]];
const hatch = (i, colour) => ({ shape: hatches[i % hatches.length][0], fillmode: "overlay", bgcolor: colour, fgcolor: "#fff", fgopacity: 0.55, size: 8, solidity: 0.12 });
const dash = i => dashes[i % dashes.length][0];

// A legend's entry for the i-th area of a chart, or for its i-th line.
function legendEntry(name, colour, i = 0, isLine = false) {
  const marks = isLine ? [shape("path", { d: "M0 8H24", stroke: colour, "stroke-width": 2.5, "stroke-dasharray": dashes[i % dashes.length][1] })]
    : [shape("rect", { width: 24, height: 16, fill: colour }), ...[0, 1, 2, 3, 4, 5].map(tile => shape("path", {
      d: hatches[i % hatches.length][1], stroke: "#fff", "stroke-width": i % hatches.length === 2 ? 2.5 : 1, "stroke-linecap": "round", opacity: 0.7, transform: `translate(${8 * (tile % 3)} ${8 * (tile % 2)})`,
    }))];
  return element("span", {}, shape("svg", { viewBox: "0 0 24 16", width: 21, height: 14, "aria-hidden": true }, ...marks), name, element("b"));
}

function draw(plot, traces, layout) {
  plot.style.height = `${layout.height}px`;
  const common = { width: plot.clientWidth, showlegend: false, font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#566573" } };
  return Plotly.react(plot, traces, { ...common, ...layout }, { displayModeBar: false, doubleClick: false, showTips: false });
}

// Plotly's own resizing waits for a timer, which would be too late for paper.
for (const event of ["resize", "refit"]) {
  addEventListener(event, () => {
    for (const plot of document.querySelectorAll(".js-plotly-plot")) {
      if (plot.clientWidth > 0 && plot.clientWidth !== plot.layout.width) Plotly.relayout(plot, { width: plot.clientWidth });
    }
  });
}

charts.bars = (figure, { unit, labels, parts }) => {
  const plot = element("div");
  figure.append(plot, element("div", { className: "legend" }, ...parts.map((part, i) => legendEntry(part.name, part.colour, i))));
  const rows = labels.map((_, row) => row);
  const traces = parts.map((part, i) => ({
    type: "bar", orientation: "h", x: part.values, y: rows, marker: { color: part.colour, pattern: hatch(i, part.colour) }, hoverinfo: "text",
    hovertext: part.values.map(value => plain(`${part.name}: ${value.toLocaleString("en-US")} ${unit}`)),
  }));
  draw(plot, traces, {
    barmode: "relative", bargap: 0.3, height: 50 + (labels.length > 8 ? 24 : 44) * labels.length, margin: { l: 10, r: 10, t: 6, b: 44 },
    xaxis: { title: { text: plain(unit), standoff: 4, font: { size: 12 } }, fixedrange: true },
    yaxis: { tickvals: rows, ticktext: labels.map(label => plain(label) + " "), autorange: "reversed", automargin: true, fixedrange: true, zeroline: false, showgrid: false },
  });
};

addEventListener("DOMContentLoaded", () => {
  for (const figure of document.querySelectorAll("figure[data-chart]")) {
    // One chart that fails must not take the others with it.
    try {
      charts[figure.dataset.chart](figure, JSON.parse(figure.querySelector("script").textContent));
    } catch (error) {
      figure.append(element("p", { className: "doubt" }, `This chart could not be drawn: ${error}`));
    }
  }
});
