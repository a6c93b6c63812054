"use strict";

charts.bill = (figure, { unit, labels, parts }) => {
  const hollow = "#f3f6f8";
  const plot = element("div");
  figure.append(plot, element("div", { className: "legend" }, ...parts.map((part, i) => legendEntry(part.name, part.isHollow ? hollow : part.colour, part.isHollow ? 0 : i))));
  const places = labels.map((_, place) => place);
  const room = Math.max(0, 4 - places.length) / 2;
  const columns = (part, values, shift, width, opacity, when) => ({
    type: "bar", x: places.map(place => place + shift), y: values, width, hoverinfo: "text",
    marker: part.isHollow ? { color: hollow, line: { color: part.colour, width: 1 } } : { color: part.colour, opacity, pattern: hatch(parts.indexOf(part), part.colour) },
    hovertext: values.map((value, place) => plain(`${labels[place]}${when}, ${part.name}: ${value.toLocaleString("en-US")} ${unit}`)),
  });
  const traces = parts.flatMap(part => part.before
    ? [columns(part, part.before, -0.19, 0.36, 0.45, " before"), columns(part, part.after, 0.19, 0.36, 1, " after")]
    : [columns(part, part.after, 0, 0.6, 1, "")]);
  draw(plot, traces, {
    barmode: "relative", height: 300, margin: { l: 10, r: 10, t: 6, b: 10 },
    xaxis: { range: [-0.5 - room, places.length - 0.5 + room], tickvals: places, ticktext: labels.map(plain), automargin: true, fixedrange: true, zeroline: false },
    yaxis: { title: { text: plain(unit), standoff: 6, font: { size: 12 } }, automargin: true, fixedrange: true },
  });
};
