// A change to several cells at once, by a paste or a helper: it is reported, and can be undone.
import { addRow, announceChange, rowsOf } from "../survey/rows.js";
import { isWritten, paragraph, section } from "./cells.js";
import { fill, words } from "./words.js";

const report = section.querySelector("[data-report]");
const undoButton = section.querySelector("[data-undo]");
let latest = null;

export class Edit {
  changes = [];
  addedRows = [];
  origin = document.activeElement;

  get replacedCount() {
    return this.changes.filter(({ before }) => before.trim()).length;
  }

  addRow() {
    this.addedRows.push(addRow(section));
    return this.addedRows.at(-1);
  }

  set(control, text) {
    const before = control.value;
    control.value = text;
    if (control.value !== before) this.changes.push({ control, before, after: control.value });
  }

  finish(done, cautions = []) {
    latest = this.changes.length || this.addedRows.length ? this : null;
    announceChange(section);
    show(done, cautions);
  }

  /** What was typed after the edit is never taken back with it. */
  undo() {
    const untouched = this.changes.filter(({ control, after }) => control.value === after);
    for (const { control, before } of untouched) control.value = before;
    for (const row of this.addedRows) if (!isWritten(row)) row.remove();
    rowsOf(section).forEach((row, index) => (row.querySelector("[data-number]").textContent = index + 1));
    const count = this.changes.length - untouched.length;
    new Edit().finish([words.undone], count ? [fill(words.kept, { count })] : []);
    returnFocus(this.origin);
  }
}

function show(done, cautions) {
  report.replaceChildren(paragraph(done.join(" ")), ...cautions.map((text) => paragraph(text, "caution")));
  report.tabIndex = report.scrollHeight > innerHeight * 0.3 ? 0 : -1; // a long one scrolls
  report.parentElement.classList.add("fresh");
  undoButton.parentElement.hidden = false;
  undoButton.hidden = !latest;
}

function returnFocus(node) {
  const isUsable = section.contains(node) && node.offsetParent;
  (isUsable ? node : section.querySelector("[data-add]")).focus({ preventScroll: true });
}

export function enableUndo() {
  section.addEventListener("input", () => report.parentElement.classList.remove("fresh"));
  undoButton.addEventListener("click", () => latest.undo());
  section.querySelector("[data-dismiss]").addEventListener("click", () => {
    report.replaceChildren();
    undoButton.parentElement.hidden = true;
    returnFocus(latest?.origin ?? null);
  });
}
