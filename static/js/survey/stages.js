// Shows one stage at a time, as the address says, and follows links to fields in any stage.

import { field, isWritten, rowsOf } from "./rows.js";

export function enableStages(form) {
  const stages = [...form.querySelectorAll(".stage")];

  function show(stage) {
    stages.forEach((other) => (other.hidden = other !== stage));
    for (const link of form.querySelectorAll(".stages a")) link.ariaCurrent = link.hash === `#${stage.id}` ? "step" : null;
    if (location.hash !== `#${stage.id}`) history.replaceState(null, "", `#${stage.id}`);
    form.dispatchEvent(new CustomEvent("stage", { detail: stage.id }));
  }
  const firstProblem = document.querySelector(".problems li a");
  const showAddressed = () => {
    const stageOf = (hash) => document.getElementById(hash?.slice(1))?.closest(".stage");
    show(stageOf(location.hash) ?? stageOf(firstProblem?.hash) ?? stages[0]);
  };

  document.addEventListener("click", (event) => {
    const link = event.target.closest('a[href^="#"]');
    const target = link && targetOf(link);
    const stage = target?.closest(".stage");
    if (!stage) return;
    event.preventDefault();
    if (stage.hidden) history.pushState(null, "", `#${stage.id}`);
    show(stage);
    if (target !== stage) return reveal(target);
    stage.querySelector("h2").focus({ preventScroll: true });
    form.scrollIntoView();
  });
  addEventListener("hashchange", showAddressed);
  const addressed = document.getElementById(location.hash.slice(1));
  showAddressed();
  if (addressed?.matches(".stage *")) reveal(addressed); // a link was followed while the page loaded
}

/** The registry's messages count only the rows that have something in them. */
function targetOf(link) {
  const id = link.hash.slice(1);
  const [, table, index, name] = (link.closest("[data-problems]") && id.match(/^id_(\w+)-(\d+)-(\w+?)(_\d+)?$/)) || [];
  const row = table && rowsOf(document.getElementById(table)).filter(isWritten)[index];
  return row ? field(row, name) : document.getElementById(id);
}

function reveal(target) {
  target.closest("details")?.setAttribute("open", "");
  const box = target.closest(".field, .row") ?? target;
  const isShown = (control) => control.matches("input, select, textarea, button") && control.getClientRects().length;
  [target, ...box.querySelectorAll("*")].find(isShown)?.focus({ preventScroll: true });
  box.scrollIntoView({ block: box.offsetHeight < innerHeight / 2 ? "center" : "start" });
}
