// On every page: sends what closed tabs left on this device, forgets what is no longer needed,
// and leaves nothing behind at sign-out.

import { Outbox, lockName } from "./outbox.js";
import { csrfToken } from "./requests.js";
import * as store from "./store.js";

const RETRY_MS = 20_000;
const device = document.getElementById("device");
const signOut = document.getElementById("sign-out");
const tabs = new BroadcastChannel("sign-out");
const notices = new Map();
const kept = () => store.allDrafts().catch(() => []);
const link = (href, textContent) => Object.assign(document.createElement("a"), { href, textContent });

function tell(id, ...words) {
  notices.get(id)?.remove();
  if (!words.length) return;
  notices.set(id, Object.assign(document.createElement("p"), { className: "notice warning" }));
  notices.get(id).append(...words);
  device.append(notices.get(id));
}

/** `openIds` is given only while it is fresh: a draft may be started after this page was made. */
async function tidy(id, openIds) {
  const record = await store.get("drafts", id);
  if (!record) return;
  const outbox = await Outbox.of(record);
  if (record.user !== device.dataset.user) {
    // Another person's unsent work waits for them, but its page is not left to be opened.
    return outbox.isSent ? store.forget(id) : store.uncache(id);
  }
  const wasSent = outbox.isSent;
  if (!(await outbox.send())) return tell(id, device.dataset.unsent, " ", link(record.url, record.title));
  tell(id, ...(record.splitUrl ? [device.dataset.split, " ", link(record.splitUrl, record.title)] : []));
  // After sending, a tab may have taken the draft and be typing in it.
  if (wasSent && (record.splitUrl || (openIds && !openIds.includes(id)))) await store.forget(id);
}

async function tidyAll(openIds) {
  for (const { id } of await kept()) {
    if (id === document.getElementById("survey")?.dataset.id) continue;
    const unlessInUse = (lock) => lock && tidy(id, openIds);
    await navigator.locks?.request(lockName(id), { ifAvailable: true }, unlessInUse).catch(() => {});
  }
}

async function hasUnsentWork() {
  const outboxes = [Outbox.ofThisPage, ...(await Promise.all((await kept()).map(Outbox.of)))];
  return outboxes.some((outbox) => outbox && (outbox.hasUnsentText || outbox.ownFiles.length));
}

signOut.addEventListener("submit", async (event) => {
  event.preventDefault();
  const sending = Promise.all([Outbox.ofThisPage?.send(), tidyAll()]);
  await Promise.race([sending, new Promise((resolve) => setTimeout(resolve, 5000))]);
  if ((await hasUnsentWork()) && !confirm(signOut.dataset.confirm)) return;

  // With no connection, the next request that does arrive signs the person out.
  document.cookie = "signing_out=1; path=/; max-age=31536000; samesite=lax";
  tabs.postMessage("");
  dispatchEvent(new Event("signing-out"));
  await store.wipe().catch(() => {});
  signOut.elements.csrfmiddlewaretoken.value = csrfToken();
  signOut.submit();
});

tabs.addEventListener("message", () => {
  dispatchEvent(new Event("signing-out"));
  store.seal();
  document.querySelector("main").replaceChildren();
  location.replace("/");
});

for (const { url, title, user } of await kept()) {
  if (user !== device.dataset.user) continue;
  document.getElementById("kept-drafts")?.appendChild(document.createElement("li")).append(link(url, title));
}
addEventListener("online", () => tidyAll());
setInterval(() => tidyAll(), RETRY_MS);
await tidyAll(device.dataset.open?.split(" "));
