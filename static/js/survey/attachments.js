// Photos and PDFs. A hidden field lists their ids; the files themselves go through the outbox.

import { newId } from "../device/requests.js";
import * as store from "../device/store.js";
import { announceChange } from "./rows.js";

const item = document.getElementById("attachment-item");
const words = item.dataset;
const namesInRegistry = JSON.parse(document.getElementById("file-names").textContent);

const fieldOf = (box) => box.querySelector("input[type=hidden]");
const idsIn = (box) => fieldOf(box).value.split(" ").filter(Boolean);

function setIds(box, ids) {
  fieldOf(box).value = ids.join(" ");
  announceChange(box);
}

/** Returns a function that resolves when the files chosen so far are in the draft. */
export function enableAttachments(form, outbox) {
  let adding = Promise.resolve();
  const show = () => form.querySelectorAll(".attachments").forEach((box) => showFiles(box, outbox));
  form.addEventListener("input", show);
  outbox.addEventListener("change", show);
  show();

  function take(input) {
    const box = input.closest(".attachments");
    if (!box || !input.files?.length) return;
    const files = [...input.files];
    input.value = "";
    adding = adding.then(() => addFiles(box, files, outbox));
  }
  form.addEventListener("change", ({ target }) => take(target));
  form.querySelectorAll("input[type=file]").forEach(take); // chosen while the page loaded

  form.addEventListener("click", ({ target }) => {
    const button = target.closest("[data-detach]");
    if (!button || !confirm(words.confirmRemoval)) return;
    const box = button.closest(".attachments");
    setIds(box, idsIn(box).filter((id) => id !== button.closest("li").dataset.id));
    box.querySelector("input[multiple]").focus();
  });
  return () => adding;
}

async function addFiles(box, files, outbox) {
  const refusals = [];
  for (const file of files) {
    const refusal = await addFile(box, file, outbox);
    if (refusal) refusals.push(`${refusal} ${file.name}.`);
  }
  box.querySelector(":scope > .error").textContent = refusals.join(" ");
}

async function addFile(box, file, outbox) {
  if (file.size > Number(words.maxBytes)) return words.tooLarge;
  if (idsIn(box).length >= Number(box.dataset.limit)) return words.tooMany;
  // A copy, since a camera's own file may be gone by the time that there is a signal.
  const bytes = await file.arrayBuffer().catch(() => null);
  if (!bytes) return words.unreadable;
  const id = newId();
  await outbox.addFile({ id, kind: box.dataset.kind, name: file.name, blob: new Blob([bytes], { type: file.type }) });
  setIds(box, [...idsIn(box), id]);
}

function showFiles(box, outbox) {
  const list = box.querySelector(".files");
  const ids = idsIn(box);
  const shown = new Map([...list.children].map((line) => [line.dataset.id, line]));
  shown.forEach((line, id) => ids.includes(id) || line.remove());
  for (const id of ids) {
    const line = shown.get(id) ?? list.appendChild(item.content.firstElementChild.cloneNode(true));
    const file = outbox.files.get(id) ?? { name: namesInRegistry[id] };
    const state = file.error ? "refused" : file.blob ? "waiting" : file.name ? "sent" : "elsewhere";
    if (line.dataset.state === state) continue;
    Object.assign(line.dataset, { id, state });
    showFile(line, file, box.dataset.kind === "photo", outbox.record.id);
  }
}

function showFile(line, file, isPhoto, draftId) {
  const { id, state } = line.dataset;
  const [picture, link] = [line.querySelector("img"), line.querySelector("a")];
  link.textContent = file.name ?? "";
  line.querySelector(".unseen").textContent = ` ${link.textContent}`;
  line.querySelector(".hint").textContent = words[state] ?? "";
  line.querySelector(".error").textContent = file.error ?? "";
  if (state === "sent") link.href = `/attachments/${id}/`;
  // The camera may have kept no copy of its own.
  if (state === "refused") Object.assign(link, { href: URL.createObjectURL(file.blob), download: file.name });

  URL.revokeObjectURL(picture.src);
  picture.hidden = !isPhoto || !["sent", "waiting"].includes(state);
  if (picture.hidden) return;
  picture.onerror = () => (picture.hidden = true); // few browsers can show a HEIC
  picture.src = file.blob ? URL.createObjectURL(file.blob) : `${link.href}thumbnail/`;
  if (state === "sent") store.cache(draftId, [picture.src]).catch(() => {});
}
