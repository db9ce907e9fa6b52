// Practice mode. To the kernel, Enter and a click elsewhere look alike, as do one click and two.
once("practice", () => {
  listen("keydown", (event) => {
    const row = event.target.closest?.(".epimagic-answer");
    const isModified = event.shiftKey || event.ctrlKey || event.metaKey || event.altKey;
    if (!row || event.key !== "Enter" || isModified || event.isComposing) return;
    if (event.repeat) return keep(event);
    if (!event.target.matches("input")) return;
    keep(event);
    // The box sends its text first, so that Check finds it there.
    event.target.dispatchEvent(new Event("change", { bubbles: true }));
    row.querySelector(".epimagic-check")?.click();
  });
  listen("click", (event) => {
    if (event.detail > 1 && event.target.closest?.(".epimagic-answer button")) keep(event);
  });
});
