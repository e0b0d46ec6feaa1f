"""The machinery behind every lower bound. docs/bounds.md gives the argument."""
