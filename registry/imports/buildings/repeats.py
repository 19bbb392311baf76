"""Finding the rows of a list that repeat an earlier one."""

import sqlite3

from django.utils.translation import gettext as _

from registry.imports.kinds import Entry
from registry.text import digest

IDS = {"cadastral_designation": "cadastral_designation", "source_id": "address_code"}


class Repeats:
    """What has been seen is kept in a temporary file, so memory does not grow with the list."""

    def __init__(self) -> None:
        self._seen = sqlite3.connect("")
        self._seen.executescript(
            "PRAGMA cache_size = -65536; PRAGMA journal_mode = OFF;"
            "CREATE TABLE seen (key INTEGER PRIMARY KEY, row INTEGER, ids INTEGER)"
        )

    def close(self) -> None:
        self._seen.close()

    def check(self, entry: Entry) -> None:
        values, keys, ids = entry.values, [], 0
        for bit, (field, column) in enumerate(IDS.items()):
            if values[field]:
                keys.append(digest(f"{field} {values[field]}"))
                ids |= 1 << bit
                if earlier := self._find(keys[-1]):
                    message = _("This repeats row %(row)d, which also has %(value)s.")
                    entry.refuse(column, message % {"row": earlier[0], "value": values[field]})
                    return
        # Namesakes at one address are two buildings only if ids of one sort tell them apart.
        if (earlier := self._find(values["twin_key"])) and not earlier[1] & ids:
            message = _("This repeats row %(row)d, which has the same name and address.")
            entry.refuse(
                "name" if entry.row.cells.get("name") else "", message % {"row": earlier[0]}
            )
            return
        rows = [(key, entry.row.number, ids) for key in (*keys, values["twin_key"])]
        self._seen.executemany("INSERT OR IGNORE INTO seen VALUES (?, ?, ?)", rows)

    def _find(self, key: int) -> tuple[int, int] | None:
        query = "SELECT row, ids FROM seen WHERE key = ?"
        found: tuple[int, int] | None = self._seen.execute(query, [key]).fetchone()
        return found
