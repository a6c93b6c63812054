"use strict";

// Equipment stands in a row, and each line drops from it to the bus of a carrier.
charts.plant = (figure, { buses, units }) => {
  const left = 12 + Math.max(...buses.map(bus => textWidth(shorten(bus.name, 20))));
  const level = bus => 128 + 40 * bus;
  let right = left;
  const columns = units.map(({ device, fuel, taps }) => {
    const name = shorten(device.name, 18);
    const note = [novelty(device), fuel && shorten(fuel, 12)].filter(Boolean).join(", ");
    const width = Math.max(60, ...[name, device.size, note].map(textWidth)) + 14;
    const x = (right += width) - width / 2;
    const lines = taps.flatMap(({ bus, gives, takes }, i) => {
      const [at, y, colour] = [x + 13 * (i - (taps.length - 1) / 2), level(bus), buses[bus].colour];
      return [
        shape("path", { d: `M${at} 92V${y - 4}`, stroke: "#fff", "stroke-width": 7 }), shape("path", { d: `M${at} 76V${y}`, stroke: colour, "stroke-width": 1.6 }),
        shape("circle", { cx: at, cy: y, r: 4.5, fill: colour }), ...gives ? [arrow(at, y - 11, 0, 1, colour)] : [], ...takes ? [arrow(at, 101, 0, -1, colour)] : [],
      ];
    });
    return shape("g", {}, tip(`${device.name} ${device.size}`), ...lines, shape("rect", { x: x - 13, y: 59, width: 26, height: 26, fill: "#fff" }), symbol(device, x, 72, device.role === "Grid" ? 1.8 : 2.3),
      words(x, 14, "middle strong", name), words(x, 30, "middle", device.size), words(x, 46, device.isNew ? "middle new" : "middle soft", note));
  });
  const loads = buses.map(bus => bus.peak ? `Load, up to ${bus.peak} kW` : "");
  const bars = buses.map(({ name, colour, peak }, i) => shape("g", {}, words(0, level(i) + 4, "strong", shorten(name, 20)),
    shape("path", { d: `M${left} ${level(i)}H${right + 8}`, stroke: colour, "stroke-width": 4 }),
    ...peak ? [arrow(right + 12, level(i), 1, 0, colour), words(right + 24, level(i) + 4, "", loads[i])] : []));
  const label = `One-line diagram of ${units.map(({ device }) => `${device.name} ${device.size}`.trim()).join(", ")}`;
  figure.prepend(sheet(right + 26 + Math.max(...loads.map(textWidth)), level(buses.length - 1) + 14, label, ...bars, ...columns));
};
