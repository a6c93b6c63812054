"use strict";

// The x axis counts modelled steps, so that sampled days and clock changes leave no gaps. All panels show the same whole days.
charts.dispatch = (figure, { sampled, days, minutes, places }) => {
  const mostDaysInDetail = 62;
  const view = { from: 0, to: days.length };
  const dayOf = step => Math.max(0, days.findLastIndex(day => day.first <= step));
  const end = day => day.first + day.count;
  const timeOf = step => clock(minutes[step]);
  const averaged = () => view.to - view.from > mostDaysInDetail;

  // The spans of whole days, [from, to), around a day.
  const spans = {
    All: () => [0, days.length],
    Month: day => [days.findLastIndex((other, i) => i < day && other.month !== days[day].month) + 1,
      [...days, {}].findIndex((other, i) => i > day && other.month !== days[day].month)],
    Week: day => [Math.min(day, days.length - 7), Math.min(day + 7, days.length)],
    Day: day => [day, day + 1],
  };
  if (sampled || days.length <= 7) delete spans.Week;
  if (days.every(day => day.month === days[0].month)) delete spans.Month;
  const shows = name => String(spans[name](view.from)) === String([view.from, view.to]);

  function show(from, to) {
    Object.assign(view, { from, to });
    if (dayOf(cursor) < from || dayOf(cursor) >= to) cursor = days[from].first;
    update();
  }

  function move(direction) {
    const length = view.to - view.from;
    const from = Math.max(0, Math.min(view.from + direction * length, days.length - length));
    show(...(spans.Month && shows("Month") ? spans.Month(direction < 0 ? view.from - 1 : view.to) : [from, from + length]));
  }

  const chooser = element("select", { ariaLabel: "Place", hidden: places.length < 2, onchange: () => choose(places[chooser.selectedIndex]) },
    ...places.map(place => element("option", {}, place.name)));
  const zooms = Object.keys(spans).map(name => element("button", { onclick: () => zoom(name) }, name));
  const earlier = element("button", { ariaLabel: "Earlier", onclick: () => move(-1) }, "‹");
  const later = element("button", { ariaLabel: "Later", onclick: () => move(1) }, "›");
  const date = element("select", { ariaLabel: "Go to a day", onchange: () => zoom(Object.keys(spans).findLast(name => name !== "All" && shows(name)) ?? "Day", date.selectedIndex) },
    ...days.map(day => element("option", {}, day.title)));
  const period = element("output", { className: "reading" });
  const spoken = element("output", { className: "unseen" });
  const help = element("p", { className: "hint" }, days.length > 1
    ? "Drag across a chart to zoom. With the charts in focus, ← and → read each value, + and − zoom, and Page Up and Page Down move."
    : "Point at a chart to read its values or, with the charts in focus, press ← and →.");
  const holder = element("div", { tabIndex: 0, role: "application", ariaLabel: `Dispatch charts. ${help.textContent}`, onkeydown: press, onblur: () => read(null) });
  const buttons = days.length > 1 ? [element("span", {}, ...zooms, earlier, later), date] : [];
  figure.prepend(element("div", { className: "controls", hidden: chooser.hidden && days.length < 2 }, chooser, ...buttons), period, holder, help, spoken);
  let panels = [];

  // The step that was last read, on which zooming closes in.
  let cursor = 0;

  function zoom(name, day = dayOf(cursor)) {
    cursor = day === dayOf(cursor) ? cursor : days[day].first;
    show(...spans[name](day));
  }

  function press(event) {
    const [names, length] = [Object.keys(spans), view.to - view.from];
    const size = name => spans[name](dayOf(cursor)).reduce((from, to) => to - from);
    const closer = () => zoom(names.find(name => size(name) < length) ?? "Day");
    const walk = by => {
      const ranges = bins();
      cursor = ranges[Math.max(0, Math.min(ranges.length - 1, ranges.findIndex(([, last]) => cursor < last) + (panels[0].when.textContent ? by : 0)))][0];
    };
    const action = {
      ArrowLeft: () => walk(-1), ArrowRight: () => walk(1), "+": closer, "=": closer, "-": () => zoom(names.findLast(name => size(name) > length) ?? "All"),
      PageUp: () => earlier.click(), PageDown: () => later.click(),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
    const pointNumber = bins().findIndex(([, last]) => cursor < last);
    panels.forEach(({ plot }) => Plotly.Fx.hover(plot, [{ curveNumber: plot.data.length - 1, pointNumber }]));
    read(bins()[pointNumber]);
    spoken.value = `${panels[0].when.textContent}. ${panels.map(({ panel, legend }) => `${panel.title}, ${panel.unit}: ${[...legend.children].map(entry => `${entry.childNodes[1].data} ${entry.lastChild.textContent}`).join(", ")}`).join(". ")}`;
  }

  // The ranges of steps, [first, end), that are drawn as one value each.
  function bins() {
    const shown = days.slice(view.from, view.to);
    return averaged() ? shown.map(day => [day.first, end(day)]) : shown.flatMap(day => Array.from({ length: day.count }, (_, i) => [day.first + i, day.first + i + 1]));
  }

  const mean = (values, [first, last], part = value => value) => values.subarray(first, last).reduce((sum, value) => sum + part(value), 0) / (last - first);

  function ticks() {
    const shown = days.slice(view.from, view.to);
    const months = shown.filter((day, i) => i === 0 || day.month !== shown[i - 1].month);
    const hours = bins().map(([step]) => step).filter(step => minutes[step] % 180 === 0);
    const all = shown.length === 1 ? hours.map(step => [step, timeOf(step)])
      : months.length > 3 ? months.map(day => [day.first, day.month])
      : shown.map(day => [day.first + day.count / 2, sampled ? day.title.replace(/ (day )?(of .*|\d{4} .*)/, "") : day.tick]);
    const widest = Math.max(...all.map(([, text]) => text.length));
    const every = Math.ceil(all.length * (5 * widest + 24) / (holder.clientWidth - 66));
    const kept = all.filter((_, i) => i % every === 0);
    return { tickvals: kept.map(([step]) => step), ticktext: kept.map(([, text]) => text) };
  }

  function drawPanel({ panel, plot }, ranges, axis) {
    const x = [...ranges.map(([first]) => first), ranges.at(-1)[1]];
    const stairs = (series, part) => [...ranges, ranges.at(-1)].map(range => mean(unpack(series), range, part));
    const areas = [["up", value => Math.max(value, 0)], ["down", value => Math.min(value, 0)]].flatMap(([stackgroup, part]) =>
      panel.areas.map((series, i) => ({ x, y: stairs(series, part), stackgroup, fillcolor: series.colour, fillpattern: hatch(i, series.colour), line: { width: 0, shape: "hv" } }))
        .filter(trace => trace.y.some(Boolean)));
    const lines = panel.lines.map((series, i) => ({ x, y: stairs(series), line: { color: series.colour, width: ranges.length > 300 ? 1 : 2, dash: dash(i), shape: "hv" } }));
    const shapes = sampled && !averaged() ? days.slice(view.from + 1, view.to).map(day => (
      { type: "line", x0: day.first, x1: day.first, yref: "paper", y0: 0, y1: 1, line: { color: "#fff", width: 1 } })) : [];

    // An unseen trace through the middle of each step takes the pointer.
    const pointer = { x: ranges.map(([first, last]) => (first + last) / 2), y: ranges.map(() => 0), line: { width: 0 }, hoverinfo: "none" };
    draw(plot, [...areas, ...lines, pointer].map(trace => ({ mode: "lines", hoverinfo: "skip", ...trace })), {
      height: panel.areas.length ? 220 : 150, margin: { l: 54, r: 12, t: 6, b: 26 }, shapes, hovermode: "x", hoverdistance: -1,
      dragmode: days.length > 1 && !matchMedia("(pointer: coarse)").matches && "zoom",
      xaxis: { ...axis, range: [x[0], x.at(-1)], ticks: "outside", ticklen: 4, tickangle: 0, zeroline: false, showgrid: false,
        showspikes: true, spikemode: "across", spikethickness: 1, spikedash: "solid", spikecolor: "#17232e" },
      yaxis: { fixedrange: true, rangemode: "tozero", tickformat: ",~f", ticksuffix: " " },
    });
  }

  // Puts the values under the pointer into every legend.
  function read(range) {
    for (const { panel, when, legend } of panels) {
      when.textContent = range ? `${days[dayOf(range[0])].title}, ${averaged() ? "mean" : timeOf(range[0])}` : "";
      [...panel.lines, ...panel.areas].forEach((series, i) => {
        const maximumFractionDigits = Math.max(0, Math.min(3, -Math.ceil(Math.log10(series.scale) - 1e-9)));
        legend.children[i].lastChild.textContent = range ? mean(unpack(series), range).toLocaleString("en-US", { maximumFractionDigits, signDisplay: "negative" }) : "";
      });
    }
  }

  function update() {
    const [first, last, length] = [days[view.from], days[view.to - 1], view.to - view.from];
    period.value = (places.length > 1 ? `${places[chooser.selectedIndex].name}: ` : "") + (length === 1 ? first.title
      : sampled ? `${length} sampled days, ${first.month === last.month ? first.month : `${first.month} to ${last.month}`}`
      : `${first.title} to ${last.title}`) + (averaged() ? ", as daily means" : "");
    date.selectedIndex = dayOf(cursor);
    zooms.forEach(button => button.ariaPressed = shows(button.textContent));
    earlier.disabled = view.from === 0;
    later.disabled = view.to === days.length;
    const [ranges, axis] = [bins(), ticks()];
    panels.forEach(panel => drawPanel(panel, ranges, axis));
  }

  function choose(place) {
    panels.forEach(({ plot }) => Plotly.purge(plot));
    panels = place.panels.map(panel => ({
      panel, plot: element("div"), when: element("span"),
      legend: element("div", { className: "legend" },
        ...panel.lines.map((series, i) => legendEntry(series.name, series.colour, i, true)), ...panel.areas.map((series, i) => legendEntry(series.name, series.colour, i))),
    }));
    holder.replaceChildren(...panels.map(({ panel, plot, when, legend }) =>
      element("div", { className: "panel" }, element("h4", {}, `${panel.title}, ${panel.unit}`, when), plot, legend)));
    update();
    for (const { plot } of panels) {
      plot.on("plotly_hover", ({ points }) => read(bins()[points[0].pointIndex]));
      plot.on("plotly_unhover", () => read(null));
      plot.on("plotly_doubleclick", () => show(...spans.All()));
      plot.on("plotly_relayout", ({ "xaxis.range[0]": left, "xaxis.range[1]": right }) => left < right && show(dayOf(left), dayOf(right - 1e-6) + 1));
    }
  }

  choose(places[0]);
  addEventListener("refit", update);
};
