// The form as text, and back.

import { addRow, announceChange, indexOf, rowsOf } from "./rows.js";

// These belong to one request, not to the draft.
const PASSING = ["csrfmiddlewaretoken", "revision", "writer", "edit", "confirmed"];

export function readValues(form) {
  const values = new URLSearchParams(new FormData(form));
  PASSING.forEach((name) => values.delete(name));
  return values.toString();
}

/** As the registry sent them, without what was typed while the scripts loaded. */
export function readFirstValues(form) {
  const copy = form.cloneNode(true);
  copy.reset();
  return readValues(copy);
}

export function restoreValues(form, text) {
  const values = new Map(new URLSearchParams(text));
  for (const section of form.querySelectorAll("[data-rows]")) {
    // A finding from the last survey cannot be removed, and keeps its place.
    rowsOf(section).forEach((row) => row.querySelector("[data-remove]") && row.remove());
    const present = new Set(rowsOf(section).map(indexOf));
    for (const name of values.keys()) {
      const [table, index] = name.split("-");
      if (table !== section.id || present.has(Number(index))) continue;
      present.add(Number(index));
      addRow(section, Number(index));
    }
  }
  for (const control of form.querySelectorAll(":is(input, select, textarea)[name]")) {
    if (PASSING.includes(control.name) || control.form !== form) continue;
    if (["radio", "checkbox"].includes(control.type)) control.checked = values.get(control.name) === control.value;
    else control.value = values.get(control.name) ?? "";
  }
  announceChange(form);
}
