// What all live views share. It runs once for each view, so listeners are added only once.
// The kernel's side of `send` is channel.py.
const CELL = ".jp-Cell, .cell";

const once = (name, setUp) => {
  window.epimagicScripts ??= new Set();
  if (!window.epimagicScripts.has(name)) setUp();
  window.epimagicScripts.add(name);
};
const send = (inside, action) => {
  const box = inside.closest(".epimagic-listens").querySelector(".epimagic-channel textarea");
  const time = (window.epimagicTime = Math.max(Date.now(), (window.epimagicTime ?? 0) + 1));
  // A paste may be large, so it is sent again only while the kernel may not have had it.
  const kept = (box.sent ?? []).filter((old) => old.kind !== "paste" || time - old.time < 1000);
  box.sent = [...kept.slice(-99), { ...action, time }];
  box.value = JSON.stringify(box.sent);
  box.dispatchEvent(new Event("input", { bubbles: true }));
};
// Notebooks listen on the document, so a listener on the window comes before their shortcuts.
const listen = (type, handle) => window.addEventListener(type, handle, true);
const keep = (event) => {
  event.preventDefault();
  event.stopPropagation();
};
// Browsers allow a copy soon after a click. `forms` has the content by its MIME type.
const toClipboard = (forms) => {
  let isCopied = false;
  const fill = (event) => {
    Object.entries(forms).forEach(([type, content]) => event.clipboardData.setData(type, content));
    keep(event);
    isCopied = true;
  };
  listen("copy", fill);
  document.execCommand("copy");
  window.removeEventListener("copy", fill, true);
  return isCopied;
};
const isUndo = (event) => (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "z";

// The handle of an ipywidgets slider has no name for screen readers.
const nameHandle = (handle) => {
  const label = handle.closest(".epimagic-exact").querySelector("label");
  handle.setAttribute("aria-label", label.textContent);
};
document.querySelectorAll(".epimagic-live .noUi-handle").forEach(nameHandle);
once("sliders", () =>
  listen("animationstart", (event) => {
    if (event.animationName === "epimagic-slider") nameHandle(event.target);
  }),
);

// A notebook takes the keys pressed in a list for its own shortcuts, and would add or cut a cell.
once("lists", () =>
  listen("keydown", (event) => {
    const isShortcut = event.ctrlKey || event.metaKey || (event.shiftKey && event.key === "Enter");
    if (event.target.matches?.(".epimagic-live select") && !isShortcut) event.stopPropagation();
  }),
);

// A text box of ipywidgets keeps every key to itself, so saving and running are sent on to its cell.
once("shortcuts", () =>
  listen("keydown", (event) => {
    const isSave = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "s";
    const isRun = event.shiftKey && event.key === "Enter";
    const cell = event.target.closest?.(".epimagic-live .widget-text")?.closest(CELL);
    if (!cell || !(isSave || isRun)) return;
    keep(event);
    const box = event.target;
    cell.focus(); // A box that reports only when it is left does so now.
    const { key, code, keyCode, ctrlKey, metaKey, shiftKey } = event;
    const same = { key, code, keyCode, ctrlKey, metaKey, shiftKey, bubbles: true, cancelable: true };
    // The kernel needs a moment to bring the saved copy up to date.
    setTimeout(() => cell.dispatchEvent(new KeyboardEvent("keydown", same)), isSave ? 300 : 50);
    if (isSave) box.focus();
  }),
);

// A report is written anew at each change, so its open folds are noted, and opened again.
const keepFoldsOpen = (view) => {
  view.openFolds = new Set();
  const reopen = () => {
    for (const summary of view.querySelectorAll("details > summary")) {
      const fold = summary.parentElement;
      if (!fold.isSeen && view.openFolds.has(summary.textContent)) fold.open = true;
      fold.isSeen = true;
    }
  };
  reopen();
  new MutationObserver(reopen).observe(view, { childList: true, subtree: true });
};
once("folds", () =>
  listen("click", (event) => {
    const summary = event.target.closest?.(".epimagic-live details > summary");
    if (!summary) return;
    const view = summary.closest(".epimagic-live");
    if (!view.openFolds) keepFoldsOpen(view);
    view.openFolds[summary.parentElement.open ? "delete" : "add"](summary.textContent);
  }),
);

// After a reload the kernel can no longer reach the saved copy, and the view must say so.
const noteAnyReload = (mark) => {
  const pages = JSON.parse(localStorage.getItem("epimagic-pages") ?? "[]");
  const first = pages.find(([view]) => view === mark.dataset.view);
  if (!first) {
    const latest = [...pages.slice(-199), [mark.dataset.view, performance.timeOrigin]];
    localStorage.setItem("epimagic-pages", JSON.stringify(latest));
  } else if (first[1] !== performance.timeOrigin) {
    const show = () => mark.closest(".epimagic-live")?.classList.add("epimagic-reloaded");
    show() ?? setTimeout(show, 500); // The mark may load before it is on the page.
  }
};
try {
  noteAnyReload(this);
} catch {
  // A sandboxed page has no storage.
}
