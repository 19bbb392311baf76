// For phones, whose keyboards often paste a block into a cell as one line.
import { rowsOf } from "../../survey/rows.js";
import { isSeparatedOtherwise, readBlock } from "../block.js";
import { isWritten, section, showError } from "../cells.js";
import { pasteBlock } from "../paste.js";
import { words } from "../words.js";
import { closeDialog, focusFirstError, openDialog } from "./dialog.js";

export function openPasteBox() {
  const helper = openDialog("paste");
  helper.addEventListener("submit", () => {
    const block = readBlock(helper.elements.cells.value);
    if (!block.length || isSeparatedOtherwise(block)) {
      showError(helper.elements.cells, words.notCells);
      return focusFirstError(helper);
    }
    closeDialog(helper);
    pasteBlock(block, rowsOf(section).findLastIndex(isWritten) + 1, "name");
  });
}
