"""Forms, tables, menus and messages."""
