// A button acts once for a double click or a key that is held: after the first time, another thing may be in its place.
const actsOnce = target => target.closest?.("button:not([data-repeats], [data-item])");

function swallow(event) {
  event.preventDefault();
  event.stopImmediatePropagation();
}

let hasActed = false;
addEventListener("click", event => {
  if (event.detail > 1 && hasActed) swallow(event);
  else hasActed = Boolean(actsOnce(event.target));
}, { capture: true });

addEventListener("keydown", event => {
  const removes = event.key === "Delete" && event.target.matches("[data-item]");
  if (event.repeat && (removes || (event.key === "Enter" && actsOnce(event.target)))) swallow(event);
}, { capture: true });
