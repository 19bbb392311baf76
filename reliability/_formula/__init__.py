"""Typed formulas: parsed against a whitelist, and never handed to the interpreter."""
