// Text from a spreadsheet's clipboard as a block of cells, and which field each column is for.

const TITLE_ROWS = 30;
// A spreadsheet quotes a cell that holds a line break. Quotes with a tab between are ditto marks.
const CELL = /(?:"((?:[^"\t]|"")+)"(?=[\t\n])|([^\t\n]*))([\t\n])/gy;
const UNIT_AT_END = /[,([]\s*((?:[kM]?N|[kM]?Pa|kgf?|tf?)\s*[·/]?\s*(?:m[²2]?)?)\s*[)\]]?$/;

/** As the server compares headings: with no case, diacritics, spaces or punctuation. */
export const fold = (text) => text.normalize("NFKD").toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

export const byFoldedKey = (table) => new Map(Object.entries(table).map(([key, value]) => [fold(key), value]));

/** Empty lines inside the block are kept, or the cells under them would move up. */
export function readBlock(text) {
  const lines = [[]];
  for (const [, quoted, plain, end] of `${text.replace(/\r\n?/g, "\n")}\n`.matchAll(CELL)) {
    lines.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s+/g, " ").trim());
    if (end === "\n") lines.push([]);
  }
  return lines.slice(0, lines.findLastIndex((cells) => cells.some(Boolean)) + 1);
}

/** Lines of a CSV file, which would all land in one column. */
export const isSeparatedOtherwise = (lines) =>
  lines.every((cells) => cells.length === 1) &&
  lines.filter(([text]) => text.split(/[;|]|,(?! )/).length > 3).length > lines.length / 2;

/** The heading row's place and its columns, or null if there is none. */
export function findHeadings(lines, known) {
  const isOneColumn = lines.every((cells) => cells.length === 1);
  for (const [index, cells] of lines.slice(0, isOneColumn ? 1 : TITLE_ROWS).entries()) {
    const columns = cells.map((heading) => {
      const name = known.get(fold(heading.replace(UNIT_AT_END, "")));
      return { heading, name, unit: heading.match(UNIT_AT_END)?.[1].trim() };
    });
    const names = new Set(columns.map(({ name }) => name).filter(Boolean));
    if (names.size >= (isOneColumn ? 1 : 2)) return { index, columns };
  }
  return null;
}
