// Takes the error of a refused filing away once its field is edited. The last stage checks it again.

export function enableErrors(form) {
  form.addEventListener("input", ({ target }) => {
    const box = target.closest(".field.invalid");
    if (!box || !target.name || box.closest("#elements, #review")) return; // these keep their own up to date
    box.classList.remove("invalid");
    box.querySelector(":scope > .error")?.remove();
    const summary = document.querySelector("main > .problems");
    for (const control of box.querySelectorAll("[id]")) {
      control.ariaInvalid = null;
      summary?.querySelectorAll(`[href="#${control.id}"]`).forEach((link) => link.closest("li").remove());
    }
    if (summary && !summary.querySelector("li")) summary.remove();
  });
}
