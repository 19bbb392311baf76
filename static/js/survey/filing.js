// The last stage: fetches the registry's objections to the saved draft, and lets the form go only
// when all of it has arrived.

import { csrfToken } from "../device/requests.js";

export function enableFiling(form, outbox, filesAdded) {
  const verdicts = document.getElementById("verdicts");
  const notSent = document.getElementById("not-sent");
  // A confirmation holds only for the values that it was asked about.
  const version = () => `${outbox.record.edit} ${outbox.unsentFiles.length}`;
  let reviewed = outbox.record.revision === Number(form.elements.revision.value) && outbox.isSent ? version() : null;

  async function fetchReview() {
    const options = { redirect: "error", signal: AbortSignal.timeout(15_000) };
    const response = await fetch(form.dataset.reviewUrl, options).catch(() => null);
    return response?.ok ? response.text().catch(() => null) : null;
  }

  async function review() {
    const wanted = version();
    if (reviewed === wanted) return;
    verdicts.replaceChildren();
    if (document.getElementById("review").hidden || !outbox.isSent) return;
    const html = await fetchReview();
    if (html === null || version() !== wanted || reviewed === wanted) return;
    verdicts.innerHTML = html;
    reviewed = wanted;
  }
  outbox.addEventListener("change", review);
  form.addEventListener("stage", () => {
    notSent.hidden = true;
    review();
    outbox.send();
  });

  let isCleared = false;
  form.addEventListener("submit", async (event) => {
    if (isCleared) return;
    event.preventDefault();
    await filesAdded();
    const isSent = await outbox.send();
    if (event.submitter?.id === "enter" || form.inert) return;
    // A post that never arrived would leave the browser's error page in place of the form.
    notSent.hidden = isSent && (await fetchReview()) !== null;
    if (!notSent.hidden) return notSent.focus();

    form.elements.csrfmiddlewaretoken.value = csrfToken();
    for (const name of ["revision", "writer", "edit"]) form.elements[name].value = outbox.record[name];
    isCleared = true;
    form.requestSubmit(event.submitter);
    isCleared = false;
  });
}
