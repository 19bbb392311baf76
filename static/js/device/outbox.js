// One draft's way to the registry. Everything is written to the device first, and sent after.
//
// The record is { id, user, title, url, saveUrl, uploadUrl, values, revision, writer, edit, sent },
// and `splitUrl` once the registry has put it into a separate draft. `edit` counts its changes, and
// `sent` is the last that arrived. A file is { id, draft, kind, name } with a `blob` until it has
// arrived, or an `error` if it was refused.

import { post } from "./requests.js";
import * as store from "./store.js";

const TEXT_SECONDS = 20;
const SLOWEST_BYTES_A_SECOND = 5000;

/** A tab holds this lock on a draft for as long as it may write to it. */
export const lockName = (id) => `draft-${id}`;

/** Calls made while the job runs share one further run, so they cannot pile up behind a dead line. */
function oneAtATime(job) {
  let last = Promise.resolve();
  let waiting = null;
  return () =>
    (waiting ??= last = last.then(() => {
      waiting = null;
      return job();
    }));
}

export class Outbox extends EventTarget {
  /** That of the draft which this page edits, if any. */
  static ofThisPage = null;

  outcome = "ok";
  #unkept = new Set();
  #textInTurn = oneAtATime(() => this.#sendText());
  #filesInTurn = oneAtATime(() => this.#sendFiles());

  constructor(record, files) {
    super();
    this.record = record;
    this.files = new Map(files.map((file) => [file.id, file]));
  }

  static async of(record) {
    return new Outbox(record, await store.filesOf(record.id).catch(() => []));
  }

  get hasUnsentText() {
    return this.record.edit > this.record.sent;
  }

  /** Those of the draft that only this device has, refused ones too. */
  get ownFiles() {
    return [...this.files.values()].filter((file) => file.blob && this.record.values.includes(file.id));
  }

  get unsentFiles() {
    return this.ownFiles.filter((file) => !file.error);
  }

  get isSent() {
    return !this.hasUnsentText && !this.unsentFiles.length;
  }

  /** False if the browser has refused to store something that is not sent yet. */
  get isSafe() {
    const isAtRisk = (id) => this.#unkept.has(id);
    return !(this.hasUnsentText && isAtRisk(this.record.id)) && !this.unsentFiles.some(({ id }) => isAtRisk(id));
  }

  async keep(table = "drafts", row = this.record) {
    await store.put(table, row).then(() => this.#unkept.delete(row.id), () => this.#unkept.add(row.id));
    this.#announce();
  }

  write(values) {
    this.record.values = values;
    this.record.edit += 1;
    this.#announce();
    return this.keep();
  }

  addFile(file) {
    this.files.set(file.id, { ...file, draft: this.record.id });
    return this.keep("files", this.files.get(file.id));
  }

  /** Resolves to whether all has arrived. The text does not wait behind a slow photo. */
  async send() {
    await this.#textInTurn();
    await this.#filesInTurn();
    return this.isSent;
  }

  async #sendText() {
    if (!this.hasUnsentText) return;
    const { id, url, saveUrl, values, revision, writer, edit } = this.record;
    const body = new URLSearchParams(`${values}&${new URLSearchParams({ revision, writer, edit })}`);
    const reply = await post(saveUrl, body, TEXT_SECONDS + values.length / SLOWEST_BYTES_A_SECOND);
    this.outcome = reply.outcome;
    if (reply.outcome === "ok") {
      const news = reply.url === url ? { sent: edit, revision: reply.revision } : { sent: edit, splitUrl: reply.url };
      Object.assign(this.record, news);
      await store.amend("drafts", id, news, (kept) => kept.writer === writer && kept.sent < edit).catch(() => {});
    }
    this.#announce();
  }

  async #sendFiles() {
    for (const file of this.unsentFiles) {
      if (this.hasUnsentText && this.outcome !== "ok") return;
      const body = new FormData();
      body.set("id", file.id);
      body.set("kind", file.kind);
      body.set("file", file.blob, file.name);
      const reply = await post(this.record.uploadUrl, body, TEXT_SECONDS + file.blob.size / SLOWEST_BYTES_A_SECOND);
      const news = { ok: { blob: null }, refused: { error: reply.detail ?? "400" } }[reply.outcome];
      this.outcome = news ? "ok" : reply.outcome;
      if (news) {
        Object.assign(file, news);
        await store.amend("files", file.id, news).catch(() => {});
      }
      this.#announce();
      if (!news) return;
    }
  }

  #announce() {
    this.dispatchEvent(new Event("change"));
  }
}
