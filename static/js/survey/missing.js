// Lists what is still missing, stage by stage. It needs no connection: the basement is where it
// matters. The fields carry the marks (see `inspections/forms/survey.py`).

import { field, hasValue, isWritten } from "./rows.js";

const MOST_LISTED = 12;

export function enableMissing(form) {
  form.addEventListener("click", ({ target }) => {
    const choice = target.closest("[data-stage-one-only]")?.dataset.stageOneOnly;
    const box = form.elements.stage_one_only;
    if (!choice || !box) return;
    box.checked = choice === "true" && laterStages(form).some(isWritten);
    box.dispatchEvent(new Event("input", { bubbles: true }));
  });
  form.addEventListener("input", () => update(form));
  update(form);
}

const laterStages = (form) => [...form.querySelectorAll("#stage-2, #stage-3")];

function update(form) {
  const words = form.querySelector(".stages").dataset;
  const status = (stage) => form.querySelector(`.stages [href="#${stage.id}"] .hint`);
  const [first, review] = form.querySelectorAll("#stage-1, #review");
  const later = laterStages(form);
  const goesOn = later.some(isWritten);
  const isAlone = form.elements.stage_one_only?.checked;

  const toBeFiled = [];
  for (const stage of [first, ...later]) {
    const isStarted = stage === first || goesOn;
    const gaps = isStarted ? gapsIn(stage) : [];
    list(stage, gaps);
    status(stage).textContent = !isStarted ? words.notStarted : gaps.length ? `${words.missing} ${gaps.length}` : words.complete;
    if (stage === first || !isAlone) toBeFiled.push(...gaps);
  }
  list(review, toBeFiled);
  status(review).textContent = toBeFiled.some(({ kind }) => kind === "needed") ? words.notReady : words.ready;

  const hasElements = [...form.querySelectorAll("#elements .row")].some(isWritten);
  form.querySelector("#visual-only").hidden = hasElements && !isAlone;
  form.querySelector("#scope")?.toggleAttribute("hidden", !goesOn && !isAlone);
  const isDangerous = [...form.querySelectorAll("[data-danger]")].some(showsDanger);
  form.querySelectorAll("[data-if-danger]").forEach((notice) => (notice.hidden = !isDangerous));
}

/** An old finding is a danger of today only once it is marked as not repaired. */
function showsDanger(control) {
  const change = control.closest(".row")?.querySelector(".change");
  const isOpen = !change || change.querySelector(':checked:not([value="repaired"])');
  return isOpen && hasValue(control) && control.value === control.dataset.danger;
}

function gapsIn(stage) {
  const answered = new Set([...stage.querySelectorAll("[name]")].filter(hasValue).map(({ name }) => name));
  const gaps = new Map();
  for (const control of stage.querySelectorAll("[data-needed], [data-expected]")) {
    if (answered.has(control.name) || gaps.has(control.name)) continue;
    const row = control.closest(".row");
    const { unless } = control.dataset;
    if (row && (!isWritten(row) || (unless && hasValue(field(row, unless))))) continue;
    const kind = "needed" in control.dataset ? "needed" : "expected";
    gaps.set(control.name, { kind, id: control.id, label: labelOf(control, row) });
  }
  const table = stage.querySelector("#elements");
  if (table && ![...table.querySelectorAll(".row")].some(isWritten)) {
    gaps.set(table.id, { kind: "expected", id: table.id, label: table.querySelector("h3").textContent });
  }
  return [...gaps.values()];
}

function labelOf(control, row) {
  const box = control.closest(".field");
  const own = (box.querySelector("legend") ?? box.querySelector("label")).firstChild.textContent.trim();
  return row ? `${row.querySelector("legend").textContent.trim()}, ${own}` : own;
}

function list(stage, gaps) {
  for (const box of stage.querySelectorAll("[data-list]")) {
    const own = gaps.filter(({ kind }) => kind === box.dataset.list);
    const state = JSON.stringify(own);
    if (box.state === state) continue; // a link must not be replaced between press and release
    box.state = state;
    box.hidden = !own.length;
    const lines = own.slice(0, MOST_LISTED).map(({ id, label }) => {
      const line = document.createElement("li");
      line.append(Object.assign(document.createElement("a"), { href: `#${id}`, textContent: label }));
      return line;
    });
    const more = Object.assign(document.createElement("li"), { textContent: `… (+${own.length - MOST_LISTED})` });
    box.querySelector("ul").replaceChildren(...lines, ...(own.length > MOST_LISTED ? [more] : []));
  }
}
