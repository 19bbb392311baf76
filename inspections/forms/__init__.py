"""The rules for a survey. The browser, the API and file import all go through them."""
