"""The demo: one real survey, and invented buildings and people around it."""
