// Saves the form as it is typed in, shows how far that has got, and keeps the page for use offline.

import { Outbox, lockName } from "../device/outbox.js";
import { newId } from "../device/requests.js";
import * as store from "../device/store.js";
import { readFirstValues, readValues, restoreValues } from "./values.js";

const PAUSE_MS = 600;
const RETRY_MS = 5000;

/** Resolves to the draft's outbox, once the form shows the newest values that this device knows. */
export async function startSaving(form) {
  let isStopped = false;
  const stop = () => {
    isStopped = form.inert = true;
    document.getElementById("save-status").hidden = true;
  };
  await takeFromOtherTabs(form.dataset.id, stop);
  let shown = readFirstValues(form);
  const outbox = await Outbox.of(await newestRecord(form, shown));
  Outbox.ofThisPage = outbox;
  if (outbox.record.values !== shown) {
    restoreValues(form, outbox.record.values);
    shown = readValues(form);
  }

  let pause;
  const send = () => isStopped || outbox.send();
  const save = () => {
    const values = readValues(form);
    if (isStopped || values === shown) return;
    outbox.write((shown = values));
    clearTimeout(pause);
    pause = setTimeout(send, PAUSE_MS);
  };
  // On the document, so that the form's own listeners have had their say.
  for (const type of ["input", "change"]) document.addEventListener(type, save);
  for (const type of ["online", "focus", "visibilitychange"]) addEventListener(type, send);
  (async function retry() {
    await send();
    setTimeout(retry, RETRY_MS);
  })();

  outbox.addEventListener("change", async () => {
    if (isStopped) return;
    showStatus(outbox);
    if (!outbox.record.splitUrl || !outbox.isSent) return;
    stop();
    await store.forget(form.dataset.id).catch(() => {});
    location.replace(outbox.record.splitUrl + location.hash);
  });
  addEventListener("signing-out", stop);
  addEventListener("beforeunload", (event) => isStopped || outbox.isSafe || event.preventDefault());

  save();
  if (!isStopped) await outbox.keep();
  keepPage(form).catch(() => {}); // without TLS, a browser has no service workers
  return outbox;
}

/** Tabs share the device's copy, so only the one that was opened last may write. */
function takeFromOtherTabs(id, stop) {
  if (!navigator.locks) return;
  const notice = document.getElementById("in-other-tab");
  notice.querySelector("button").addEventListener("click", () => location.reload());
  return new Promise((taken) => {
    const holdForever = () => new Promise(() => taken());
    navigator.locks.request(lockName(id), { steal: true }, holdForever).catch(({ name }) => {
      if (name !== "AbortError") return taken(); // the browser allows no locks
      stop();
      notice.hidden = false;
      notice.querySelector("button").focus();
    });
  });
}

async function newestRecord(form, values) {
  const { id, title, saveUrl, uploadUrl } = form.dataset;
  const revision = Number(form.elements.revision.value);
  const kept = await store.get("drafts", id).catch(() => null);
  if (kept && (kept.edit > kept.sent || kept.splitUrl || kept.revision > revision)) {
    // With no lock, two tabs could go on from one record, and pass for one writer.
    return navigator.locks ? kept : { ...kept, writer: newId() };
  }
  const { user } = document.getElementById("device").dataset;
  const url = form.getAttribute("action");
  return { id, user, title, url, saveUrl, uploadUrl, values, revision, writer: newId(), edit: 0, sent: 0 };
}

function stateOf(outbox) {
  if (outbox.isSent) return "saved";
  if (outbox.outcome !== "ok") return outbox.isSafe ? outbox.outcome : "unkept";
  if (outbox.record.splitUrl) return "split";
  return outbox.hasUnsentText ? "saving" : "uploading";
}

function showStatus(outbox) {
  const status = document.getElementById("save-status");
  const state = stateOf(outbox);
  status.hidden = false;
  for (const line of status.querySelectorAll("[data-state]")) line.hidden = line.dataset.state !== state;
}

async function keepPage(form) {
  const { id, workerUrl, offlineUrl } = form.dataset;
  await navigator.serviceWorker.register(workerUrl);
  if (document.readyState !== "complete") await new Promise((loaded) => addEventListener("load", loaded));
  const loaded = performance.getEntriesByType("resource").map(({ name }) => name);
  const pictures = [...form.querySelectorAll(".photos img")].map(({ src }) => src);
  const parts = new Set([...loaded.filter((url) => url.includes("/static/")), ...pictures]);
  while (!(await store.cache(id, [form.getAttribute("action"), offlineUrl, ...parts]))) {
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS * 6));
  }
  await navigator.serviceWorker.ready;
  form.dataset.worksOffline = "";
  navigator.storage.persist(); // asks the browser not to clear unsent work when space is short
}
