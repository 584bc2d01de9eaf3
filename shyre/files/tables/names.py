"""What the names in a header say about its columns."""

import re
from collections.abc import Sequence

from shyre.errors import ShyreError
from shyre.files.input import Input, quoted

_ENDS = [
    ("source|src", "target|tgt|trg|dst"),
    ("source|src|from|start|origin|sender", "target|tgt|trg|dst|dest|destination|to|end"),
    ("sender|from", "receiver|recipient"),
]
_SHORT_ENDS = [("i", "j"), ("u", "v"), ("head", "tail"), ("ego", "alter"), ("bait", "prey")]
_SHORT_ENDS += [("actor|initiator|caller|focal", "recipient|receiver|callee|partner")]
_NODE = "node|vertex|member|author|person|user|actor|gene|protein|participant|student|interactor"
_TERM = "word|keyword|term|item|tag|hashtag|character"
_FIELDS = {
    "authors": ("authors?|au",),
    "keywords": ("(?:author)?keywords?|manualtags|de", "(?:index|automatic)(?:keywords|tags)"),
}
_SIDES = [
    ("i", "j"),
    ("u", "v"),
    ("x", "y"),
    ("from", "to"),
    ("source", "target"),
    ("left", "right"),
]
_HYPEREDGE = (
    "hyperedge|edge|group|set|simplex|paper|publication|article|event|meeting|team|committee"
    "|community|cluster|complex|project|movie|board|class"
)
_OF_REACTIONS = ("reaction", "metabolite|compound|species|node")
_OF_PATHS = ("path|message|mail|email", "node|member|person")
_INTERACTOR = "interactor|symbol|gene|protein|node|uniprot|preferredname|stringid"
_READABLE = ("officialsymbol", "symbol", "preferredname")
_LISTS = (
    "authors|members|subunits|genes|geneids?|proteins|participants|nodes|items|recipients|actors"
)
_WEIGHT = (
    "weights?|counts?|multiplicity|combinedscore|confidence|confidencescore|value|freq|frequency"
    "|strength|score|w|n"
)
_NO_COUNT = (
    "rating|rank|stars|score|confid|prob|simil|corr|cosine|jaccard|dist|length|cost|price|amount"
    "|durat|second|minute|hour|mile|metre|meter|(?<![a-z])(?:km|sign|type|id)(?![a-z])|trust|capac"
)
_MESSAGE = "(?:message|msg|mail|email|m)id|message"
_TIMES = (  # the clearest first, and of two that go together the coarser
    *("timestamp", "(unix|epoch)(time|ts|seconds)?", "datetime", "date", "time", "ts", "when"),
    *("(sent|created|published)(at|on|date|time)?", "(publication|pub)?(date|year)", "py", "t"),
    *("period", "timestep", "snapshot", "season", "month", "week", "day"),
    *("book", "chapter", "episode", "act", "scene", "times(et|tamps)|(time)?interval"),
)
_UNIT = "(date|time|datetime|timestamp|ts|t|year|day|at|ed)?"
_START, _END = (
    f"{_UNIT}({words}){_UNIT}"
    for words in ("start|begin|onset|from|since|first", "end|terminus|to|until|stop|finish|last")
)
_TIME_WORD = re.compile(
    r"(?i)(time|date)(stamp)?|ts|year|month|week|day|hour|minute|onset|terminus"
)


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name[:100].lower())


def _find(names: Sequence[str], words: str) -> int | None:
    pattern = re.compile(f"(?:{words})(?:node)?(?:id|name|label|index)?")
    return next((i for i, name in enumerate(names) if pattern.fullmatch(_plain(name))), None)


def _both(names: Sequence[str], choices: Sequence[tuple[str, str]]) -> list[int] | None:
    for one, other in choices:
        first, second = _find(names, one), _find(names, other)
        if first is not None and second is not None:
            return [first, second]
    return None


def series(names: Sequence[str]) -> list[int]:
    """Return the columns of a series such as ``node1, node2`` or ``gene_a, gene_b``, or ``[]``."""
    plain = {_plain(name): i for i, name in reversed(list(enumerate(names)))}
    for name in reversed(plain):
        stem = name[:-1]
        if name[-1:] == "1" and len(stem) > 1 and stem.isalpha():
            rest = [f"{stem}{number}" for number in range(1, len(names) + 1)]
        elif name[-1:] == "a" and _find([stem], f"{_NODE}|id|name") is not None:
            rest = [stem + letter for letter in "abcdefgh"]
        else:
            continue
        if len(rest) > 1 and rest[1] in plain:
            return [plain[each] for each in rest if each in plain]
    return []


