// Published variations and floor loads. They are all in the page, so no connection is needed.
import { field } from "../../survey/rows.js";
import { controlsOf, showError } from "../cells.js";
import { forCell, readNumber } from "../numbers.js";
import { fill } from "../words.js";
import { applyTo, focusFirstError, openDialog } from "./dialog.js";

// A floor load is per square metre. For a row in one of these, it is multiplied by what is named.
const CARRIED = new Map([["kn/m2", null], ["kpa", null], ["kn/m", "width"], ["kn", "area"]]);

export function openPresets(row) {
  const helper = openDialog("presets", row);
  const rowUnit = field(row, "unit").value.trim();

  function update(isSubmitted) {
    for (const hint of helper.querySelectorAll("[data-source-shown]")) {
      hint.textContent = hint.previousElementSibling.selectedOptions[0].dataset.source ?? "";
    }
    const { values = {}, errors = {}, outcome = "" } = floorLoad(helper, rowUnit);
    for (const list of helper.querySelectorAll("[data-variation]")) if (list.value) values[list.name] = list.value;
    const isRefused = Object.keys(errors).length > 0;
    if (!isRefused && !Object.keys(values).length) errors.cov_resistance = helper.dataset.chooseOne;
    for (const control of controlsOf(helper)) {
      showError(control, isSubmitted || control.value ? errors[control.name] : "");
    }
    helper.querySelector("[data-outcome]").textContent = outcome;
    return Object.keys(errors).length ? null : values;
  }

  helper.addEventListener("input", () => update(false));
  helper.addEventListener("submit", () => {
    const values = update(true);
    if (values) applyTo(row, helper, values);
    else focusFirstError(helper);
  });
}

/** The load in the row's unit, which is asked for if the row has none. Shows the fields that it needs. */
function floorLoad({ elements, dataset }, rowUnit) {
  const isChosen = Boolean(elements.floor.value);
  const unit = rowUnit || elements.unit.value;
  const carried = CARRIED.get(unit.normalize("NFKD").toLowerCase().replace(/[\s^]/g, ""));
  const needs = { unit: !rowUnit, width: carried === "width", area: carried === "area" };
  for (const [name, isNeeded] of Object.entries(needs)) elements[name].closest(".field").hidden = !(isChosen && isNeeded);

  if (!isChosen) return {};
  if (!unit) return { errors: { unit: dataset.chooseUnit } };
  if (carried === undefined) return { errors: { floor: fill(dataset.otherUnit, { unit }) } };
  const { value, error } = carried ? readNumber(elements[carried].value) : { value: 1 };
  if (!value) return { errors: { [carried]: error ?? dataset.overZero } };
  const load = forCell(Number(elements.floor.value) * value, dataset.decimalMark);
  return { values: { variable_load: load, unit }, outcome: fill(dataset.result, { load, unit }) };
}
