"""HTML in which a plain string is always text, and formulas as MathML."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from html import escape

from math_core import LatexError, LatexToMathML

from ising_exact.verifier.language.bands import RISING_DOTS
from ising_exact.verifier.language.notation import Defines, Expression
from ising_exact.verifier.language.typesetting import typeset

_TALL = r"\\(?:left|right|frac|begin|sum|prod|oint|int)"
_FLAT_BRACKETS = re.compile(rf"\\left\(((?:(?!{_TALL}).)*)\\right\)")


class Html(str):
    """Markup that is safe to put in a page. Any other string gets escaped."""


def joined(*children: str) -> Html:
    """The children in a row."""
    return Html("".join(child if isinstance(child, Html) else escape(child) for child in children))


def element(tag: str, *children: str, **attributes: str) -> Html:
    """`element("p.note.wide", …)` has those classes. `for_` stands for the attribute `for`."""
    name, *classes = tag.split(".")
    if classes:
        attributes["class"] = " ".join(classes)
    pairs = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escape(value)}"'
        for key, value in attributes.items()
    )
    if name in ("input", "meta"):
        return Html(f"<{name}{pairs}>")
    end_of_line = "\n" if name in ("article", "section", "tr") else ""
    return Html(f"<{name}{pairs}>{joined(*children)}</{name}>{end_of_line}")


def prose(text: str) -> Html:
    """Plain text in which u_μ gets a subscript, and x^(M/2) a superscript."""
    marked = re.sub(r"(?<=\w)_(\w|first|last)\b", r"<sub>\1</sub>", escape(text, quote=False))
    marked = re.sub(r"\^(?:\(([\w/+−]+)\)|(\w)\b)", r"<sup>\1\2</sup>", marked)
    return Html(re.sub(r"\bmu\b(?= [=≥])", "μ", marked).replace(" - ", " − "))


def formula(equation: Expression) -> Html:
    """An equation in two pieces, so that a narrow screen can break it at its sign."""
    sign = r"\equiv" if isinstance(equation, Defines) else "="
    left, right = map(typeset, equation.args)
    return element(
        "div.formula", _mathml(left), Html("<wbr>"), _mathml(f"{{}} {sign} {right}"), tabindex="0"
    )


def displayed(latex: str) -> Html:
    """A formula that is LaTeX already."""
    return element("div.formula", _mathml(latex), tabindex="0")


def markdown(text: str) -> str:
    """`prose`, with the marks that Markdown would act on escaped."""
    return re.sub(r"[\\`*_|$\[]", r"\\\g<0>", prose(text))


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table of plain text."""
    first, *others = (f"| {' | '.join(map(markdown, row))} |" for row in (header, *rows))
    return "\n".join([first, "|---" * len(header) + "|", *others])


@cache
def _converter() -> LatexToMathML:
    return LatexToMathML(allow_unreliable_rendering=True, fancy_error=False)


def _mathml(latex: str) -> Html:
    """A user's own LaTeX may be beyond the converter; it is then shown as it is."""
    drawn, count = latex.replace(RISING_DOTS, "⋰"), 1
    while count:  # Chromium pads a bracket that may stretch, even where it does not
        drawn, count = _FLAT_BRACKETS.subn(r"{(\1)}", drawn)
    try:
        return Html(_converter().convert_with_local_state(drawn, displaystyle=True))
    except LatexError:
        return element("code", latex.removeprefix("{} "))
