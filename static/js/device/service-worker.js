// Serves a draft's page from the device when the registry does not answer. The page caches itself;
// nothing is cached here, and no other page ever is, so an old light cannot be shown.

const PATIENCE_MS = 4000;
const servedFromCache = new Set();
const cached = (path) => caches.match(path, { ignoreVary: true });

addEventListener("install", () => skipWaiting());
addEventListener("activate", (event) => event.waitUntil(clients.claim()));

addEventListener("fetch", (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  if (origin !== location.origin) return;
  if (request.method !== "GET") {
    if (request.mode !== "navigate" || navigator.onLine) return;
    // A browser with no network still reaches localhost, so the form is tried all the same.
    event.respondWith(fetch(request).catch(() => fromDevice(event.resultingClientId)));
    return;
  }
  if (request.mode === "navigate") event.respondWith(page(event, pathname));
  else if (/^\/static\/|\/thumbnail\/$/.test(pathname)) event.respondWith(part(event, pathname));
});

async function page({ request, resultingClientId }, path) {
  const copy = await cached(path);
  // One bar of signal can leave a request hanging for minutes.
  const tooSlow = new Promise((resolve) => copy && setTimeout(resolve, PATIENCE_MS));
  const response = await Promise.race([fetch(request), tooSlow]).catch(() => null);
  if (response && !(copy && response.status >= 500)) return response;
  return fromDevice(resultingClientId, copy);
}

async function fromDevice(clientId, copy) {
  servedFromCache.add(clientId);
  return copy ?? (await cached("/offline/")) ?? Response.error();
}

async function part({ request, clientId }, path) {
  const copy = await cached(path);
  if (copy && servedFromCache.has(clientId)) return copy;
  return fetch(request).catch(() => copy ?? Response.error());
}
