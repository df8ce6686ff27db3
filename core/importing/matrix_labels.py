"""What the labels of a matrix say: which groups are the same, and who was asked."""

from collections.abc import Hashable, Iterable

from core.importing.ages import parse_band
from core.importing.cells import folded, whole_number, words
from core.importing.questions import TooLarge
from core.limits import MAX_GROUPS

_PARTICIPANT = {"participant", "participants", "part", "contactor", "respondent", "respondents", "ego"}
_CONTACT = {"contactee", "cotactee", "contacted", "cnt", "alter"}
_GROUPING = {"age", "ages", "group", "groups", "band"}


def check_group_count(count: int, qualifier: str = "") -> None:
    if count > MAX_GROUPS:
        raise TooLarge(f"The matrix has {qualifier}{count:,} groups; the limit is {MAX_GROUPS}.")


def identity(label: str) -> Hashable:
    """Equal for `contact_[0,10)` and `0-9`, or `Fit` and `contact fit`."""
    number = whole_number(label)
    if number is not None:
        return number
    sides = _PARTICIPANT | _CONTACT | {"contact"}
    name = " ".join(word for word in folded(label).split() if word not in sides)
    return parse_band(label) or name or folded(label)


def identities(labels: list[str]) -> list[Hashable]:
    """As `identity`, unless that would confuse groups such as `Men 0-4` and `Women 0-4`."""
    known = {label: identity(label) for label in dict.fromkeys(labels)}
    if len(set(known.values())) < len(set(map(folded, known))):
        return [folded(label) for label in labels]
    return [known[label] for label in labels]


def role(name: str) -> str | None:
    """Whether a heading names the "participant" or the "contact". A bare "contacts" names the numbers."""
    found = set(words(name))
    contact = bool(found & _CONTACT) or ("contact" in found and bool(found & _GROUPING or len(found) == 1))
    participant = bool(found & _PARTICIPANT) or {"age", "individual"} <= found
    return None if contact == participant else "contact" if contact else "participant"


def participant_side(of_rows: Iterable[str], of_columns: Iterable[str]) -> str | None:
    """From the headings that describe the rows and those that describe the columns, if they agree."""
    votes = {{"participant": "rows", "contact": "columns"}.get(role(name) or "") for name in of_rows}
    votes |= {{"participant": "columns", "contact": "rows"}.get(role(name) or "") for name in of_columns}
    votes.discard(None)
    return votes.pop() if len(votes) == 1 else None
