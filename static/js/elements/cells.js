// Reading the table's cells, and marking them.
import { rowsOf } from "../survey/rows.js";

export const section = document.getElementById("elements");
export const form = section.closest("form");

export const controlsOf = (node) => [...node.querySelectorAll("[name]")];
export const nameOf = (control) => control.name.split("-").at(-1);
export const labelOf = (control) => control.closest(".field").querySelector("label").firstChild.textContent.trim();
export const shownValue = (control) => control.selectedOptions?.[0]?.text ?? control.value;
export const isWritten = (row) => controlsOf(row).some((control) => control.value.trim());
export const numberOf = (row) => rowsOf(section).indexOf(row) + 1;
/** Typing changes one row. A change that a script announces may have been in any. */
export const rowsTouchedBy = (event) =>
  event?.isTrusted ? [event.target.closest("#elements .row")].filter(Boolean) : rowsOf(section);
export const hasError = (control) => control.closest(".field").classList.contains("invalid");

/** Put a message by a control as the server's templates do, or take it away if it is empty. */
export function showError(control, message = "") {
  if (!message && !hasError(control)) return;
  const box = control.closest(".field");
  const id = `${control.id}_error`;
  const described = (control.getAttribute("aria-describedby") ?? "").split(" ").filter((other) => other && other !== id);
  box.querySelector(".error")?.remove();
  box.classList.toggle("invalid", Boolean(message));
  control.ariaInvalid = message ? "true" : null;
  control.setAttribute("aria-describedby", [...described, message && id].join(" ").trim());
  if (!message) return;
  const line = paragraph(message, "error");
  line.id = id;
  line.dataset.label = labelOf(control);
  box.append(line);
}

export const paragraph = (textContent, className = "") =>
  Object.assign(document.createElement("p"), { textContent, className });
