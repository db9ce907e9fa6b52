// The editor's keys and clipboard. If this script is blocked, the boxes still work as text boxes.
const COUNT = ".epimagic-count input";
const MOST_PASTED = 1000000; // As in limits.py. Past it, only the size is sent.
const countsBeside = (box) => [...box.closest(".epimagic-counts").querySelectorAll(COUNT)];

// IntText never tells the kernel that its box is empty, and cuts 11.5 to 11. So counts are Text
// widgets, which report everything, and are made number boxes here, for their arrows.
const asNumber = (box) => {
  if (/^[\d.]*$/.test(box.value)) Object.assign(box, { type: "number", min: 0, step: 1 });
};
// A number box would drop all but the digits of "11 (55%)", so other characters make it text.
const asText = (box, typed) => {
  const isSelected = String(document.getSelection()) === box.value;
  const value = (isSelected ? "" : box.value) + typed;
  box.setAttribute("role", "spinbutton");
  Object.assign(box, { type: "text", value });
  box.setSelectionRange(value.length, value.length);
  box.dispatchEvent(new Event("input", { bubbles: true }));
};

// A click on an editor's text focuses no box, and then a paste goes to the page.
const editorFor = (target) => {
  if (target.closest?.(".epimagic-editor")) return target.closest(".epimagic-editor");
  const isElsewhere = target.closest?.("input, textarea, [contenteditable=true]");
  const editor = window.epimagicClicked;
  const cell = document.activeElement?.closest(CELL);
  return isElsewhere || (cell && !cell.contains(editor)) ? null : editor;
};

const paste = (event) => {
  const editor = editorFor(event.target);
  if (!editor?.isConnected || !editor.querySelector(".epimagic-counts")) return;
  const text = event.clipboardData.getData("text/plain");
  const markup = event.clipboardData.getData("text/html");
  const isCount = event.target.matches?.(COUNT);
  const isForBox = isCount ? /^\d+$/.test(text) : !/[\t\n]/.test(text.trim());
  if (event.target.matches?.("input") && isForBox) return;
  keep(event);
  const html = /<tr\b/i.test(markup) ? markup : "";
  const size = Math.max(html.length, text.length);
  const content = size > MOST_PASTED ? { html: "", text: "" } : { html, text };
  const box = isCount ? countsBeside(event.target).indexOf(event.target) : null;
  if (isCount) event.target.blur(); // ipywidgets may not change a box that has the focus.
  send(editor, { kind: "paste", size, box, ...content });
  if (isCount) event.target.focus();
};

// The kernel answers the Copy button with the report.
const copy = (offer) => {
  if (!window.epimagicWantsCopy) return;
  window.epimagicWantsCopy = false;
  const [status, report] = offer.children;
  if (toClipboard({ "text/html": report.innerHTML, "text/plain": offer.dataset.text })) {
    status.textContent = "Copied. Paste it into a document, a slide or a sheet.";
    report.remove();
  }
};

document.querySelectorAll(COUNT).forEach(asNumber);
once("editor", () => {
  listen("animationstart", (event) => {
    if (event.animationName === "epimagic-ready") asNumber(event.target);
    if (event.animationName === "epimagic-copy") copy(event.target);
  });
  listen("pointerdown", (event) => {
    window.epimagicClicked = event.target.closest?.(".epimagic-editor");
  });
  listen("click", (event) => {
    if (event.target.closest?.(".epimagic-copy-button")) window.epimagicWantsCopy = true;
  });
  listen("paste", paste);
  // A number box that has the focus follows the wheel, which was meant to move the page.
  listen("wheel", (event) => {
    if (event.target.matches?.(COUNT)) event.target.blur();
  });
  listen("beforeinput", (event) => {
    const box = event.target;
    const typed = event.data ?? event.dataTransfer?.getData("text/plain") ?? "";
    if (box.matches?.(COUNT) && box.type === "number" && /[^\d.]/.test(typed)) {
      keep(event);
      asText(box, typed);
    }
  });
  listen("keydown", (event) => {
    const box = event.target;
    if (!box.closest?.(".epimagic-editor") || box.closest(".epimagic-picker, textarea")) return;
    if (isUndo(event)) {
      keep(event);
      send(box, { kind: event.shiftKey ? "redo" : "undo" });
    } else if (box.matches(COUNT) && event.key === "Enter") {
      if (event.shiftKey || event.ctrlKey || event.metaKey || event.altKey) return;
      keep(event);
      const boxes = countsBeside(box);
      const next = boxes[(boxes.indexOf(box) + 1) % boxes.length];
      next.focus();
      next.select();
    } else if (box.matches(COUNT) && event.key.startsWith("Arrow") && !event.key.match(/Left|Right/)) {
      asNumber(box);
    }
  });
  // While a box has focus the editor may grow but not shrink, so the page does not jump.
  const hold = (event, on) => {
    const editor = event.target.closest?.(".epimagic-counts")?.closest(".epimagic-live");
    if (editor) editor.style.minHeight = on ? `${editor.offsetHeight}px` : "";
  };
  listen("input", (event) => hold(event, true));
  listen("focusout", (event) => {
    hold(event, false);
    if (event.target.matches?.(COUNT)) asNumber(event.target);
    // What is typed on coming back to a box is another step for Undo.
    if (event.target.closest?.(".epimagic-frame")) send(event.target, { kind: "leave" });
  });
});
