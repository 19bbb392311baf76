// After a refused form, the keyboard and the screen reader start at what went wrong.
document.querySelector(".problems[tabindex]:not([hidden])")?.focus();
