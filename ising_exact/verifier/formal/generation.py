"""Writes proofs/formal/lines/generated/ from the claims' records: `make formal-statements`."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from textwrap import TextWrapper

from ising_exact.runtime.files import atomic_file
from ising_exact.verifier.formal import example
from ising_exact.verifier.formal.names import SOURCES, listed_theorems, named_claims
from ising_exact.verifier.formal.rational import rational
from ising_exact.verifier.formal.statements import (
    SOME_ROWS,
    CoqStatement,
    statement_of,
    true_equation,
)
from ising_exact.verifier.formal.terms import ARGUMENT, OF_A_POINT, TermPrinter
from ising_exact.verifier.language.claims import Claim, equation_text
from ising_exact.verifier.language.notation import Expression

PACKAGE = "lines.generated"
FOLDER = SOURCES.joinpath(*PACKAGE.split("."))

_BANNER = "(** Written by `make formal-statements` from the claims in proofs/. Do not edit. *)\n"
_IN_STATEMENT_V = ("dual", "plus", "minus")


def generated_files() -> dict[str, str]:
    """The text of each, by its name."""
    modules = {
        module.removeprefix(f"{PACKAGE}."): {n: statement_of(named_claims()[n]) for n in names}
        for module, names in listed_theorems(others=False).items()
        if module.startswith(f"{PACKAGE}.")
    }
    statements = {name: found for module in modules.values() for name, found in module.items()}
    files = {
        "Quantities": _quantities(statements.values()),
        **{module: _theorems(found) for module, found in modules.items()},
        "Values": _values(statements.values()),
        "Hypotheses": _hypotheses(statements.values()),
        "Instances": _instances(modules, statements),
    }
    return {f"{name}.v": "\n".join([_BANNER, *lines, ""]) for name, lines in files.items()}


def quotation(claim: Claim) -> str:
    """The comment above a theorem, which gives its claim as `verify` prints it."""
    corrected = ", corrected" if claim.correction is not None else ""
    text = equation_text(true_equation(claim)).replace("**", "^").replace("*", " ")
    return _wrapped(f"(** ({claim.equation}){corrected}: {text} *)", "")


def _wrapped(text: str, indent: str, hanging: str = "    ") -> str:
    wrapper = TextWrapper(100, indent, indent + hanging, break_long_words=False)
    wrapper.break_on_hyphens = False
    return wrapper.fill(text)


def _header(*imports: str, library: str = "") -> Iterator[str]:
    modules = ("Statement", "lines.Plane", *imports)
    yield 'Set Warnings "-notation-overridden,-ambiguous-paths".'
    yield f"From mathcomp Require Import all_ssreflect all_algebra{library}."
    yield _wrapped(f"From Ising Require Import {' '.join(modules)}.", "")
    yield "Import Num.Theory.\nLocal Open Scope ring_scope.\n"


def _in_a_plane(lines: Iterable[str]) -> Iterator[str]:
    yield "Section AnyPlane.\nContext {F : numClosedFieldType} {p : plane F}.\n"
    yield from lines
    yield "End AnyPlane."


def _quantities(statements: Iterable[CoqStatement]) -> Iterator[str]:
    terms = {name: term for found in statements for name, term in found.definitions.items()}
    own = (_definition(name, term) for name, term in terms.items() if name not in _IN_STATEMENT_V)
    yield from _header()
    yield from _in_a_plane(own)
    yield "\n" + _wrapped(f"Ltac write_out := cbv [{' '.join(terms)}].", "")


def _definition(name: str, term: Expression) -> str:
    if not isinstance(term, type):
        return f"Definition {name} : F := {TermPrinter().text(rational(term.meaning()))}."
    kind = "argument" if issubclass(term, OF_A_POINT) else "F"
    body = TermPrinter().text(term(ARGUMENT).meaning())
    return f"(** {term.__doc__} *)\nDefinition {name} ({ARGUMENT} : {kind}) : F := {body}."


def _theorems(statements: Mapping[str, CoqStatement]) -> Iterator[str]:
    has_matrices = any(found.matrices for found in statements.values())
    tactics = "lines.Jacobi" + (" lines.Recurrences" if has_matrices else "")
    yield from _header(f"{PACKAGE}.Quantities", tactics)
    yield from _in_a_plane(_theorem(name, found) for name, found in statements.items())


def _theorem(name: str, found: CoqStatement) -> str:
    variables = "".join(f" ({variable} : {kind})" for variable, kind in found.variables.items())
    # No line breaks inside a hypothesis that fits on a line.
    given = " ".join(f"{text} ->".replace(" ", "\0") for text in found.hypotheses)
    lines = (
        quotation(named_claims()[name]),
        f"Theorem {name}{variables} :",
        _wrapped(given, "  ", hanging=""),
        _wrapped(" /\\ ".join(found.equations) + ".", "  "),
        f"Proof. {'by_recurrence' if found.matrices else 'by_jacobi'} F. Qed.\n",
    )
    return "\n".join(filter(None, lines)).replace("\0", " ")


def _values(statements: Iterable[CoqStatement]) -> Iterator[str]:
    def pair(number: Expression) -> str:
        return f"({number.p}, {number.q})"

    rows = example.table(point for found in statements for point in found.points)
    yield "From Coq Require Import ZArith.\nLocal Open Scope Z_scope.\n"
    yield from (f"Definition {name}_value := {n}." for name, n in example.ARGUMENTS.items())
    yield from (f"Definition {name}_value := {pair(x)}." for name, x in example.couplings().items())
    yield "\n(** sn/i, cn and dn, each as a numerator and a denominator. *)"
    yield "Definition values (argument : Z) :=\n  match argument with"
    for argument, values in rows.items():
        yield _wrapped(f"| {argument} => ({', '.join(map(pair, values))})", "  ")
    yield "  | _ => ((0, 1), (1, 1), (1, 1))\n  end."


def _lemmas(statements: Iterable[CoqStatement]) -> dict[str, str]:
    hypotheses = dict.fromkeys(text for found in statements for text in found.hypotheses)
    hypotheses.pop(SOME_ROWS, None)
    return {text: f"met_{number}" for number, text in enumerate(hypotheses, 1)}


def _hypotheses(statements: Collection[CoqStatement]) -> Iterator[str]:
    variables = {name: kind for found in statements for name, kind in found.variables.items()}
    yield from _header("lines.Jacobi", "lines.Example", f"{PACKAGE}.Quantities")
    yield "(** Every hypothesis of every generated theorem holds in the example. *)"
    yield "Section InTheExample.\nVariable F : numClosedFieldType."
    yield "Local Hint Extern 0 (plane _) => exact (example F) : typeclass_instances."
    for name, kind in variables.items():
        yield f"Local Notation {name} := {'2%N' if kind == 'nat' else '(2 : F)'}."
    for text, lemma in _lemmas(statements).items():
        yield _wrapped(f"Lemma {lemma} : {text}. Proof. in_example F write_out. Qed.", "")
    yield "End InTheExample."


def _instances(modules: Iterable[str], statements: Mapping[str, CoqStatement]) -> Iterator[str]:
    lemmas = _lemmas(statements.values())
    imports = (f"{PACKAGE}.{module}" for module in ("Hypotheses", *modules))
    yield from _header("lines.Example", *imports, library=" algC")
    yield "(** Each generated theorem, applied to proofs of all its hypotheses. *)"
    yield "Definition applied (F : numClosedFieldType) (p := example F) :="
    for name, found in statements.items():
        met = ("isT" if text == SOME_ROWS else f"({lemmas[text]} F)" for text in found.hypotheses)
        arguments = " ".join([*["2"] * len(found.variables), *met])
        yield _wrapped(f"let _ := {name} (F := F) {arguments} in", "  ")
    yield "  tt.\n"
    yield "Example instances := applied [numClosedFieldType of algC]."


def main() -> None:
    """Rewrites the folder."""
    files = generated_files()
    for path in FOLDER.glob("*.v"):
        if path.name not in files:
            path.unlink()
    for name, text in files.items():
        with atomic_file(FOLDER / name) as file:
            file.write(text.encode())


if __name__ == "__main__":
    main()
