"""Finds the encoding of a text file as people really save it."""

import codecs


def encoding_of(start: bytes) -> str:
    """From a file's first bytes. UTF-8 is only a first guess, as Windows-1252 has no mark."""
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = start[0:200:2], start[1:200:2]
    if odd.count(0) > len(odd) / 2 and 0 not in even:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and 0 not in odd:
        return "utf-16-be"
    return "utf-8-sig"


def decoded(content: bytes) -> str:
    """Raises UnicodeDecodeError for what is not text."""
    encoding = encoding_of(content[:200])
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8-sig":
            raise
        return content.decode("cp1252")
