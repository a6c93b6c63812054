// Tells a Canvas what the mouse, a finger and the keys do. The case's text is changed on the server alone.
const editor = window.caseEditor ??= {};
const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const pathOf = item => JSON.parse(item.dataset.item);

// The nearest of the items in a direction, where going sideways counts double.
function nearest(from, items, [right, down]) {
  const cost = item => {
    const [x, y] = [item.offsetLeft - from.offsetLeft, item.offsetTop - from.offsetTop];
    const ahead = x * right + y * down;
    return ahead > 0 ? ahead + 2 * Math.abs(x * down + y * right) : Infinity;
  };
  return items.filter(item => cost(item) < Infinity).sort((a, b) => cost(a) - cost(b))[0];
}

function listen(canvas, tell) {
  const mode = () => canvas.dataset.mode;
  let wasDragged = false;

  canvas.addEventListener("click", ({ target, detail }) => {
    const item = target.closest("[data-item]");
    if (item && !(wasDragged && detail > 0)) tell("Pick", pathOf(item));
  });

  canvas.addEventListener("dblclick", ({ target, clientX, clientY }) => {
    const { left, top } = canvas.firstElementChild.getBoundingClientRect();
    if (!target.closest("[data-item]")) tell("Add", clientX - left, clientY - top);
  });

  canvas.addEventListener("pointerdown", down => {
    wasDragged = false;
    const dot = down.target.closest(".dot");
    if (!dot || down.button !== 0 || mode() === "view") return;
    const drag = new AbortController();
    const on = (type, handle) => dot.addEventListener(type, handle, { signal: drag.signal });
    const shift = event => [event.clientX - down.clientX, event.clientY - down.clientY];
    dot.setPointerCapture(down.pointerId);
    on("pointermove", event => {
      wasDragged ||= Math.hypot(...shift(event)) > 5;
      if (wasDragged && mode() === "move") dot.style.translate = shift(event).map(pixels => `${pixels}px`).join(" ");
    });
    on("pointercancel", () => {
      drag.abort();
      dot.style.translate = "";
    });
    on("pointerup", async event => {
      drag.abort();
      const other = document.elementFromPoint(event.clientX, event.clientY)?.closest(".dot");
      if (wasDragged && mode() === "move") {
        await tell("Move", pathOf(dot), ...shift(event));
        dot.style.translate = "";
      } else if (wasDragged && other && other !== dot) {
        await tell("Join", pathOf(dot), pathOf(other));
      }
    });
  });

  canvas.addEventListener("keydown", event => {
    const item = event.target.closest("[data-item]");
    if (!item) return;
    const items = [...canvas.querySelectorAll(mode() === "join" ? ".dot" : "[data-item]")];
    const [arrow, step] = [arrows[event.key], { PageDown: 1, PageUp: -1 }[event.key]];
    if (arrow && event.shiftKey) tell("Move", pathOf(item), 20 * arrow[0], 20 * arrow[1]);
    else if (arrow) nearest(item, items, arrow)?.focus();
    else if (step) items.at((items.indexOf(item) + step) % items.length).focus();
    else if (event.key === "Delete") tell("Erase", pathOf(item)).then(() => item.isConnected || canvas.querySelector("[data-item]")?.focus());
    else if (event.key === "Escape") tell("Cancel");
    else return;
    event.preventDefault();
  });
}

editor.draw = (canvas, server) => {
  if (!canvas?.isConnected) return;
  if (!canvas.isListening) listen(canvas, (...call) => server.invokeMethodAsync(...call));
  canvas.isListening = true;

  // What is selected from elsewhere is brought into the frame, without moving the page.
  const selected = canvas.querySelector("[aria-pressed=true]");
  if (selected && selected !== canvas.selected) {
    const [x, y] = [selected.offsetLeft - canvas.scrollLeft, selected.offsetTop - canvas.scrollTop];
    if (x < 0 || y < 0 || x > canvas.clientWidth || y > canvas.clientHeight) canvas.scrollBy(x - canvas.clientWidth / 2, y - canvas.clientHeight / 2);
  }

  canvas.selected = selected;
};

editor.enterDrawing = () => (document.querySelector(".canvas .dot[tabindex='0']") ?? document.querySelector(".canvas .dot"))?.focus();
