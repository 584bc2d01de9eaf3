"""``shyre.aliases``, as ea424cb had it."""

from shyre._compat import install
from shyre._compat.names import MEMBERS, MOVED, NAMES, RELEASED_DEFAULTS, STORED_CLASSES

__all__ = ["MEMBERS", "MOVED", "NAMES", "RELEASED_DEFAULTS", "STORED_CLASSES", "install"]
