"""Users' own words, made safe for the text files that we write."""


def one_line(text: str) -> str:
    """One line, with no colon to end a header field early."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return " ".join(printable.replace(":", ";").split())


def text_bytes(text: str) -> bytes:
    """UTF-8; with a byte-order mark when not ASCII, which Excel needs."""
    encoding = "utf-8" if text.isascii() else "utf-8-sig"
    return text.encode(encoding, errors="replace")
