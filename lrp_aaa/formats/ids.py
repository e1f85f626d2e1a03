"""Match the ids that a user gives to an instance's own, where the two only look the same."""

from collections import defaultdict
from collections.abc import Iterable

from lrp_aaa.formats.tables.sheet import trimmed
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.words import quoted


class OwnIds:
    """An instance's ids of one kind.

    Reading a table joins letters to their accents and makes spaces plain. So an id that is copied
    from that very table into a flag or a plan may differ from the instance's in those two ways.
    """

    def __init__(self, ids: Iterable[str]) -> None:
        self._alike: dict[str, list[str]] = defaultdict(list)
        for own in ids:
            self._alike[trimmed(own)].append(own)

    def find(self, given: str) -> str:
        """Return the one id that looks like `given`, or else `given` itself."""
        alike = self._alike.get(trimmed(given), [])
        return alike[0] if len(alike) == 1 else given


def json_id(value: object) -> str:
    """Return an id that JSON gives as text or as a whole number."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(f"{quoted(value)} is not an id")
    return str(value).encode(errors="replace").decode()  # JSON can spell half a character
