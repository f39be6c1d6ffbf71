"""Leads SymPy's calculus to ours, for expressions with our functions. Others pass unchanged.

SymPy asks `f.has(k)` before it asks f anything, and K and sn(u) do not show their k. No method of
theirs is called in time to stop `integrate(K, k)` from giving K k. So a few of SymPy's own methods
are wrapped, once, when `ising_exact.verifier` is imported.
"""

from collections.abc import Callable, Iterator
from functools import partial, wraps
from itertools import count
from typing import Any

import sympy
from sympy.integrals.heurisch import heurisch

from ising_exact.errors import InputError
from ising_exact.verifier.calculus import operations
from ising_exact.verifier.calculus.expansion import OURS
from ising_exact.verifier.calculus.laurent import Unknown
from ising_exact.verifier.calculus.operations import COUPLINGS, has_ours_in, written_out
from ising_exact.verifier.language.modulus import Expression, OfModulus, eta, k, t, z
from ising_exact.verifier.language.notation import in_couplings, unfold

_Method = Callable[..., Any]
_WAYS = {"+": sympy.S.One, "-": sympy.S.NegativeOne}


def _is_ours(f: Expression, variable: Expression) -> bool:
    is_scalar = isinstance(f, sympy.Expr) and not f.is_Matrix
    return is_scalar and isinstance(variable, sympy.Symbol) and f.has(*OURS)


def _limit(original: _Method, limit: Expression, **hints: Any) -> Expression:
    f, variable, point, way = limit.args
    if not _is_ours(f, variable):
        return original(limit, **hints)
    try:
        f = written_out(f.doit(**hints) if hints.get("deep", True) else f, variable)
        if not has_ours_in(f, variable):
            return original(sympy.Limit(f, variable, point, way), **hints)
        first, *others = (operations.limit(f, variable, point, _WAYS[w]) for w in str(way))
        if not others or first == others[0]:
            return first
        if first.has(sympy.oo, -sympy.oo) and others[0].has(sympy.oo, -sympy.oo):
            return sympy.zoo
    except Unknown:
        pass
    return limit


def _series(
    original: _Method,
    f: Expression,
    x: Expression | None = None,
    x0: Any = 0,
    n: int | None = 6,
    dir: str = "+",
    logx: Expression | None = None,
    cdir: Any = 0,
) -> Any:
    if x is None and f.has(*OURS) and len(f.free_symbols) == 1:
        (x,) = f.free_symbols
    if x is None or not _is_ours(f, x) or dir not in _WAYS:
        return original(f, x, x0, n, dir, logx, cdir)
    point, way = sympy.sympify(x0, strict=True), sympy.sign(cdir) or _WAYS[dir]
    try:
        written = written_out(f, x)
        if not has_ours_in(written, x):
            return original(written, x, x0, n, dir, logx, cdir)
        below = partial(operations.series, written, x, point, way)
        if n is None:
            return _term_by_term(below)
        terms = below(int(n))
    except Unknown:
        return iter([f]) if n is None else f
    small = 1 / x if point.is_infinite else x - point
    terms = terms if logx is None else terms.subs(sympy.log(x), logx)
    return terms + sympy.Order(small**n, (x, point))


def _term_by_term(below: Callable[[int], Expression]) -> Iterator[Expression]:
    given = sympy.S.Zero
    for order in count():
        try:
            term = below(order) - given
        except Unknown:
            raise NotImplementedError(f"no term of order {order} is known") from None
        if term != 0:
            given += term
            yield term


def _nseries(
    original: _Method,
    f: Expression,
    x: Expression | None = None,
    x0: Any = 0,
    n: int = 6,
    dir: str = "+",
    logx: Expression | None = None,
    cdir: Any = 0,
) -> Expression:
    """`residue` reads its answer from this, and so it raises where `series` would give f back."""
    if x is None or not _is_ours(f, x):
        return original(f, x, x0, n, dir, logx, cdir)
    if x0 or dir != "+":
        return f.series(x, x0, n, dir, cdir=cdir)
    try:
        # `residue` has moved z already, and left a bare k or η behind.
        is_shown = not any(
            term.hides_modulus for term in f.atoms(*OURS) if isinstance(term, OfModulus)
        )
        if x in (z, t) and f.has(k, eta) and is_shown:
            raise Unknown
        written = written_out(f, x)
        if not has_ours_in(written, x):
            return original(written, x, x0, n, dir, logx, cdir)
        zero, one = sympy.S.Zero, sympy.S.One
        terms = operations.series(written, x, zero, one, int(n), is_one_sided=False)
    except Unknown:
        raise NotImplementedError(f"no Laurent series of {f} round {x} = 0 is known") from None
    return terms + sympy.Order(x**n, x)


