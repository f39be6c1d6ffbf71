"""The argument of a Jacobi function as a sum of multiples of points."""

from fractions import Fraction

from ising_exact.verifier.engine.evaluation import Scope
from ising_exact.verifier.engine.program import Node, rational_value
from ising_exact.verifier.engine.sampling import Gaussian

_NOTHING = Gaussian(Fraction(0), Fraction(0))


def linear_form(node: Node, scope: Scope) -> dict[Node, Gaussian]:
    """{point: multiple}, without multiples that are 0. What is no such sum is a point itself."""
    form: dict[Node, Gaussian] = {}

    def add(term: Node, scale: Gaussian) -> None:
        if term.kind == "add":
            for child in term.children:
                add(child, scale)
            return
        others, multiple = [], scale
        for factor in term.children if term.kind == "multiply" else [term]:
            if factor.kind == "rational":
                value = rational_value(factor.data, scope)
                multiple = Gaussian(multiple.real * value, multiple.imag * value)
            elif factor.kind == "constant" and factor.data == "I":
                multiple = Gaussian(-multiple.imag, multiple.real)
            else:
                others.append(factor)
        if multiple == _NOTHING:
            return
        if len(others) == 1 and others[0].kind == "add":
            add(others[0], multiple)
            return
        point, multiple = (others[0], multiple) if len(others) == 1 else (term, scale)
        known = form.get(point, _NOTHING)
        form[point] = Gaussian(known.real + multiple.real, known.imag + multiple.imag)

    add(node, Gaussian(Fraction(1), Fraction(0)))
    return {point: multiple for point, multiple in form.items() if multiple != _NOTHING}


def on_imaginary_axis(form: dict[Node, Gaussian]) -> tuple[Fraction, Fraction] | None:
    """(a, b) if the form is a η + b iK', with real a and b."""
    named = {point.data: multiple for point, multiple in form.items() if point.kind == "constant"}
    etas, periods = named.get("eta", _NOTHING), named.get("Kp", _NOTHING)
    if len(form) > len(named.keys() & {"eta", "Kp"}) or etas.imag or periods.real:
        return None
    return etas.real, periods.imag
