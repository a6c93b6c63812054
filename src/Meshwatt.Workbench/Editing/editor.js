// Focus, shortcuts and the copy of unsaved work that outlives a reload.
const editor = window.caseEditor ??= {};

function reveal(target, block = "center") {
  target?.focus({ preventScroll: true });
  target?.scrollIntoView({ block });
}

editor.focus = selector => reveal(document.querySelector(selector), "start");

editor.enter = input => input?.focus();

// Goes to the control of a path, or of the nearest path above it that is on the page.
editor.show = path => {
  const home = [...document.querySelectorAll(".editor [data-home]")].find(node => node.dataset.home === path);
  const place = [...document.querySelectorAll(".editor [data-path]")].filter(node => `${path}.`.startsWith(`${node.dataset.path}.`))
    .sort((a, b) => b.dataset.path.length - a.dataset.path.length)[0];
  reveal(home ?? place?.querySelector("input, select:not(.way)") ?? place?.querySelector("select, button"));
};

editor.showLine = line => {
  const area = document.querySelector(".editor .source textarea");
  const lines = area.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  area.focus({ preventScroll: true });
  area.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  scrollBy(0, area.getBoundingClientRect().top + line * parseFloat(getComputedStyle(area).lineHeight) - innerHeight / 2);
};

const read = key => JSON.parse(sessionStorage.getItem(key));

function store(key, value) {
  sessionStorage.removeItem(key);
  try {
    if (value) sessionStorage.setItem(key, JSON.stringify(value));
  } catch {
    // It is too large for the browser's store. The question before leaving still guards it.
  }
}

// The server hears of a control's text only when the control is left. Until it sends back the draft, the text is kept here.
const typingKey = key => `typing ${key}`;
let typedIn = null;

addEventListener("input", ({ target }) => {
  if (!target.dataset.typing || target.closest("[data-apart]")) return;
  const { key, version } = target.closest(".editor").dataset;
  typedIn = target;
  store(typingKey(key), { version, texts: { ...read(typingKey(key))?.texts, [target.dataset.typing]: target.value } });
});

for (const type of ["change", "focusout"]) addEventListener(type, ({ target }) => typedIn = target === typedIn ? null : typedIn);

addEventListener("beforeunload", event => typedIn?.isConnected && event.preventDefault());

editor.mayLeave = isUnsaved => !(isUnsaved || typedIn?.isConnected) || confirm("Leave this case, and lose the changes that are not saved?");

editor.kept = read;

editor.typing = key => read(typingKey(key));

editor.keep = (key, work) => {
  store(key, work);
  const version = typedIn?.closest(".editor")?.dataset.version;
  store(typingKey(key), version && { version, texts: { [typedIn.dataset.typing]: typedIn.value } });
};

editor.forget = key => {
  typedIn = null;
  editor.keep(key, null);
};

const commit = control => control.dispatchEvent(new Event("change", { bubbles: true }));

let pause;
addEventListener("input", ({ target }) => {
  if (target.matches(".editor .source textarea")) {
    clearTimeout(pause);
    pause = setTimeout(() => commit(target), 700);
  }
});

addEventListener("keydown", event => {
  const save = document.querySelector(".editor [data-save]");
  if (save && (event.ctrlKey || event.metaKey) && event.key === "s") {
    event.preventDefault();

    // Leaving a field hands over what was typed in it.
    event.target.blur();
    event.target.focus({ preventScroll: true });
    save.click();
  }
});