def end_columns(names: Sequence[str]) -> list[int] | None:
    """Return the two columns that a header names as an edge's ends, or None."""
    numbered, paired = series(names), paired_columns(names)
    if len(paired) > 1 or (paired and not numbered):
        numbered = paired[0]
    others = [name * (_plain(name) not in ("start", "end")) for name in names]  # those may be times
    found = _both(others, _ENDS + _SHORT_ENDS) or (numbered if len(numbered) == 2 else None)
    stem = f"(?:{_NODE}|{_TERM}|id|name)"
    found = found or _both(names, [(stem + one, stem + other) for one, other in _SIDES])
    return found or (None if _both(names, [(_HYPEREDGE, _NODE)]) else _both(names, _ENDS))


def numbered_pairs(names: Sequence[str]) -> list[list[int]]:
    """Return the pairs of columns whose names differ only by a last 1 and 2, or a and b."""
    plain = [_plain(name) for name in names]
    second = [name[:-1] + {"1": "2", "a": "b"}.get(name[-1:], " ") for name in plain]
    second = [name * name[:-1].isalpha() for name in second]
    return [
        [column, plain.index(name)] for column, name in enumerate(second) if name and name in plain
    ]


def paired_columns(names: Sequence[str]) -> list[list[int]]:
    """Return the pairs of columns such as ``Symbol A, Symbol B`` in an interaction table.

    Those with the most readable labels, such as gene symbols, come first.
    """
    plain = {_plain(name): i for i, name in reversed(list(enumerate(names)))}
    pairs = []
    for name, column in plain.items():
        stem = name[:-1]
        second, third = {"a": ("b", "c"), "1": ("2", "3")}.get(name[-1:], (" ", " "))
        if stem + second in plain and stem + third not in plain and re.search(_INTERACTOR, stem):
            rank = next(n for n, word in enumerate((*_READABLE, "")) if word in stem)
            pairs.append((rank, column, plain[stem + second]))
    return [[one, other] for _, one, other in sorted(pairs)]


def list_column(names: Sequence[str]) -> int | None:
    """Return the column whose name, such as ``authors``, means lists of members, or None."""
    plain = [_plain(name) for name in names]
    listed = f".*(?:{_NODE})list|.*molecules.*|{_FIELDS['keywords'][0]}"
    for pattern in (f"(?:{_LISTS})", f"(?:{_LISTS}).*", f".*(?:{_LISTS})", "au", listed):
        for column, name in enumerate(plain):
            if re.fullmatch(pattern, name) and not re.search("^n(um|o)?(?!ode)|count|size", name):
                return column
    return None


def is_node(name: str) -> bool:
    """Return whether a column name means nodes, as ``author`` does."""
    return _find([name], _NODE) is not None


def is_key(name: str) -> bool:
    """Return whether a column name, such as ``id``, may identify the nodes in a table of nodes."""
    return is_node(name) or name.lower() in ("id", "label", "name")


def label_column(names: Sequence[str]) -> int | None:
    """Return the column of a node table that holds the nodes' names, or None."""
    return _clearest(names, ("label", f"(?:{_NODE}|full|display)?name", f"{_NODE}|{_TERM}|title"))


def node_count_column(names: Sequence[str]) -> int | None:
    """Return the column of a node table that says how many groups each node is in."""
    groups = "documents|occurrences|papers|publications|articles|records|docs|groups"
    of_groups = f"(?:weight|n|num|numberof|total)?(?:{groups})(?:count)?"
    return _clearest(names, (of_groups, "counts?|freq|frequency|n"))


def _clearest(names: Sequence[str], patterns: Sequence[str]) -> int | None:
    plain = [_plain(name) for name in names]
    found = (i for p in patterns for i, name in enumerate(plain) if re.fullmatch(p, name))
    return next(found, None)


def field_column(names: Sequence[str], field: str) -> int | None:
    """Return a bibliography's column for ``field``, ``"authors"`` or ``"keywords"``, or None."""
    return _clearest(names, _FIELDS.get(field.lower(), ()))


def member_columns(names: Sequence[str]) -> list[int]:
    """Return columns such as ``member1, member2, ...`` if the table has others too, or ``[]``."""
    numbered = series(names)
    nodes = numbered and (_find([names[numbered[0]][:-1]], f"{_NODE}|{_TERM}|name|v|x") is not None)
    return numbered if nodes and len(numbered) < len(names) else []


def is_group(name: str) -> bool:
    """Return whether a column name means hyperedges, as ``paper`` does."""
    return _find([name], f"{_HYPEREDGE}|doc|document") is not None


def are_positions(names: Sequence[str]) -> bool:
    """Return whether these are default column names: pandas' 0, 1, ... or R's V1, V2, ..."""
    counted = ([f"{v}{i + bool(v)}" for i in range(len(names))] for v in ("", "V", "X", "Var"))
    return len(names) > 1 and list(names) in counted


