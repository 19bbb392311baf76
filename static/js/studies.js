// A study's form: fields that depend on an answer, rows to add and remove, and files.
const form = document.querySelector("#study");
const MAX_FILE_BYTES = 1024 * 1024;

// A disabled field is not sent, so a value that is out of sight cannot count.
function showWhatIsAsked() {
  for (const control of form.querySelectorAll("[data-asked-if]")) {
    const answer = new FormData(form).get(control.dataset.askedIf);
    const isAsked = answer !== null && control.dataset.values.split(" ").includes(answer);
    const field = control.closest(".field");
    field.hidden = !isAsked;
    const upload = field.nextElementSibling;
    if (upload?.matches(".upload")) upload.hidden = !isAsked;
    if ("disabled" in control) control.disabled = !isAsked;
  }
}

function renumber(rows) {
  const numbers = rows.querySelectorAll(".row-number");
  numbers.forEach((number, index) => (number.textContent = index + 1));
  rows.querySelector(".add").hidden = numbers.length >= Number(rows.dataset.max);
}

let nextIndex = 10000; // past any that the server has used

form.addEventListener("click", ({ target }) => {
  const rows = target.closest(".rows");
  if (target.matches(".add")) {
    const list = rows.querySelector(".row-list");
    const blank = rows.querySelector("template").innerHTML;
    list.insertAdjacentHTML("beforeend", blank.replaceAll("__row__", nextIndex++));
    renumber(rows);
    showWhatIsAsked();
    list.lastElementChild.querySelector("input, select").focus();
  } else if (target.matches(".remove")) {
    target.closest(".row").remove();
    renumber(rows);
    rows.querySelector(".add").focus();
  }
});

form.addEventListener("change", ({ target }) => {
  if (target.type !== "file") return showWhatIsAsked();
  const isTooLarge = target.files[0]?.size > MAX_FILE_BYTES;
  target.setCustomValidity(isTooLarge ? target.dataset.tooLarge : "");
  if (!target.reportValidity()) target.value = "";
  else if (target.files.length) form.requestSubmit();
});

showWhatIsAsked();
form.querySelector("[data-focus]")?.focus();
