"""The ways to solve a limit state."""
