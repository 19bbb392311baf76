// Adds and removes the rows of a survey, and guards what has been typed.

const form = document.getElementById("survey");
let isUnsaved = false;

for (const section of form.querySelectorAll("[data-rows]")) {
  const rows = section.querySelector(".rows");
  const add = section.querySelector("[data-add]");
  // The server takes the rows in order of index, and does not mind gaps.
  let nextIndex = rows.children.length;

  const renumber = () =>
    rows.querySelectorAll("[data-number]").forEach((label, index) => (label.textContent = index + 1));

  add.addEventListener("click", () => {
    const blank = section.querySelector("template").innerHTML;
    rows.insertAdjacentHTML("beforeend", blank.replaceAll("__prefix__", nextIndex++));
    renumber();
    rows.lastElementChild.querySelector("input, select").focus();
  });

  rows.addEventListener("click", ({ target }) => {
    if (!target.matches("[data-remove]")) return;
    target.closest(".row").remove();
    isUnsaved = true;
    renumber();
    add.focus({ preventScroll: true });
  });
}

// A huge file would have the whole request refused, and the typing with it.
const file = document.getElementById("element_file");
file.addEventListener("change", () => {
  const isTooLarge = file.files[0]?.size > Number(file.dataset.maxBytes);
  document.getElementById("too-large").hidden = !isTooLarge;
  if (isTooLarge) file.value = "";
});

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
