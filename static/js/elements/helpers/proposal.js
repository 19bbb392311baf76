// A helper whose proposal comes from the server, renewed as its form is filled in.
import { controlsOf, paragraph, showError } from "../cells.js";
import { latestAnswer } from "../server.js";
import { words } from "../words.js";
import { focusFirstError } from "./dialog.js";

const FAILURES = { offline: words.helperOffline, signedOut: words.helperSignedOut, failed: words.helperFailed };

/** `onChange` gets the proposed values, or null while there are none. `onAccept` gets them on submit. */
export function proposeFromServer(helper, { onAccept, onChange = () => {} }) {
  const panel = helper.querySelector("[data-proposal]");
  let isSubmitted = false;

  const ask = latestAnswer(helper.dataset.url, ({ reply, failure }) => {
    if (!helper.isConnected) return;
    const wasSubmitted = isSubmitted;
    isSubmitted = false;
    if (failure) return panel.replaceChildren(paragraph(FAILURES[failure], "notice warning"));
    if (reply.values && wasSubmitted) return onAccept(reply.values);
    for (const control of controlsOf(helper)) {
      showError(control, wasSubmitted || control.value.trim() ? reply.errors[control.name] : "");
    }
    if (reply.values) {
      panel.innerHTML = reply.html; // escaped by its template
      return onChange(reply.values);
    }
    const general = wasSubmitted && reply.errors.__all__;
    panel.replaceChildren(general ? paragraph(general, "error") : paragraph(panel.dataset.waiting, "hint"));
    if (wasSubmitted) focusFirstError(helper);
  });
  const send = () => ask(new URLSearchParams(new FormData(helper)));

  function renew() {
    isSubmitted = false;
    panel.replaceChildren(paragraph(words.calculating, "hint"));
    onChange(null);
    send();
  }
  helper.addEventListener("input", renew);
  // It asks again, so that what goes in the row is always the answer to what is in the form.
  helper.addEventListener("submit", () => {
    isSubmitted = true;
    send();
  });
  renew();
}
