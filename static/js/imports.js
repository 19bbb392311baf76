// Keeps the progress of an import current, and moves on when the work is done.
const INTERVAL_MS = 1000;

async function renewProgress() {
  const offline = document.getElementById("import-offline");
  try {
    const response = await fetch("?progress");
    if (response.status >= 500) throw new Error(response.statusText);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const progress = page.getElementById("import-progress");
    if (!progress) return location.reload();
    document.getElementById("import-progress").replaceWith(progress);
    offline.hidden = true;
  } catch {
    offline.hidden = false;
  }
  setTimeout(renewProgress, INTERVAL_MS);
}

setTimeout(renewProgress, INTERVAL_MS);
