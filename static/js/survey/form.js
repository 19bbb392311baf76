import { enableRows } from "./rows.js";

const form = document.getElementById("survey");
let isUnsaved = false;
form.querySelectorAll("[data-rows]").forEach(enableRows);
form.addEventListener("input", () => (isUnsaved = true));

// A post that the server turns away would take the typing with it, so ask first whether it will.
let isCleared = false;
form.addEventListener("submit", async (event) => {
  if (isCleared) return;
  event.preventDefault();
  const options = { method: "HEAD", signal: AbortSignal.timeout(15_000) };
  const reply = await fetch(form.getAttribute("action"), options).catch(() => null);
  const notSent = document.getElementById("not-sent");
  notSent.hidden = Boolean(reply?.ok) && !reply.url.includes("next=");
  if (!notSent.hidden) return notSent.focus();

  // Signing in again changes the token.
  const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/);
  if (token) form.elements.csrfmiddlewaretoken.value = token[1];
  isUnsaved = false;
  isCleared = true;
  form.requestSubmit(event.submitter);
  isCleared = false;
});
addEventListener("beforeunload", (event) => {
  if (isUnsaved) event.preventDefault();
});
