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

function legendEntry(name, colour, className = "") {
  const swatch = element("i", { className });
  swatch.style.background = colour;
  return element("span", {}, swatch, name, element("b"));
}

function draw(plot, traces, layout) {
  plot.style.height = `${layout.height}px`;
  const common = { showlegend: false, font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#566573" } };
  return Plotly.react(plot, traces, { ...common, ...layout }, { displayModeBar: false, responsive: true, doubleClick: false, showTips: false });
}

charts.bars = (figure, { unit, labels, parts }) => {
  const plot = element("div");
  figure.append(plot, element("div", { className: "legend" }, ...parts.map(part => legendEntry(part.name, part.colour))));
  const rows = labels.map((_, row) => row);
  const traces = parts.map(part => ({
    type: "bar", orientation: "h", x: part.values, y: rows, marker: { color: part.colour }, hoverinfo: "text",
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
    charts[figure.dataset.chart](figure, JSON.parse(figure.querySelector("script").textContent));
  }
});
