// The page's side of the Keep button. The kernel's is keeping.py.

// Notebooks give an output no way to its cell, so this finds the CodeMirror editor beside it.
const sourceOf = (cell) => {
  const classic = cell?.querySelector(".input .CodeMirror")?.CodeMirror;
  if (classic) return { text: classic.getValue(), set: (text) => classic.setValue(text) };
  const content = cell?.querySelector(".jp-InputArea .cm-content");
  const view = (content?.cmTile?.root ?? content?.cmView?.rootView)?.view;
  if (!view || view.state.readOnly) return null;
  const set = (insert) => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } });
  return { text: view.state.doc.toString(), set };
};

// The cell with the new magic in place of an old one. Null if any other text of it would be lost.
const withMagic = (source, { text, replaces }) => {
  const plain = (magic) => {
    const [line, ...body] = magic.trim().split("\n"); // Spaces matter only in the body.
    return [line.replace(/^%%/, "%").split(/\s+/).filter(Boolean).join(" "), ...body].join("\n");
  };
  const isOld = (magic) => replaces.some((old) => plain(old) === plain(magic));
  if (isOld(source)) return text;
  const lines = source.split("\n");
  if (text.includes("\n") || lines.filter(isOld).length !== 1) return null;
  return lines.map((line) => (isOld(line) ? line.match(/^\s*/)[0] + text : line)).join("\n");
};

const takeOffer = (element) => {
  if (!window.epimagicWantsKeep) return;
  window.epimagicWantsKeep = false;
  element.classList.add("epimagic-wanted");
  const offer = JSON.parse(element.dataset.offer);
  const [status, shown] = element.children;
  const source = sourceOf(element.closest(CELL));
  const changed = source && withMagic(source.text, offer);
  if (changed) {
    source.set(changed);
    status.textContent = "Kept in the cell. Ctrl+Z there brings back its old text.";
    shown.remove();
    element.classList.add("epimagic-is-kept");
  } else if (toClipboard({ "text/plain": offer.text })) {
    status.textContent = source
      ? "Copied, since the cell holds other text that would be lost. Paste this in a cell of its own."
      : "Copied, since the cell cannot be changed from here. Paste this in place of its text.";
  }
};

once("keep", () => {
  listen("click", (event) => {
    if (event.target.closest?.(".epimagic-keep-button")) window.epimagicWantsKeep = true;
  });
  // Once the cell is typed in, it may no longer hold what was kept.
  listen("keydown", (event) => {
    const cell = event.target.closest?.(".cm-content, .CodeMirror")?.closest(CELL);
    cell?.querySelector(".epimagic-offer.epimagic-is-kept")?.remove();
  });
  listen("animationstart", (event) => {
    if (event.animationName === "epimagic-offer") takeOffer(event.target);
  });
});
