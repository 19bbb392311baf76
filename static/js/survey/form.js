import { enableAttachments } from "./attachments.js";
import { enableErrors } from "./errors.js";
import { enableFiling } from "./filing.js";
import { enableMissing } from "./missing.js";
import { enableRows } from "./rows.js";
import { startSaving } from "./saving.js";
import { enableStages } from "./stages.js";

const form = document.getElementById("survey");
form.querySelectorAll("[data-rows]").forEach(enableRows);
const outbox = await startSaving(form);
enableMissing(form);
enableErrors(form);
enableFiling(form, outbox, enableAttachments(form, outbox));
form.dataset.ready = "";
enableStages(form);
