// Questions to the server while someone types. Only the answer to the latest one is ever used.
import { csrfToken } from "../device/requests.js";

const TYPING_PAUSE = 250;
const TIMEOUT = 15_000;

/** Returns `ask(body)`. `onAnswer` gets `{ reply }`, or `{ failure }`: offline, signedOut or failed. */
export function latestAnswer(url, onAnswer) {
  let current = null;
  return (body) => {
    current?.abort();
    const own = (current = new AbortController());
    setTimeout(async () => {
      if (own.signal.aborted) return;
      const timer = setTimeout(() => own.abort(), TIMEOUT);
      const answer = await post(url, body, own.signal);
      clearTimeout(timer);
      if (own === current) onAnswer(answer);
    }, TYPING_PAUSE);
  };
}

async function post(url, body, signal) {
  const headers = { "X-CSRFToken": csrfToken(), Accept: "application/json" };
  try {
    const response = await fetch(url, { method: "POST", body, headers, signal, redirect: "manual" });
    if (response.type === "opaqueredirect" || response.status === 403) return { failure: "signedOut" };
    return response.ok ? { reply: await response.json() } : { failure: "failed" };
  } catch {
    return { failure: "offline" };
  }
}
