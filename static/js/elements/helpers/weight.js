// Proposes a row's collapse volume from the building's grid, which is kept with the draft.
import { announceChange, field, rowsOf } from "../../survey/rows.js";
import { controlsOf, form, section } from "../cells.js";
import { fill } from "../words.js";
import { applyTo, openDialog } from "./dialog.js";
import { proposeFromServer } from "./proposal.js";

export function openWeight(row) {
  const helper = openDialog("weight", row);
  rememberFrame(controlsOf(helper.querySelector("[data-frame]")));
  helper.addEventListener("input", () => askOnlyWhatApplies(helper));
  askOnlyWhatApplies(helper);

  const others = rowsOf(section).filter((other) => other !== row);
  const gives = (rows, name) => rows.some((other) => field(other, name).value.trim());
  const hasVolumes = gives(others, "collapse_volume");
  const isByWeight = !hasVolumes && gives([row, ...others], "weight");
  const oldTotal = form.elements.total_volume.value.trim();

  proposeFromServer(helper, {
    onChange(values) {
      const changesTotal = Boolean(values) && !isByWeight && !isSame(oldTotal, values.total_volume);
      const notice = helper.querySelector("[data-total-changes]");
      notice.hidden = !(changesTotal && oldTotal);
      notice.textContent = values ? fill(notice.dataset.totalChanges, { old: oldTotal, new: values.total_volume }) : "";
      helper.querySelector("[data-other-volumes]").hidden = !(changesTotal && hasVolumes);
      helper.querySelector("[data-by-weight]").hidden = !(values && isByWeight);
    },
    onAccept({ collapse_volume, total_volume, weight, role }) {
      const values = isByWeight ? { weight, collapse_volume: "" } : { collapse_volume, total_volume, weight: "" };
      applyTo(row, helper, { ...values, role });
    },
  });
}

const isSame = (one, other) => one.replace(",", ".") === other.replace(",", ".");

function askOnlyWhatApplies(helper) {
  for (const control of helper.querySelectorAll("[data-for]")) {
    control.closest(".field").hidden = !control.dataset.for.split(" ").includes(helper.elements.element.value);
  }
}

function rememberFrame(controls) {
  const state = form.elements.helper_state;
  const stored = new URLSearchParams(state.value);
  for (const control of controls) {
    control.value = stored.get(control.name) ?? control.value;
    control.addEventListener("input", () => {
      state.value = new URLSearchParams(controls.map(({ name, value }) => [name, value.slice(0, 20)]));
      announceChange(state);
    });
  }
  if (controls.every((control) => control.value)) controls[0].form.elements.element.focus();
}
