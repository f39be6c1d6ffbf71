"""HTML in which a plain string is always text, and formulas as MathML."""

import re
from functools import cache
from html import escape

from math_core import LatexError, LatexToMathML

from ising_exact.verifier.language.notation import Defines, Expression
from ising_exact.verifier.language.typesetting import typeset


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
    end_of_line = "\n" * (name in ("article", "section", "tr"))
    return Html(f"<{name}{pairs}>{joined(*children)}</{name}>{end_of_line}")


def prose(text: str) -> Html:
    """Plain text in which u_μ gets a subscript, and x^(M/2) a superscript."""
    marked = re.sub(r"(?<=\w)_μ", "<sub>μ</sub>", escape(text, quote=False))
    return Html(re.sub(r"\^\(([\w/]+)\)", r"<sup>\1</sup>", marked).replace("mu = ", "μ = "))


def formula(equation: Expression) -> Html:
    """An equation in two pieces, so that a narrow screen can break it at its sign."""
    sign = r"\equiv" if isinstance(equation, Defines) else "="
    left, right = map(typeset, equation.args)
    return element(
        "div.formula", _mathml(left), Html("<wbr>"), _mathml(f"{{}} {sign} {right}"), tabindex="0"
    )


@cache
def _converter() -> LatexToMathML:
    return LatexToMathML(allow_unreliable_rendering=True, fancy_error=False)


def _mathml(latex: str) -> Html:
    """A user's own LaTeX may be beyond the converter; it is then shown as it is."""
    try:
        return Html(_converter().convert_with_local_state(latex, displaystyle=True))
    except LatexError:
        return element("code", latex.removeprefix("{} "))
