"""From an uploaded table to stored rows: one flow for every kind of table."""
