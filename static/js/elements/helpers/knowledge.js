// Finds the knowledge level from the share of elements checked and the samples taken.
import { showError } from "../cells.js";
import { readNumber } from "../numbers.js";
import { fill } from "../words.js";
import { applyTo, focusFirstError, openDialog } from "./dialog.js";

export function openKnowledge(row) {
  const helper = openDialog("knowledge", row);
  const { elements, dataset } = helper;
  const outcome = helper.querySelector("[data-outcome]");

  /** The level's value, which is empty if none is reached, or null if the answers are not in. */
  function update(isSubmitted) {
    const percent = readNumber(elements.percent.value.replace(/%\s*$/, ""));
    const samples = readNumber(elements.samples.value);
    if (percent.value > 100) percent.error = dataset.overHundred;
    if (samples.value % 1) samples.error = dataset.notWhole;
    for (const [name, { error }] of Object.entries({ percent, samples })) {
      showError(elements[name], isSubmitted || elements[name].value ? error : "");
    }
    outcome.textContent = "";
    if (percent.error || samples.error) return null;

    const reached = [...helper.querySelectorAll("[data-level]")].findLast(
      ({ dataset: needs }) => percent.value >= Number(needs.percent) && samples.value >= Number(needs.samples),
    );
    outcome.textContent = reached ? fill(dataset.result, { level: reached.cells[0].textContent }) : dataset.noLevel;
    return reached?.dataset.level ?? "";
  }

  helper.addEventListener("input", () => update(false));
  helper.addEventListener("submit", () => {
    const level = update(true);
    if (level === null) focusFirstError(helper);
    else applyTo(row, helper, { knowledge_level: level });
  });
}
