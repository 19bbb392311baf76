// What this device keeps of a draft: its values and files in IndexedDB, and its page in a cache.

const NAME = "drafts";
let opening;

const settled = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

function open() {
  const request = indexedDB.open(NAME, 1);
  request.onupgradeneeded = () => {
    request.result.createObjectStore("drafts", { keyPath: "id" });
    request.result.createObjectStore("files", { keyPath: "id" }).createIndex("draft", "draft");
  };
  return settled(request).then((database) => {
    database.onversionchange = () => database.close();
    return database;
  });
}

/** Resolves once the transaction has been stored, with the result of the request that `use` makes. */
async function within(table, mode, use) {
  const transaction = (await (opening ??= open())).transaction(table, mode);
  const request = use(transaction.objectStore(table));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

export const get = (table, id) => within(table, "readonly", (rows) => rows.get(id));
export const put = (table, row) => within(table, "readwrite", (rows) => rows.put(row));
export const filesOf = (id) => within("files", "readonly", (rows) => rows.index("draft").getAll(id));

/** Changes a row only if it is still there and `applies`, so that newer typing is never undone. */
export const amend = (table, id, changes, applies = () => true) =>
  within(table, "readwrite", (rows) => {
    const request = rows.get(id);
    request.onsuccess = ({ target: { result } }) => {
      if (result && applies(result)) rows.put({ ...result, ...changes });
    };
    return request;
  });

/** Looking must not make a database on a device that has none. */
export async function allDrafts() {
  const databases = await indexedDB.databases();
  return databases.some(({ name }) => name === NAME) ? within("drafts", "readonly", (rows) => rows.getAll()) : [];
}

const cacheName = (id) => `draft-${id}`;

export async function cache(id, urls) {
  const fetched = await Promise.allSettled(urls.map((url) => fetch(url, { redirect: "error" })));
  if (!(await get("drafts", id))) return false; // the person has signed out meanwhile
  const kept = await caches.open(cacheName(id));
  const good = fetched.map(({ value }) => value).filter((response) => response?.ok);
  await Promise.all(good.map((response) => kept.put(response.url, response)));
  return good.length === urls.length;
}

export const uncache = (id) => window.caches?.delete(cacheName(id));

export async function forget(id) {
  await uncache(id);
  for (const file of await filesOf(id)) await within("files", "readwrite", (rows) => rows.delete(file.id));
  await within("drafts", "readwrite", (rows) => rows.delete(id));
}

/** After this, nothing more can be stored from this page. */
export function seal() {
  opening?.then((database) => database.close(), () => {});
  opening = Promise.reject(new Error("Signed out"));
  opening.catch(() => {});
}

export async function wipe() {
  seal();
  for (const name of (await window.caches?.keys()) ?? []) await caches.delete(name);
  for (const worker of (await navigator.serviceWorker?.getRegistrations()) ?? []) await worker.unregister();
  const deletion = indexedDB.deleteDatabase(NAME);
  // If a sleeping tab blocks it, it goes through when that tab lets go.
  await Promise.race([settled(deletion), new Promise((resolve) => (deletion.onblocked = resolve))]);
}
