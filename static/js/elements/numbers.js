// Numbers in the helpers that work with no connection. The table's own cells are read by the server.
import { fill, words } from "./words.js";

const EITHER_WAY = /^[1-9]\d{0,2}[.,]\d{3}$/;

/** `{ value }` for a number of 0 or more, and otherwise `{ error }`. */
export function readNumber(written) {
  const text = written.trim();
  if (EITHER_WAY.test(text) && text.includes(",")) {
    return { error: fill(words.ambiguous, { text, whole: text.replace(",", ""), decimal: `${text}0` }) };
  }
  if (!/^(\d{1,9}[.,]?\d*|[.,]\d+)$/.test(text)) return { error: words.enterNumber };
  return { value: Number(text.replace(",", ".")) };
}

/** “1,044” could be a thousand, so it gains a 0. */
export function forCell(value, decimalMark) {
  const text = String(Number(value.toPrecision(6))).replace(".", decimalMark);
  return EITHER_WAY.test(text) ? `${text}0` : text;
}
