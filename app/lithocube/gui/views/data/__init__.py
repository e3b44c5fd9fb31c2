"""The inputs, and the dialogs that import and edit them."""
