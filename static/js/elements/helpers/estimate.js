// Estimates a row's resistance from the loads of the old code, and records them with the row.
import { field } from "../../survey/rows.js";
import { fill } from "../words.js";
import { applyTo, openDialog } from "./dialog.js";
import { proposeFromServer } from "./proposal.js";

export function openEstimate(row) {
  const helper = openDialog("estimate", row);
  const unit = field(row, "unit").value.trim();
  const hint = helper.querySelector("[data-in-unit]");
  if (unit) hint.textContent = fill(hint.dataset.inUnit, { unit });

  for (const part of field(row, "estimated_from").value.split(";")) {
    const [kind, load] = part.split("=").map((text) => text.trim());
    const control = helper.elements.namedItem(kind);
    if (control && load) control.value = load;
  }
  proposeFromServer(helper, { onAccept: (values) => applyTo(row, helper, values) });
}
