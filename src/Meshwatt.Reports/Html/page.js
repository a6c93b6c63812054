"use strict";

// Marks the chapter being read in the contents.
{
  const links = [...document.querySelectorAll("nav a")];
  const mark = () => {
    const current = links.findLast(link => document.querySelector(link.hash).getBoundingClientRect().top < innerHeight / 3) ?? links[0];
    links.forEach(link => link.ariaCurrent = link === current ? "true" : null);
  };
  addEventListener("scroll", mark, { passive: true });
  mark();
}

// What scrolls sideways must take the keyboard's focus, and says that there is more. Controls redraw diagrams, so they count too.
for (const event of ["load", "resize", "click"]) {
  addEventListener(event, () => document.querySelectorAll(".scroll").forEach(box => box.tabIndex = box.scrollWidth > box.clientWidth + 1 ? 0 : -1));
}

// For the foot of each printed page.
document.documentElement.style.setProperty("--title", `"${CSS.escape(document.title)}"`);

// Paper cannot scroll, so the page takes the paper's width before it is printed, and a table that is still too wide shrinks.
for (const [event, isPaper] of [["beforeprint", true], ["afterprint", false]]) {
  addEventListener(event, () => {
    document.body.classList.toggle("paper", isPaper);
    for (const table of document.querySelectorAll(".scroll > table")) {
      table.style.zoom = "";
      if (isPaper && table.offsetWidth > table.parentNode.clientWidth) table.style.zoom = 0.98 * table.parentNode.clientWidth / table.offsetWidth;
    }
    dispatchEvent(new Event("refit"));
  });
}
