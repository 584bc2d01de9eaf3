"""JSON, parsed within limits."""

import json
from typing import Any

import numpy as np

from shyre.files import limits
from shyre.files.input import Input, quoted


def parse_json(source: Input) -> Any:
    """Parse JSON within the limits on size and nesting. A repeated key in an object is refused."""
    data = source.data
    limits.check_limit(source.path, "the size of JSON in bytes", len(data), limits.MAX_JSON_BYTES)
    limits.check_limit(source.path, "the nesting", _depth(data), limits.MAX_NESTING)

    def without_repeats(fields: list[tuple[str, Any]]) -> dict[str, Any]:
        record = dict(fields)
        if len(record) < len(fields):
            raise ValueError(f"an object has a field twice: {quoted([key for key, _ in fields])}")
        return record

    try:
        return json.loads(data.decode(), object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        raise source.error(f"is not valid JSON: {error.msg}", error.lineno) from None
    except ValueError as error:
        raise source.error(f"is not valid JSON: {str(error).partition(';')[0]}") from None


def _depth(data: bytes) -> int:
    """Return the deepest nesting of brackets outside strings, without the parser's recursion."""
    others = bytes(set(range(256)) - set(b'"[]{}'))
    marks = data.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, others)
    codes = np.frombuffer(marks, np.uint8)
    steps = np.zeros(256, np.int8)
    steps[list(b"[{")], steps[list(b"]}")] = 1, -1
    in_string = np.logical_xor.accumulate(codes == ord('"'))
    # 16 bits are plenty: the depth passes the limit long before it overflows.
    return int(np.cumsum(steps[codes[~in_string]], dtype=np.int16).max(initial=0))
