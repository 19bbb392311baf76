// β and Λ while typing. A number leaves the screen the moment that a value behind it changes.
import { indexOf, rowsOf } from "../survey/rows.js";
import { controlsOf, form, hasError, nameOf, paragraph, rowsTouchedBy, section, showError } from "./cells.js";
import { latestAnswer } from "./server.js";
import { words } from "./words.js";

const SURVEY_FIELDS = ["consequence_class", "total_volume"];
const RETRY_AFTER = 15_000;

const panels = document.querySelectorAll("[data-preview]");
const ask = latestAnswer(section.dataset.previewUrl, show);
let asked = { survey: null, rows: new Map() }; // each row's values, as last sent
let hasFailed = false;

export function enablePreview() {
  const retry = () => hasFailed && !document.hidden && send();
  form.addEventListener("input", refresh);
  addEventListener("online", retry);
  addEventListener("focus", retry);
  setInterval(retry, RETRY_AFTER);
  refresh();
}

const encode = (pairs) => String(new URLSearchParams(pairs.filter(([, value]) => value.trim())));

function refresh(event) {
  const survey = encode(SURVEY_FIELDS.map((name) => [name, form.elements[name].value]));
  const touched = new Set(rowsTouchedBy(event));
  const read = (row) => encode(controlsOf(row).map(({ name, value }) => [name, value]));
  const rows = new Map(rowsOf(section).map((row) => [row, (!touched.has(row) && asked.rows.get(row)) || read(row)]));
  const changed = [...rows.keys()].filter((row) => survey !== asked.survey || rows.get(row) !== asked.rows.get(row));
  const isFirst = asked.survey === null;
  if (!isFirst && !changed.length && rows.size === asked.rows.size) return;
  asked = { survey, rows };
  changed.forEach(withdraw);
  if (!isFirst) section.querySelectorAll("[data-table-error]").forEach((error) => error.remove());
  if (!hasFailed) say(words.calculating);
  send();
}

const send = () => ask(new URLSearchParams([asked.survey, ...asked.rows.values()].join("&")));

function say(sentence) {
  for (const panel of panels) if (panel.textContent !== sentence) panel.replaceChildren(paragraph(sentence, "hint"));
}

/** Its remarks keep their room while unseen, so that the table does not jump at each key. */
function withdraw(row) {
  row.classList.add("pending");
  showBeta(row, {});
}

function show({ reply, failure }) {
  hasFailed = Boolean(failure);
  if (failure) {
    for (const row of asked.rows.keys()) {
      if (row.classList.contains("pending")) showErrors(row, {});
      showResults(row, {});
    }
    return say(words[failure]);
  }
  for (const row of asked.rows.keys()) {
    const result = reply.rows[indexOf(row)] ?? {};
    showErrors(row, result.errors ?? {});
    showResults(row, result);
  }
  showError(form.elements.total_volume, reply.total_volume_error);
  for (const panel of panels) panel.innerHTML = reply[panel.dataset.preview]; // escaped by its template
}

/** A cell that is only empty is not scolded, unless a refused filing has marked it already. */
function showErrors(row, errors) {
  for (const control of controlsOf(row)) {
    const message = errors[nameOf(control)];
    const isWrong = message && (control.value.trim() || (hasError(control) && control.closest("[data-refused]")));
    if (isWrong && !hasError(control)) control.closest("details")?.setAttribute("open", "");
    if (!isWrong) control.closest(".field").removeAttribute("data-refused");
    showError(control, isWrong ? message : "");
    control.classList.toggle("missing", Boolean(message && !isWrong));
  }
}

function showResults(row, result) {
  row.classList.remove("pending");
  showBeta(row, result);
  const remarks = (result.warnings ?? []).map((text) => paragraph(text, "caution"));
  if (result.estimate) remarks.push(paragraph(result.estimate, "hint"));
  row.querySelector("[data-remarks]").replaceChildren(...remarks);
}

function showBeta(row, { beta = "", light = "", state = "" }) {
  row.querySelector("[data-beta]").textContent = beta;
  row.querySelector("[data-state]").textContent = state;
  row.querySelector(".beta-preview").dataset.tone = light;
}
