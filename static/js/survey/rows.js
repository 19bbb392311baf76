// Adds and removes the rows of a section marked `data-rows`.
// A script that changes the form says so with a bubbling `input` event, as typing does.

export const rowsOf = (section) => [...section.querySelector(".rows").children];

export const announceChange = (node) => node.dispatchEvent(new Event("input", { bubbles: true }));

/** The control for a field of a row, such as `field(row, "wear_percent")`. */
export const field = (row, name) => row.querySelector(`[name$="-${name}"]`);

export const hasValue = (control) =>
  ["radio", "checkbox"].includes(control.type) ? control.checked : Boolean(control.value?.trim());

export const isWritten = (part) =>
  [...part.querySelectorAll(':is(input, select, textarea)[name]:not([name="helper_state"])')].some(hasValue);

export const indexOf = (row) => Number(row.querySelector("[name]").name.split("-")[1]);

/** The server takes the rows in order of index, and does not mind gaps. */
export function addRow(section, index = Math.max(-1, ...rowsOf(section).map(indexOf)) + 1) {
  const blank = section.querySelector("template[data-blank]").innerHTML;
  section.querySelector(".rows").insertAdjacentHTML("beforeend", blank.replaceAll("__prefix__", index));
  renumber(section);
  return rowsOf(section).at(-1);
}

function renumber(section) {
  rowsOf(section).forEach((row, index) => (row.querySelector("[data-number]").textContent = index + 1));
}

export function enableRows(section) {
  const add = section.querySelector("[data-add]");
  add.addEventListener("click", () => {
    addRow(section).querySelector("input:not([type=hidden]), select").focus();
    announceChange(section);
  });
  section.addEventListener("click", ({ target }) => {
    if (!target.matches("[data-remove]")) return;
    const row = target.closest(".row");
    if (isWritten(row) && !confirm(section.dataset.confirmRemoval)) return;
    row.remove();
    renumber(section);
    add.focus({ preventScroll: true });
    announceChange(section);
  });
}
