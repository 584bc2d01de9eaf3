"""Cells that list several nodes: what separates them, and how they are split."""

import re
from collections.abc import Sequence
from email.utils import getaddresses

from shyre.errors import ShyreError
from shyre.files.tables.dialects import split_names
from shyre.files.tables.separators import NAMES
from shyre.files.tables.sheet import Sheet, Split, is_collection, value_of
from shyre.files.tables.table import SPACE, Column

SURE = (";", "|")
MARKS = (*SURE, " and ", ",", "/")
NOBODY = ("[No author name available]", "[Anonymous]", "others", "et al.", "NA", "None", "-")
"""What tables and bibliographies put where a member is unknown."""

_TEXT = r"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+\""""
_BARE = r"""[^,:'"()\[\]{}\s][^,'"()\[\]{}\n]*+"""
ITEM = re.compile(f"{_TEXT}|{_BARE}")
"""An item of a collection as Python prints it."""

_LITERAL = re.compile(r"[\[({](.*)[\])}]|c\((.*)\)|frozenset\(\{(.*)\}\)", re.S)
_AMOUNT = re.compile(r"(?<=\S)\(\d+\)$")


def items_of(text: str) -> list[str]:
    """Return the items, unquoted, in the text between a printed collection's brackets."""
    items = (item.strip() for item in ITEM.findall(text))
    return [re.sub(r"""\\([\\'"])""", r"\1", i[1:-1]) if i[0] in "'\"" else i for i in items]


def member_splitter(sheet: Sheet, columns: Sequence[int], given: str | None) -> Split:
    """Return a function that splits a cell of these columns into a group's members.

    ``given`` is ``--member-separator``. Without it, the separator is guessed, and that is logged.
    """
    texts = [text for column in columns for text in sheet[column].distinct() if text]
    if any(is_collection(value_of(text)) for text in texts):
        return _splitter(_given(given))
    usual = next((mark for mark in MARKS if any(mark in text for text in texts)), SPACE)
    mark = _given(given) or ("," if all(map(_LITERAL.fullmatch, texts)) else usual)
    if given is None:
        said = f"the members in {sheet.called(columns)} are split at {mark!r}"
        tell = sheet.source.note if mark in SURE else sheet.source.warn
        tell(f"{said}; --member-separator changes that")
    split = _splitter(mark)
    lists = [list(split(text)) for text in texts]
    if all(_AMOUNT.search(member) for members in lists for member in members):
        sheet.source.note(
            "a number in brackets after each member is taken for its amount, and left out"
        )
        return lambda text: [_AMOUNT.sub("", member) for member in split(text)]
    stops = [
        sum(member.endswith(".") for member in members[:-1]) for members in lists if members[1:]
    ]
    if stops and 2 * sum(map(bool, stops)) < len(stops) and all(t.endswith(".") for t in texts):
        return lambda text: split(text[:-1])  # PubMed ends each list with a full stop
    return split


def recipient_splitter(
    sheet: Sheet, senders: Column, recipients: Sequence[Column], given: str | None
) -> Split | None:
    """Return a function that splits a cell into recipients, or None if no cell lists several.

    Unless a separator is ``given``, it must be a mark that is in no sender's label. Such a mark is
    used if the pieces are mail addresses, if the header names recipients, or if the header says
    ``to`` and the pieces are labels elsewhere.
    """
    if given is not None:
        return _splitter(_given(given))
    if sheet.nodes is not None or not re.search(r"[;|, \[]", "".join(sheet.table.texts)):
        return None
    texts, own = [text for column in recipients for text in column.distinct()], senders.distinct()
    if "[...]" in texts:
        return _splitter(None, tuples=False)
    texts, header = [t for t in texts if t and type(t) is str], " ".join(sheet.header).lower()
    named, mailed = (
        re.search(r"\b(recipient|receiver|b?cc\b|targets)", header),
        re.search(r"\bto\b", header),
    )
    if any(text.count("@") > 1 and ">" in text for text in texts):
        sheet.source.note("its cells list mail addresses; the names before them are left out")
        return lambda text: [address for _, address in getaddresses([text.replace(";", ",")])]
    if texts and (named or mailed) and all(map(_LITERAL.fullmatch, texts)):
        return _splitter(",") if any("," in text for text in set(texts).difference(own)) else None
    labels, spelled = {*own, *texts} if named or mailed else set(), "\0".join(own)
    for mark in (mark for mark in (*SURE, ",", SPACE) if mark not in spelled):
        pieces = [piece.strip() for text in texts if mark in text for piece in text.split(mark)]
        known = [piece in labels or "@" in piece for piece in pieces if piece]
        least = 0.8 if mark == SPACE or not labels else -1 if named else 0.2
        if known and sum(known) > least * len(known):
            sheet.source.note(f"recipients are split at {mark!r}; --member-separator changes that")
            return _splitter(mark)
    return None


def _given(mark: str | None) -> str | None:
    if mark == "":
        raise ShyreError("--member-separator needs some text, such as ;")
    return mark and {name: mark for mark, name in NAMES.items()}.get(mark, mark)


def _splitter(mark: str | None, tuples: bool = True) -> Split:
    """Return a function that splits text at ``mark``, and a collection into its items.

    With ``tuples=False``, a tuple stays one label.
    """

    def split(cell: str) -> list:
        value = value_of(cell)
        if is_collection(value) and (tuples or cell == "[...]"):
            return list(value)
        if mark is None or value is not cell:
            return [value]
        if mark == "," and (literal := _LITERAL.fullmatch(cell)):
            parts = items_of("".join(filter(None, literal.groups())))
        else:
            parts = (
                split_names(cell) if mark == "," else cell.split(None if mark == SPACE else mark)
            )
        members = [member for part in parts if (member := part.strip()) and member != "et al."]
        return [] if cell in NOBODY else members

    return split
