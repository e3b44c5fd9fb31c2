"""How much of a cube each class takes up, from labelled wells. See docs/uncertainty.md."""
