// A helper's dialog. It lives outside the survey's form, and only while it is open.
import { field } from "../../survey/rows.js";
import { labelOf, numberOf, section, shownValue } from "../cells.js";
import { Edit } from "../edit.js";
import { fill, words } from "../words.js";

/** Returns the dialog's own form. */
export function openDialog(name, row) {
  const dialog = document.importNode(section.querySelector(`[data-dialog=${name}]`).content.firstElementChild, true);
  if (row) {
    const values = { row: numberOf(row), name: field(row, "name").value.trim() };
    dialog.querySelector("[data-row-name]").textContent = fill(values.name ? words.forRow : words.forUnnamedRow, values);
  }
  dialog.addEventListener("submit", (event) => event.preventDefault());
  dialog.addEventListener("close", () => dialog.remove());
  dialog.querySelector("[data-close]").addEventListener("click", () => dialog.close());
  document.body.append(dialog);
  dialog.showModal();
  return dialog.querySelector("form");
}

export const closeDialog = (helper) => helper.closest("dialog").close();

export const focusFirstError = (helper) => helper.querySelector("[aria-invalid]")?.focus();

/** Close the helper and write its values, by field name, in the row or else in the survey. */
export function applyTo(row, helper, values) {
  closeDialog(helper);
  const edit = new Edit();
  const written = [];
  for (const [name, text] of Object.entries(values)) {
    const control = field(row, name) ?? row.form.elements[name];
    edit.set(control, text);
    if (shownValue(control) && name !== "estimated_from") written.push(`${labelOf(control)}: ${shownValue(control)}`);
  }
  const count = edit.replacedCount;
  const done = fill(words.applied, { row: numberOf(row), values: written.join("; ") });
  edit.finish(count ? [done, fill(words.replaced, { count })] : [done]);
}
