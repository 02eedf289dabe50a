"""One record's pieces on disk: each a raw reply, and a JSON sidecar that vouches for it."""

import hashlib
import json
from datetime import datetime
from pathlib import Path

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field

from surgemax.common.atomic import atomic_path, write_text
from surgemax.common.errors import SurgemaxError

FORMAT = 1
_SIDECARS = "sources"


class Piece(BaseModel):
    """A sidecar. Users keep these for years: add only fields that have defaults."""

    model_config = ConfigDict(frozen=True)

    format: int = FORMAT
    key: str = Field(pattern=r"^[\w-]+$")
    address: str
    retrieved: AwareDatetime
    checked: AwareDatetime  # when the service was last asked
    file: str | None = Field(default=None, pattern=r"^\w[\w.-]*$")  # None: the service had nothing
    sha256: str | None = None
    years: tuple[int, ...] = ()  # those with at least one usable level
    confirmed: bool = False  # at `checked` the service was up, and twice said that it had none

    @property
    def true_at(self) -> datetime:
        """When this was last known to be all that the service had."""
        return self.checked if self.confirmed else self.retrieved


class Store:
    """The folder `data/<service>/<record>/`. The caller holds the record's lock."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        found = (_read_sidecar(path) for path in (folder / _SIDECARS).glob("*.json"))
        self._pieces = {piece.key: piece for piece in found if piece}

    @property
    def knows_record(self) -> bool:
        """Whether the service has ever sent anything for this id."""
        return any(piece.file for piece in self._pieces.values())

    @property
    def last_checked(self) -> datetime | None:
        """When the service last answered for this record."""
        return max((piece.checked for piece in self._pieces.values()), default=None)

    def keys_with_levels(self) -> list[str]:
        """Return the keys of the pieces that hold levels, newest first."""
        return sorted((key for key, piece in self._pieces.items() if piece.years), reverse=True)

    def intact(self, key: str) -> Piece | None:
        """Return the piece, unless it is absent or its file no longer matches the checksum."""
        piece = self._pieces.get(key)
        if piece is None or piece.file is None:
            return piece
        try:
            with self.path(piece).open("rb") as stream:
                digest = hashlib.file_digest(stream, "sha256").hexdigest()
        except FileNotFoundError:
            return None
        return piece if digest == piece.sha256 else None

    def path(self, piece: Piece) -> Path:
        """Return where the piece's reply is kept."""
        assert piece.file is not None
        return self.folder / piece.file

    def keep(self, piece: Piece, body: bytes, suffix: str) -> Piece:
        """Store a reply. The checksum in its name keeps it from overwriting an earlier version."""
        digest = hashlib.sha256(body).hexdigest()
        name = f"{piece.key}.{digest[:10]}{suffix}"
        piece = piece.model_copy(update={"file": name, "sha256": digest})
        with atomic_path(self.path(piece)) as partial:
            partial.write_bytes(body)
        self.record(piece)
        return piece

    def record(self, piece: Piece) -> None:
        """Write the sidecar, which is what makes a piece count as finished."""
        sidecar = self.folder / _SIDECARS / f"{piece.key}.json"
        write_text(sidecar, piece.model_dump_json(indent=2) + "\n")
        self._pieces[piece.key] = piece


def _read_sidecar(path: Path) -> Piece | None:
    """Return None for a damaged sidecar, so that its piece is fetched again."""
    try:
        fields = json.loads(path.read_bytes())
        if fields["format"] <= FORMAT:
            return Piece.model_validate(fields)
    except (ValueError, LookupError, TypeError):
        return None
    raise SurgemaxError(
        f"{path} was written by a later surgemax; upgrade, or move {path.parent.parent} aside",
        code="later_release",
    )
