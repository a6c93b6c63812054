"use strict";

charts.demand = (figure, { days, shown, stepHours, minutes, nodes }) => {
  const choice = (ariaLabel, names) => element("select", { ariaLabel, hidden: names.length < 2, onchange: update }, ...names.map(name => element("option", {}, name)));
  const place = choice("Node", nodes.map(node => node.name));
  const date = choice("Day", days.map(day => day.label));
  const holder = element("div");
  date.selectedIndex = shown;
  figure.append(element("div", { className: "controls" }, place, date), holder);

  const during = (series, { first, count }) => [...unpack(series).subarray(first, first + count)];

  // The x axis counts steps. A power holds through its step, and a temperature is that at its end.
  function panel(view, day) {
    const plot = element("div");
    const keys = [...view.lines.map((line, i) => legendEntry(line.name, line.colour, i, true)), ...view.band.slice(1).map(edge => legendEntry(edge.name, edge.colour))];
    holder.append(element("div", { className: "panel" }, element("h4", {}, view.title, element("span", {}, view.unit)), plot, element("div", { className: "legend" }, ...keys)));
    const edges = Array.from({ length: day.count + 1 }, (_, step) => step);
    const held = series => { const y = during(series, day); return { x: edges, y: [...y, y.at(-1)] }; };
    const band = view.band.map((edge, i) => ({ ...held(edge), mode: "lines", line: { shape: "hv", width: 0 }, fill: i ? "tonexty" : "none", fillcolor: edge.colour, hoverinfo: "skip" }));
    const lines = view.lines.map((line, i) => ({
      ...(band.length ? { x: edges.slice(1), y: during(line, day) } : held(line)), mode: band.length && day.count <= 25 ? "lines+markers" : "lines", marker: { size: 4 }, cliponaxis: false,
      line: { color: line.colour, width: 2, dash: dash(i), shape: band.length ? "linear" : "hv" }, hovertemplate: `${plain(line.name)}: %{y:,.1f} ${view.unit}<extra></extra>`,
    }));
    const ticks = edges.filter(step => step % Math.ceil(day.count / (holder.clientWidth < 500 ? 4 : 8)) === 0);
    const minuteAt = step => (step < day.count ? minutes[day.first + step] : minutes[day.first + step - 1] + Math.round(60 * stepHours));
    draw(plot, [...band, ...lines], {
      height: 180, margin: { l: 50, r: 24, t: 6, b: 28 },
      xaxis: { ticks: "outside", ticklen: 4, tickvals: ticks, ticktext: ticks.map(step => clock(minuteAt(step))), range: [0, day.count], fixedrange: true, zeroline: false },
      yaxis: { rangemode: band.length ? "normal" : "tozero", ticksuffix: " ", fixedrange: true },
    });
  }

  function update() {
    holder.querySelectorAll(".js-plotly-plot").forEach(plot => Plotly.purge(plot));
    holder.replaceChildren();
    const day = days[date.selectedIndex];
    nodes[place.selectedIndex]?.views.filter(view => view.band.length || view.lines.some(line => during(line, day).some(Boolean))).forEach(view => panel(view, day));
  }

  update();
};