def _leading_term(original: _Method, f: Expression, *symbols: Any, **options: Any) -> Expression:
    if len(symbols) != 1 or not _is_ours(f, x := symbols[0]):
        return original(f, *symbols, **options)
    try:
        written = written_out(f, x)
        if not has_ours_in(written, x):
            return original(written, x, **options)
        return operations.leading_term(written, x, sympy.sign(options.get("cdir", 0)) or _WAYS["+"])
    except Unknown:
        raise NotImplementedError(f"no leading term of {f} in {x} is known") from None


def _integral(original: _Method, whole: Expression, **hints: Any) -> Expression:
    if not whole.has(*OURS) or whole.function.is_Matrix or not hints.get("integrals", True):
        return original(whole, **hints)
    (variable, *ends), *outer = whole.limits
    if outer:
        inner = sympy.Integral(whole.function, whole.limits[0]).doit(**hints)
        return whole if inner.has(sympy.Integral) else sympy.Integral(inner, *outer).doit(**hints)
    try:
        f = written_out(
            whole.function.doit() if hints.get("deep", True) else whole.function, variable
        )
        if not has_ours_in(f, variable):
            return original(sympy.Integral(f, *whole.limits), **hints)
        return operations.integral(f, variable, ends, _primitive)
    except Unknown:
        return whole


def _primitive(f: Expression, variable: Expression) -> Expression:
    found = heurisch(f, variable)
    if found is None:
        raise Unknown
    return found


def _derivative(original: _Method, cls: type, f: Any, *variables: Any, **options: Any) -> Any:
    names = [v[0] if isinstance(v, tuple | list | sympy.Tuple) and len(v) else v for v in variables]
    couplings = [name for name in names if isinstance(name, sympy.Symbol) and name in COUPLINGS]
    if not (couplings and options.get("evaluate") and _is_ours(f, couplings[0])):
        return original(cls, f, *variables, **options)
    standing = original(cls, f, *variables)
    if not standing.is_Derivative:  # of the order 0
        return standing
    *earlier, last = sorted(standing.variable_count, key=lambda pair: pair[0] in (z, t))
    f = standing.expr.diff(*earlier) if earlier else standing.expr
    try:
        return original(cls, written_out(f, last[0]), last, **options)
    except Unknown:
        return standing


def _as_independent(original: _Method, f: Expression, *symbols: Any, **hints: Any) -> Any:
    """`simplify` and `factor` take what this calls independent out of an integral."""
    moving = {x for x in symbols if isinstance(x, sympy.Symbol) and x in (z, t, k)}
    if moving and f.has(*OURS):
        hiding = (term for term in f.atoms(*OURS) if moving & term.free_symbols)
        symbols = (*symbols, *hiding, *((k, eta) if moving - {k} else ()))
    return original(f, *symbols, **hints)


def _subs_in_binder(
    original: _Method, whole: Expression, old: Expression, new: Expression
) -> Expression:
    """In an integral over k, a value for z must not reach the k of K; nor the other way round."""
    if old not in COUPLINGS or not whole.args[0].has(*OURS):
        return original(whole, old, new)
    variables = [whole.args[1]] if isinstance(whole, sympy.Limit) else whole.variables
    if old in (k, eta) and {z, t} & set(variables):
        return whole
    names = {x: sympy.Dummy(x.name) for x in variables if x in (k, eta) and old in (z, t)}
    if not names:
        return original(whole, old, new)
    if whole.is_Derivative:
        done = whole.doit()
        return whole if done.has(sympy.Derivative) else in_couplings(done).subs(old, new)
    if isinstance(whole, sympy.Limit) or all(len(ends) == 3 for ends in whole.limits):
        return whole.func(unfold(whole.args[0]), *whole.args[1:]).xreplace(names).subs(old, new)
    raise InputError(f"the primitive has no value at given {old}: give the integral its ends")


def _wrap(owner: type, name: str, hook: _Method) -> None:
    original = getattr(owner, name)

    @wraps(original)
    def method(*arguments: Any, **options: Any) -> Any:
        return hook(original, *arguments, **options)

    setattr(owner, name, staticmethod(method) if name == "__new__" else method)


def install() -> None:
    """Wraps the methods."""
    _wrap(sympy.Limit, "doit", _limit)
    _wrap(sympy.Integral, "doit", _integral)
    _wrap(sympy.Derivative, "__new__", _derivative)
    for binder in (sympy.Limit, sympy.Integral, sympy.Derivative):
        _wrap(binder, "_eval_subs", _subs_in_binder)
    _wrap(sympy.Expr, "series", _series)
    _wrap(sympy.Expr, "nseries", _nseries)
    _wrap(sympy.Expr, "as_leading_term", _leading_term)
    _wrap(sympy.Expr, "as_independent", _as_independent)
