"""Users' text, kept as text in each format."""

import html
import re
from collections import Counter
from collections.abc import Sequence

_MARKUP = re.compile(r"[\\`*\[\]|~$]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.")
_LATEX = {
    **{sign: "\\" + sign for sign in "&%$#_{}"},
    **{sign: "{" + sign + "}" for sign in "[]*"},  # or a row's first would belong to the line end
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "±": r"$\pm$",
    "×": r"$\times$",
    "→": r"$\to$",
}


def plain(text: object, longest: int | None = None) -> str:
    """On one line, with no control characters, and cut to ``longest`` letters."""
    line = re.sub(r"[\t\n\r]", " ", str(text))
    line = "".join(letter if letter.isprintable() else "\ufffd" for letter in line)
    return line if longest is None or len(line) <= longest else line[: longest - 1] + "…"


def short_names(labels: Sequence[object], longest: int) -> list[str]:
    """Each :func:`plain` and cut, but for those that would then look alike.

    >>> short_names(["abcde", "abcdf", "vwxyz"], 4)
    ['abcde', 'abcdf', 'vwx…']
    """
    cut = [plain(label, longest) for label in labels]
    counts = Counter(cut)
    return [plain(label) if counts[n] > 1 else n for label, n in zip(labels, cut, strict=True)]


def as_html(text: object) -> str:
    return html.escape(plain(text))


def as_latex(text: object) -> str:
    r"""
    >>> print(as_latex(r"5% ± \input{a_b}"))
    5\% $\pm$ \textbackslash{}input\{a\_b\}
    """
    return "".join(_LATEX.get(letter, letter) for letter in plain(text))


def as_markdown(text: object) -> str:
    r"""
    >>> print(as_markdown("<b>a|*b*</b> max_epochs"))
    &lt;b&gt;a\|\*b\*&lt;/b&gt; max_epochs
    """
    return _MARKUP.sub(r"\\\g<0>", html.escape(plain(text), quote=False))
