"use strict";

// What the diagrams share: SVG elements, text, and the symbols of equipment.

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children);
  return node;
}

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `600 12px ${getComputedStyle(document.body).fontFamily}`;
const textWidth = text => ruler.measureText(text).width;
const shorten = (text, most) => [...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text;
const words = (x, y, className, ...children) => shape("text", { x, y, class: className }, ...children);
const tip = text => shape("title", {}, text);

// An arrowhead around (x, y) that points along (dx, dy).
const arrow = (x, y, dx, dy, fill) => shape("path", { d: "M5 0L-4 5L-4 -5Z", fill, transform: `translate(${x} ${y}) rotate(${Math.atan2(dy, dx) * 180 / Math.PI})` });

const glyphs = {
  Sun: "M-2 0a2 2 0 1 0 4 0a2 2 0 1 0 -4 0M0 -5.5v1.5M0 4v1.5M-5.5 0h1.5M4 0h1.5M-3.9 -3.9l1 1M2.9 2.9l1 1M-3.9 3.9l1 -1M2.9 -2.9l1 -1",
  Wind: "M0 0V-5.5M0 0L4.8 2.8M0 0L-4.8 2.8",
  Store: "M-4.5 -1.5h9M-2.5 1.5h5M0 -5v3.5M0 1.5V5",
  Power: "M-4.5 0Q-2.2 -5.5 0 0T4.5 0",
  Heat: "M0 -5C1 -2 3.5 -1 3.5 1.7A3.5 3.2 0 0 1 -3.5 1.7C-3.5 -1 -1 -1.5 0 -5Z",
  Cool: "M0 -5V5M-4.3 -2.5L4.3 2.5M-4.3 2.5L4.3 -2.5",
  Grid: "M-7.5 -7.5h15v15h-15ZM-7.5 -7.5l15 15M7.5 -7.5l-15 15M0 -7.5L7.5 0L0 7.5L-7.5 0Z",
  Load: "M-4.5 -4h9L0 4.5Z",
  Unknown: "M-3 -3h6v6h-6Z",
};

// Equipment is a coloured disc, with a heavy ring if it is new.
function symbol({ role, colour, isNew }, x, y, scale = 1) {
  const disc = role === "Grid" || role === "Load" ? [] : [shape("circle", { r: 7.5, fill: colour, stroke: isNew ? "#17232e" : "none", "stroke-width": 1.6 })];
  const glyph = shape("path", { d: glyphs[role], fill: role === "Load" ? "#566573" : "none", stroke: role === "Load" ? "none" : "#17232e", "stroke-width": 1.1, "stroke-linecap": "round" });
  return shape("g", { transform: `translate(${x} ${y}) scale(${scale})` }, ...disc, glyph);
}

const novelty = ({ isNew, added }) => isNew ? `${added ?? ""} new`.trim() : "";

// A drawing shrinks with the page while it stays legible, and then scrolls.
function sheet(width, height, label, ...children) {
  const drawing = shape("svg", { viewBox: `0 0 ${width} ${height}`, class: "drawing", role: "img", "aria-label": label }, ...children);
  drawing.style.cssText = `--width: ${width}px; --height: ${height}px`;
  return element("div", { className: "scroll" }, drawing);
}