def membership_columns(names: Sequence[str]) -> list[int] | None:
    """Return the two columns that a header names as a hyperedge and its node, or None."""
    choices = [(_HYPEREDGE, _NODE), ("(?:hyper)?edges", "nodes"), _OF_REACTIONS, _OF_PATHS]
    return None if end_columns(names) else _both(names, choices)


def counts_groups(name: str) -> bool | None:
    """Return True if a weight column's name means counts, False if it rules them out, or None."""
    if re.search(_NO_COUNT, name[:100].lower()):
        return False
    counts = "(?:edge)?counts?|multiplicity|freq|frequency|n|(?:co)?occurrences?"
    return True if re.fullmatch(counts, _plain(name)) else None


def weight_column(names: Sequence[str]) -> int | None:
    """Return the column whose name most clearly means weights, or None."""
    found = (_find(names, f"(?:edge)?{word}") for word in _WEIGHT.split("|"))
    return next((column for column in found if column is not None), None)


def time_column(names: Sequence[str]) -> int | None:
    """Return the column whose name most clearly means a time. A year comes before a month."""
    t_is_an_end = not {"s", "h"}.isdisjoint(map(_plain, names))  # beside source or head
    words = [word for word in _TIMES if word != "t" or not t_is_an_end]
    return _clearest(names, [word + "(utc|ms|id|no|number)?" * (len(word) > 2) for word in words])


def spell_columns(names: Sequence[str]) -> list[int]:
    """Return the columns named as a time interval: ``[start, end]``, ``[start]`` or ``[]``."""
    start, end = (_clearest(names, [pattern]) for pattern in (_START, _END))
    return [] if start is None else [start] if end is None else [start, end]


def publication_year(names: Sequence[str]) -> int | None:
    """Return a bibliography's column of years, or None. It takes priority over other dates."""
    listed = field_column(names, "authors") is not None
    return _clearest(names, ["py", "(publication|pub)year", *["year"] * listed])


def has_time_word(name: str) -> bool:
    """Return whether a name has a word for times in it, as ``contact_time`` and ``endDate`` do."""
    words = re.findall("[A-Z]?[a-z]+|[A-Z]+", name[:100])
    return time_column([name]) is not None or any(map(_TIME_WORD.fullmatch, words))


def message_columns(names: Sequence[str]) -> list[int] | None:
    """Return the columns that a header names as a sender and then its recipients, or None."""
    sender, words = _find(names, "sender|from"), "to|cc|bcc|recipients?|receivers?"
    recipients = [i for i, name in enumerate(names) if _find([name], words) is not None]
    return None if sender is None or not recipients else [sender, *recipients]


def side_columns(names: Sequence[str]) -> list[int] | None:
    """Return the two columns that a header names as a group's tails and its heads, or None."""
    tails = "tails?|substrates?|reactants?|inputs?|sources|senders?|from"
    return _both(names, [(tails, "heads?|products?|outputs?|targets|recipients?|to")])


def message_column(names: Sequence[str]) -> int | None:
    """Return the column of message ids, or None."""
    return _clearest(names, [_MESSAGE])


def surely_names(cells: Sequence[str]) -> bool:
    """Return whether a row is surely a header, such as ``source, target``, whatever follows it."""
    return bool(_both(cells, _ENDS) or membership_columns(cells) or side_columns(cells))


def maybe_names(cells: Sequence[str]) -> bool:
    """Return whether a row may be a header, such as ``node1, node2``.

    It could still be data, if the rows below have labels like it.
    """
    return surely_names(cells) or bool(end_columns(cells) or series(cells))


def parse_columns(columns: str | None, fewest: int = 2) -> list[str]:
    """Split ``--columns`` at its commas, and check that it has from ``fewest`` to three entries."""
    if columns is None:
        return []
    entries = [entry.strip() for entry in columns.split(",")]
    if not fewest <= len(entries) <= 3 or not all(entries):
        raise ShyreError(
            f"--columns takes two or three numbers or names, such as 2,3, not {quoted(columns)}"
        )
    return entries


def chosen_column(source: Input, entry: str, names: Sequence[str], width: int, flag: str) -> int:
    """Return the position, from 0, of the column that ``entry`` gives by name or number from 1."""
    if re.fullmatch("[0-9]{1,9}", entry):
        if not 1 <= int(entry) <= width:
            raise source.error(f"has columns 1 to {width}, but {flag} asks for {entry}")
        return int(entry) - 1
    folded = [name.casefold() for name in names]
    if entry.casefold() not in folded and (field := field_column(names, entry)) is not None:
        return field
    if folded.count(entry.casefold()) != 1:
        header = f"its header is {quoted(', '.join(names))}" if names else "it has no header"
        raise source.error(f"has no single column {quoted(entry)} for {flag}; {header}")
    return folded.index(entry.casefold())
