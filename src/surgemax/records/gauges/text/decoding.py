"""Bring any text to one spelling: UTF-8, LF line ends, ordinary digits, spaces and minus signs."""

import codecs
import re
import unicodedata

from surgemax.records.gauges.notes import Notes

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_LOOKALIKES = {"\ufeff": "", "\u200b": "", "\u2212": "-", "\u2013": "-", "\u2011": "-"}
_PROBE = 4096
_LEGACY_PROBE = 1 << 16
_OTHER_SCRIPTS = ["cp1251", "cp932", "gbk", "cp949"]


def to_utf8(data: bytes, notes: Notes) -> bytes | None:
    """Return the normalised text, or None if `data` is not text."""
    if not data.isascii() or b"\0" in data[:_PROBE]:
        text = unicodedata.normalize("NFKC", _decode(data, notes))
        for odd, plain in _LOOKALIKES.items():
            text = text.replace(odd, plain)
        data = text.encode()
    if b"\0" in data[:_PROBE]:
        return None
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.removesuffix(b"\x1a")  # the end-of-file mark of DOS


def fold(text: str) -> str:
    """Reduce a name to lower-case words without accents: `Marée_obs(m)` gives `maree obs m`."""
    letters = unicodedata.normalize("NFKD", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", plain.lower()))


def _decode(data: bytes, notes: Notes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    probe = data[:_PROBE]
    for zeros, encoding in [(probe[1::2], "utf-16-le"), (probe[::2], "utf-16-be")]:
        if zeros.count(0) > 0.8 * len(zeros):
            return data.decode(encoding, errors="replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return _decode_legacy(data, notes) if b"\0" not in probe else "\0"


def _decode_legacy(data: bytes, notes: Notes) -> str:
    """A wrong guess affects only names, since digits are the same in every code page."""
    head = data[:_LEGACY_PROBE]
    text = head.decode(errors="replace")
    if 4 * text.count("\ufffd") < sum(not letter.isascii() for letter in text):
        # UTF-8 with some invalid bytes, which surrogateescape turns into U+DC80 to U+DCFF.
        escaped = data.decode(errors="surrogateescape")
        return re.sub("[\udc80-\udcff]", lambda byte: chr(ord(byte[0]) - 0xDC00), escaped)
    if words := re.findall(rb"[\x81-\xff][\x40-\xff][\x81-\xff][\x40-\xff]{3,}", head):
        encoding = _guess_encoding(b" ".join(words[:200]))
    else:
        encoding = "cp1252"
    notes.add(f"Assumed the {encoding} encoding for names in {{n}} file(s)", code="encoding")
    return data.decode(encoding, errors="replace")


def _guess_encoding(words: bytes) -> str:
    # Detectors misjudge a few accents in Western text, so they are asked only about other scripts.
    if sum(byte > 0x80 for byte in words) < len(words) / 2:
        return "cp1252"
    import charset_normalizer  # slow to load and seldom needed

    best = charset_normalizer.from_bytes(words, cp_isolation=_OTHER_SCRIPTS).best()
    return best.encoding if best else "cp1252"
