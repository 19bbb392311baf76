// The scripts' sentences come from the page, in its language.

export const words = document.getElementById("element-words").dataset;

export const fill = (sentence, values) => sentence.replace(/\{(\w+)\}/g, (_, name) => values[name]);
