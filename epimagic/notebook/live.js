// What all live views share. It runs once for each view, so listeners are added only once.
// The kernel's side of `send` is channel.py.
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
