// Talking to the registry over a connection that comes and goes.

/** Signing in again changes the token, so the one in the page may be old. */
export const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1] ?? "";

/** Never throws. `outcome` is "ok", "refused", "signed-out" or "offline". */
export async function post(url, body, seconds) {
  try {
    const response = await fetch(url, {
      method: "POST",
      body,
      headers: { "X-CSRFToken": csrfToken(), Accept: "application/json" },
      redirect: "manual",
      signal: AbortSignal.timeout(seconds * 1000),
    });
    if (response.ok) return { outcome: "ok", ...(await response.json()) };
    // A 404 is what another person gets, who has signed in on this device since.
    if (response.type === "opaqueredirect" || [403, 404].includes(response.status)) return { outcome: "signed-out" };
    if ([400, 413].includes(response.status)) return { outcome: "refused", ...(await response.json().catch(() => ({}))) };
  } catch {
    // There is no reply, or it is not the registry's.
  }
  return { outcome: "offline" };
}

/** `crypto.randomUUID` needs TLS, and saving must work without. */
export const newId = () =>
  [...crypto.getRandomValues(new Uint8Array(16))]
    .map((byte) => byte.toString(16).padStart(2, "0"))
    .join("")
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
