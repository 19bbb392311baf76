// Puts a block of spreadsheet cells in the table. They go in as text, for the server's forms to
// judge, and every value that does not go in is named.
import { field, rowsOf } from "../survey/rows.js";
import { byFoldedKey, findHeadings, fold, isSeparatedOtherwise, readBlock } from "./block.js";
import { controlsOf, labelOf, nameOf, numberOf, section } from "./cells.js";
import { Edit } from "./edit.js";
import { fill, words } from "./words.js";

const rules = JSON.parse(section.dataset.pasteRules);
const headings = byFoldedKey(rules.headings);
const choices = new Map(Object.entries(rules.choices).map(([name, texts]) => [name, byFoldedKey(texts)]));
const blankRow = section.querySelector("template[data-blank]").content;

export function enablePaste() {
  section.addEventListener("paste", (event) => {
    const row = event.target.closest(".row");
    const text = event.clipboardData.getData("text/plain");
    if (!row || !event.target.matches("[name]") || !/[\t\r\n]/.test(text.replace(/\r?\n$/, ""))) return;
    event.preventDefault();
    pasteBlock(readBlock(text), rowsOf(section).indexOf(row), nameOf(event.target));
  });
}

/** Fill downwards from the row at `start` and, if there are no headings, rightwards from `first`. */
export function pasteBlock(block, start, first) {
  const edit = new Edit();
  if (isSeparatedOtherwise(block)) return edit.finish([words.nothingPasted], [words.notCells]);
  const found = findHeadings(block, headings);
  const stated = found?.columns.filter(({ name, unit }) => unit && rules.forces.includes(name)) ?? [];
  // Nothing is converted, so a resistance in kN beside loads in tonnes would look very strong.
  if (new Set(stated.map(({ unit }) => unit.normalize("NFKD").replace(/[ ·]/g, ""))).size > 1) {
    const named = stated.map(({ heading }) => `“${heading}”`).join(", ");
    return edit.finish([words.nothingPasted], [fill(words.mixedUnits, { headings: named })]);
  }
  const { lines, names, how, cautions } = arrange(block, found, first);
  // A column of units may contradict the headings, so there they are not passed over in silence.
  if (names.includes("unit")) cautions.push(...stated.map(({ heading }) => fill(words.headingUnit, { heading })));
  else if (stated.length) addUnit(lines, names, stated[0].unit);
  const room = Math.max(0, rules.maxRows - start);
  const rows = rowsOf(section);
  const used = lines.slice(0, room);
  used.forEach((cells, offset) => {
    const row = rows[start + offset] ?? edit.addRow();
    cells.forEach((text, column) => {
      if (!names[column]) return;
      const control = field(row, names[column]);
      const value = text && choices.has(names[column]) ? choices.get(names[column]).get(fold(text)) : text;
      edit.set(control, value ?? "");
      if (value !== undefined) return;
      cautions.push(fill(words.choiceUnknown, { text, row: start + offset + 1, column: labelOf(control) }));
    });
  });

  const left = lines.slice(room).filter(hasText);
  if (left.length) {
    cautions.push(fill(words.tooMany, { limit: rules.maxRows, count: left.length, text: left[0].find(Boolean) }));
  }
  const count = used.filter(hasText).length;
  if (!count) return edit.finish([words.nothingPasted], cautions);
  const columns = names.filter(Boolean).map((name) => labelOf(field(blankRow, name))).join(", ");
  const done = [fill(words.pasted, { count, row: start + 1 }), fill(how, { columns })];
  if (edit.replacedCount) cautions.unshift(fill(words.replaced, { count: edit.replacedCount }));
  const mixed = rowsWithLeftOvers(edit, names);
  if (mixed.length) cautions.push(fill(words.leftOver, { rows: mixed.map(numberOf).join(", ") }));
  edit.finish(done, cautions);
}

/** A steel truss's variation must not pass unseen to the slab that is pasted over it. */
function rowsWithLeftOvers(edit, names) {
  return edit.changes
    .filter(({ control, before }) => nameOf(control) === "name" && before.trim())
    .map(({ control }) => control.closest(".row"))
    .filter((row) => controlsOf(row).some((control) => control.value.trim() && !names.includes(nameOf(control))));
}

const hasText = (cells) => cells.some(Boolean);

function addUnit(lines, names, unit) {
  const column = Math.max(names.length, ...lines.map((cells) => cells.length));
  names[column] = "unit";
  lines.filter(hasText).forEach((cells) => (cells[column] = unit));
}

/** The lines that hold values, the field for each column, and what is to be said of the rest. */
function arrange(block, found, first) {
  const lines = block.slice(found ? found.index + 1 : 0);
  const width = lines.reduce((widest, cells) => Math.max(widest, cells.length), 0);
  const { names, cautions } = found ? byHeading(block, found) : byPosition(first, width);
  for (let column = 0; column < width; column++) {
    if (names[column] || found?.columns[column]?.heading) continue;
    const text = lines.find((cells) => cells[column])?.[column];
    if (text) cautions.push(fill(words.columnHomeless, { number: column + 1, text }));
  }
  return { lines, names, cautions, how: found ? words.byHeading : words.byPosition };
}

function byHeading(block, { index, columns }) {
  const titles = block.slice(0, index).filter(hasText);
  const cautions = titles.map((cells) => fill(words.titleUnused, { text: cells.join(" ").trim() }));
  const names = [];
  for (const { heading, name, unit } of columns) {
    const isRepeated = name && names.includes(name);
    if (isRepeated) cautions.push(fill(words.columnRepeated, { heading }));
    else if (heading && !name) cautions.push(fill(words.columnUnknown, { heading }));
    else if (unit && !rules.forces.includes(name)) cautions.push(fill(words.headingUnit, { heading }));
    names.push(isRepeated ? undefined : name);
  }
  return { names, cautions };
}

/** A block never runs on from the cells in view into those that are folded away. */
function byPosition(first, width) {
  const beside = controlsOf(field(blankRow, first).closest(".cells")).map(nameOf);
  return { names: beside.slice(beside.indexOf(first)).slice(0, width), cautions: [] };
}
