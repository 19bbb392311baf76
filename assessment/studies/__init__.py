"""Deeper looks at a building or an element. docs/architecture.md says how to add a kind."""
