// Draws a Plot. Its buttons do by keyboard what dragging does by mouse.
const editor = window.caseEditor ??= {};
const day = 86_400_000;
const strokes = [["#0f6b62", "solid"], ["#b45309", "dash"], ["#1a66c2", "dot"], ["#17232e", "dashdot"]];

// Plotly reads a little HTML in its labels.
const plain = text => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function zoomButtons(area, { x, y }, write) {
  const [first, last] = [x[0], x.at(-1)];
  const peak = x[y.reduce((best, value, i) => value !== null && !(y[best] !== null && y[best] >= value) ? i : best, 0)];
  const midnight = Math.floor(peak / day) * day;
  const show = (from, to) => Plotly.relayout(area, { "xaxis.range": [write(from), write(to)] });
  function shift(by) {
    const [from, to] = area.layout.xaxis.range.map(time => Date.parse(`${time.replace(" ", "T")}${time.length > 10 ? "" : "T00:00"}Z`));
    show(from + by * (to - from), to + by * (to - from));
  }

  return Object.entries({
    "All": () => show(first, last),
    "Peak week": () => show(midnight - 3 * day, midnight + 4 * day),
    "Peak day": () => show(midnight, midnight + day),
    "Earlier": () => shift(-1),
    "Later": () => shift(1),
  }).map(([label, onclick]) => element("button", { className: "quiet", onclick }, label));
}

editor.plot = (figure, { caption, unit, times, traces }) => {
  if (!figure?.isConnected) return;
  if (figure.area) Plotly.purge(figure.area);
  const area = figure.area = element("div", { role: "img", ariaLabel: `${caption}, ${unit}` });
  const write = x => times ? new Date(x).toISOString().slice(0, 19) : x;
  const span = traces[0].x.at(-1) - traces[0].x[0];
  figure.replaceChildren(element("figcaption", {}, element("b", {}, `${caption} (${unit})`), ...times && span > 8 * day ? zoomButtons(area, traces[0], write) : []), area);
  const short = times?.startsWith("%a") ? "%a" : "%d %b";

  // Dashes cannot tell dense lines apart, so each of those has a named row of its own.
  const isDense = traces[0].x.length > 1000;
  const rows = isDense ? traces.length : 1;
  const height = 140 + 100 * rows;
  const axes = Array.from({ length: rows }, (_, i) => [`yaxis${i ? i + 1 : ""}`, {
    automargin: true, fixedrange: true, rangemode: "tozero", domain: [1 - (i + 1) / rows + (i < rows - 1 ? 0.04 : 0), 1 - i / rows], title: { text: rows > 1 ? plain(traces[i].name) : "", font: { size: 12 } },
  }]);
  area.style.height = `${height}px`;

  // The last value lasts as long as the one before it.
  Plotly.newPlot(area, traces.map(({ name, x, y }, i) => ({
    name: plain(name), x: [...x, 2 * x.at(-1) - (x.at(-2) ?? x[0] - day / 24)].map(write), y: [...y, y.at(-1)], mode: "lines", yaxis: rows > 1 && i ? `y${i + 1}` : "y",
    hovertemplate: "%{y:,.5~r}" + (traces.length > 1 ? "" : "<extra></extra>"), line: { shape: "hv", width: isDense ? 1 : 2, color: strokes[i % 4][0], dash: isDense ? "solid" : strokes[i % 4][1] },
  })), {
    height, margin: { l: 10, r: 10, t: 8, b: 10 }, hovermode: "x unified", showlegend: traces.length > rows, legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    font: { family: getComputedStyle(figure).fontFamily, size: 12, color: "#566573" },
    xaxis: { automargin: true, ticks: "outside", anchor: rows > 1 ? `y${rows}` : "y", ...times && { type: "date", hoverformat: times, tickformatstops: [{ dtickrange: [null, day - 1], value: `%H:%M<br>${short}` }, { dtickrange: [day, null], value: times.includes("%Y") ? `${short}<br>%Y` : short }] } },
    ...Object.fromEntries(axes),
  }, { displayModeBar: false, responsive: true, showTips: false });
};
