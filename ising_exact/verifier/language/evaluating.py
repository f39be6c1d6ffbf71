"""The Jacobi functions as users call them, so that sn(0) is 0 and sn(−u) is −sn(u).

The classes of jacobi.py never evaluate when they are called, rebuilt or unpickled. The paper, the
parser and the judges use those, and so rest on nothing here. Only the public names at the end of
this file, and `subs`, put in values.
"""

from typing import Any, TypeVar, cast

import sympy
from sympy import I, pi
from sympy.core.parameters import global_parameters

from ising_exact.verifier.language import jacobi
from ising_exact.verifier.language.modulus import E_of, Ep_of, Expression, K_of, Kp_of, k

_Class = TypeVar("_Class")

# In these the Jacobi functions of a shifted argument are written.
_TRIPLE = sympy.symbols("sn cn dn", cls=sympy.Dummy)
_AT_0 = sympy.S.Zero, sympy.S.One, sympy.S.One
_COMPLETE = {
    K_of: {0: pi / 2, 1: sympy.zoo},
    Kp_of: {0: sympy.zoo, 1: pi / 2},
    E_of: {0: pi / 2, 1: sympy.S.One},
    Ep_of: {0: sympy.S.One, 1: pi / 2},
}
_ODD = (jacobi.am, jacobi.F, jacobi.epsilon)


def _periods(modulus: Expression) -> tuple[Expression, Expression]:
    is_complement = modulus == sympy.sqrt(1 - k**2)
    return (Kp_of(k), K_of(k)) if is_complement else (K_of(modulus), Kp_of(modulus))


def quarter_periods(argument: Expression, modulus: Expression) -> tuple[Expression, Expression]:
    """The whole numbers a and b in argument = aK + ibK' + …, each with a known parity, or 0."""
    if modulus.is_positive is False or modulus == -k:  # the shifts take k for the root of k²
        return sympy.S.Zero, sympy.S.Zero
    expanded = sympy.expand_mul(argument, deep=False)
    K, Kp = _periods(modulus)
    counts = (expanded.coeff(K), sympy.expand(expanded.coeff(Kp) / I))
    across, up = (n if n.is_even is not None and n.is_integer else sympy.S.Zero for n in counts)
    return across, up


def less_periods(
    argument: Expression, modulus: Expression, across: Expression, up: Expression
) -> Expression:
    """argument − across × K − up × iK'."""
    K, Kp = _periods(modulus)
    shift = across * K + up * I * Kp
    return sympy.expand_mul(argument - shift) if shift != 0 else argument


def shifted(call: Expression, across: Expression, up: Expression, *at_x: Expression) -> Expression:
    """The `call` pq(x + across × K + up × iK'), from sn, cn and dn at x (DLMF 22.4.3)."""
    (s, c, d), modulus = _TRIPLE, (*call.args, k)[1]
    if across.is_odd:
        complement = sympy.sqrt(1 - modulus**2)
        s, c, d = c / d, -complement * s / d, complement / d
    if up.is_odd:
        s, c, d = 1 / (modulus * s), -I * d / (modulus * s), -I * c / s
    first, second = ((-1) ** sympy.expand((n - int(n.is_odd)) / 2) for n in (across, up))
    value = _quotient(type(call).__name__, first * s, first * second * c, second * d)
    return value.xreplace(dict(zip(_TRIPLE, at_x, strict=True)))


def _quotient(name: str, s: Expression, c: Expression, d: Expression) -> Expression:
    factor = {"s": s, "c": c, "d": d, "n": sympy.S.One}
    return factor[name[0]] / factor[name[1]]


def evaluated(term: Expression) -> Expression:
    """The value at the modulus 0 or 1 or at whole quarter periods; a minus sign is taken out."""
    head, name = type(term), type(term).__name__
    if head in _COMPLETE:
        return _COMPLETE[head].get(term.args[0], term)
    if head not in _ODD and name not in jacobi.GLAISHER:
        return term
    x, modulus = (*term.args, k)[:2]
    if x.has(sympy.zoo, sympy.nan):
        return sympy.nan
    if head in _ODD:
        return _odd_function(term, x, modulus)
    if modulus == 0:
        return _quotient(name, sympy.sin(x), sympy.cos(x), sympy.S.One)
    if modulus == 1:
        return _quotient(name, sympy.tanh(x), 1 / sympy.cosh(x), 1 / sympy.cosh(x))
    counts = quarter_periods(x, modulus)
    if less_periods(x, modulus, *counts) == 0:
        value = shifted(term, *counts, *_AT_0)
        return sympy.zoo if value.has(sympy.zoo) else value
    return (-1) ** name.count("s") * head(-x, modulus) if _is_negated(x) else term


def _is_negated(x: Expression) -> bool:
    """Only if every term has a minus sign, so that u − η and η − u both stay."""
    return all(part.could_extract_minus_sign() for part in sympy.Add.make_args(x))


def _odd_function(term: Expression, x: Expression, modulus: Expression) -> Expression:
    if x == 0 or modulus == 0:
        return x
    quarter = K_of(modulus)
    point, value = {
        jacobi.am: (quarter, pi / 2),
        jacobi.F: (pi / 2, quarter),
        jacobi.epsilon: (quarter, E_of(modulus)),
    }[type(term)]
    if x in (point, -point):
        return x / point * evaluated(value)
    if isinstance(term, jacobi.epsilon) and modulus == 1:
        return sympy.tanh(x)
    # On its cuts along the imaginary axis, am is not odd.
    is_odd = x.is_real or not isinstance(term, jacobi.am)
    return -term.func(-x, modulus) if is_odd and _is_negated(x) else term


def _evaluating(written: _Class) -> _Class:
    """A class that stands for `written` in `isinstance`, `has` and `==`, but evaluates a call."""
    base: Any = written

    def call(_: type, *arguments: object, evaluate: bool | None = None) -> Expression:
        term = base(*arguments)
        is_wanted = global_parameters.evaluate if evaluate is None else evaluate
        return evaluated(term) if is_wanted else term

    behaviour = {
        "__call__": call,
        "__instancecheck__": lambda _, instance: isinstance(instance, base),
        "__subclasscheck__": lambda _, kind: issubclass(kind, base),
        "__eq__": lambda cls, other: other is cls or other is base,
        "__hash__": lambda _: hash(base),
    }
    kind = type("Evaluating", (type(base),), behaviour)
    names = {"__doc__": base.__doc__, "__module__": __name__, "__slots__": ()}
    return cast(_Class, kind(base.__name__, (base,), names))


sn, cn, dn = _evaluating(jacobi.sn), _evaluating(jacobi.cn), _evaluating(jacobi.dn)
ns, nc, nd = _evaluating(jacobi.ns), _evaluating(jacobi.nc), _evaluating(jacobi.nd)
sc, sd, cd = _evaluating(jacobi.sc), _evaluating(jacobi.sd), _evaluating(jacobi.cd)
cs, ds, dc = _evaluating(jacobi.cs), _evaluating(jacobi.ds), _evaluating(jacobi.dc)
am, F = _evaluating(jacobi.am), _evaluating(jacobi.F)
