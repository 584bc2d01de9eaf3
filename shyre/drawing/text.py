"""Shortening and escaping the user's text for figures, HTML, LaTeX and Markdown."""

import html
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

_INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060"  # joiners and the like, in real names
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
    """Return ``text`` on one line, without control characters, and at most ``longest`` long."""
    line = re.sub(r"[\t\n\r]", " ", str(text))
    line = "".join(letter if _is_text(letter) else "\ufffd" for letter in line)
    return line if longest is None or len(line) <= longest else line[: longest - 1] + "…"


def _is_text(letter: str) -> bool:
    return letter.isprintable() or letter in _INVISIBLE or unicodedata.category(letter) == "Zs"


def short_names(labels: Sequence[object], longest: int) -> list[str]:
    """Return a name of about ``longest`` characters at most for each label, to show in a figure.

    Labels that would look alike when cut keep the part in which they differ, or get a number.

    >>> short_names(["The School of Art", "The School of Law", "Trinity College"], 8)
    ['The…f Art', 'The…f Law', 'Trinity…']
    """
    whole, cut = [plain(label) for label in labels], [plain(label, longest) for label in labels]
    counts, seen, names, side = Counter(cut), Counter[str](), [], longest // 4
    for own, short in zip(whole, cut, strict=True):
        name = own if counts[short] > 1 else short
        if len(name) > 1.5 * longest:
            same = max((_alike(own, each) for each in whole if each != own), default=0)
            rest = plain(own[max(same - side, 0) :], 2 * side + 1)
            name = f"{own[: longest // 2 - 1]}…{rest}"
        seen[name] += 1
        names.append(f"{name} ({seen[name]})" if seen[name] > 1 else name)
    return names


def _alike(one: str, other: str) -> int:
    """Return the length of the common prefix of two texts."""
    pairs = enumerate(zip(one, other, strict=False))
    return next((at for at, (a, b) in pairs if a != b), min(len(one), len(other)))


def as_html(text: object) -> str:
    return html.escape(plain(text))


def as_latex(text: object) -> str:
    r"""Return ``text`` on one line, escaped for LaTeX.

    >>> print(as_latex(r"5% ± \input{a_b}"))
    5\% $\pm$ \textbackslash{}input\{a\_b\}
    """
    return "".join(_LATEX.get(letter, letter) for letter in plain(text))


def as_markdown(text: object) -> str:
    r"""Return ``text`` on one line, escaped for Markdown.

    >>> print(as_markdown("<b>a|*b*</b> max_epochs"))
    &lt;b&gt;a\|\*b\*&lt;/b&gt; max_epochs
    """
    return _MARKUP.sub(r"\\\g<0>", html.escape(plain(text), quote=False))
