"""Limits on the size of input. Each is above what real files need."""

from shyre.errors import LimitError

MAX_FILE_BYTES = 1 << 31
MAX_JSON_BYTES = 1 << 28
MAX_LINE_BYTES = 1 << 24
MAX_LINES = 100_000_000
MAX_SEPARATORS = 300_000_000
MAX_NESTING = 100
MAX_DECLARED_NODES = 20_000_000
MAX_HYPEREDGE_SIZE = 100_000
MAX_COUNT = 1_000_000_000


def check_limit(path: object, what: str, amount: int, limit: int) -> None:
    """Refuse an ``amount`` over ``limit``; ``what`` names the amount."""
    if amount > limit:
        raise LimitError(f"{path}: {what} is over the limit of {limit:,}")


def check_nodes(path: object, count: int) -> None:
    """Refuse a file that declares too many nodes, before memory is spent on them."""
    check_limit(path, "the number of nodes", count, MAX_DECLARED_NODES)
