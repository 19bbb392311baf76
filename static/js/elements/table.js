// The element table. All that it shows is worked out afresh from the form's named controls,
// since rows are also added, removed and restored by other scripts.
import { rowsOf } from "../survey/rows.js";
import { controlsOf, form, labelOf, nameOf, rowsTouchedBy, section, shownValue } from "./cells.js";
import { enableUndo } from "./edit.js";
import { openEstimate } from "./helpers/estimate.js";
import { openKnowledge } from "./helpers/knowledge.js";
import { openPasteBox } from "./helpers/paste-box.js";
import { openPresets } from "./helpers/presets.js";
import { openWeight } from "./helpers/weight.js";
import { enablePaste } from "./paste.js";
import { enablePreview } from "./preview.js";

const HELPERS = {
  estimate: openEstimate,
  knowledge: openKnowledge,
  paste: openPasteBox,
  presets: openPresets,
  weight: openWeight,
};

/** A value that is folded away under “More” still counts, so the row names it. */
function showValuesInUse(row) {
  const inUse = controlsOf(row.querySelector(".more"))
    .filter((control) => control.value.trim() && nameOf(control) !== "estimated_from")
    .map((control) => `${labelOf(control)}: ${shownValue(control)}`)
    .join(" · ");
  const line = row.querySelector("[data-in-use]");
  if (line.textContent !== inUse) line.textContent = inUse;
}

function moveBetweenRows(event) {
  const { target, key } = event;
  if (!target.matches(".main input") || event.altKey || event.shiftKey || event.isComposing) return;
  const row = target.closest(".row");
  const next = { ArrowUp: row.previousElementSibling, ArrowDown: row.nextElementSibling }[key];
  if (!next) return;
  event.preventDefault();
  const cell = controlsOf(next)[controlsOf(row).indexOf(target)];
  cell.focus();
  cell.select();
}

section.addEventListener("click", ({ target }) => HELPERS[target.dataset.helper]?.(target.closest(".row")));
section.addEventListener("keydown", moveBetweenRows);
form.addEventListener("input", (event) => rowsTouchedBy(event).forEach(showValuesInUse));
rowsOf(section).forEach(showValuesInUse);
enableUndo();
enablePaste();
enablePreview();
