"""Unpack a compressed reply. The HTTP library would, but it accepts one that stops short."""

import zlib

from surgemax.records.downloads.failures import PassingError, RequestError

_GZIP_OR_ZLIB = 32 + zlib.MAX_WBITS


def unpack(body: bytes, encoding: str, largest: int) -> bytes:
    """Return the body as it was before `Content-Encoding`, or its first `largest` + 1 bytes."""
    encoding = encoding.strip().lower()
    if encoding in ("br", "zstd", "compress"):
        raise RequestError(f"a reply compressed with {encoding}, which was not asked for")
    if encoding not in ("gzip", "x-gzip", "deflate"):
        return body
    plain = bytearray()
    while body and len(plain) <= largest:  # gzip allows several members
        member = zlib.decompressobj(_GZIP_OR_ZLIB)
        try:
            plain += member.decompress(body, largest + 1 - len(plain))
        except zlib.error as error:
            raise PassingError("the compressed reply is damaged") from error
        if not member.eof and len(plain) <= largest:
            raise PassingError("the compressed reply was cut off")
        body = member.unused_data.lstrip(b"\0")
    return bytes(plain)
