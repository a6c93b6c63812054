"use strict";

charts.cashFlows = (figure, { unit, savings, totals, colours }) => {
  const plot = element("div");
  const legend = [legendEntry("Saving in the year", colours.gain), legendEntry("Extra cost in the year", colours.loss), legendEntry("Running total", colours.total, 0, true)];
  figure.append(plot, element("div", { className: "legend" }, ...legend));
  const x = savings.map((_, year) => year);
  const hover = (name, values) => ({ hoverinfo: "text", hovertext: values.map((value, year) => plain(`Year ${year}, ${name}: ${value.toLocaleString("en-US")} ${unit}`)) });
  draw(plot, [
    { type: "bar", x, y: savings, marker: { color: savings.map(saving => saving < 0 ? colours.loss : colours.gain) }, ...hover("saving", savings) },
    { type: "scatter", mode: "lines", x, y: totals, line: { color: colours.total, width: 2 }, ...hover("running total", totals) },
  ], {
    height: 300, margin: { l: 10, r: 10, t: 6, b: 44 },
    xaxis: { title: { text: "Year", standoff: 4, font: { size: 12 } }, dtick: Math.ceil(x.length / 30), fixedrange: true },
    yaxis: { title: { text: plain(unit), font: { size: 12 } }, automargin: true, fixedrange: true },
  });
};
