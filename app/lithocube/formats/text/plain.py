"""Users' own words, made safe for the headers of text files."""


def one_line(text: str) -> str:
    """One line, with no colon to end a header field early."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return " ".join(printable.replace(":", ";").split())
