"""`ising-exact check`."""

import json

import click

from ising_exact.cli.options.common import digits_option, format_option, output_option
from ising_exact.cli.output import write
from ising_exact.errors import InputError


class _TakesLeadingMinus(click.Command):
    """Click would read "-theta == …" as the short options -t and -h, and "-omega" as -o."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        is_equation = [arg[:1] == "-" and arg[:2] != "--" and "=" in arg for arg in args]
        shielded = [" " * shield + arg for shield, arg in zip(is_equation, args, strict=True)]
        return super().parse_args(ctx, shielded)


@click.command("check", cls=_TakesLeadingMinus)
@click.argument("words", nargs=-1, metavar='"LEFT == RIGHT"')
@digits_option(50)
@format_option("text", "json")
@output_option
def command(words: tuple[str, ...], digits: int, output_format: str, output: str | None) -> None:
    """Prove or refute an identity of your own.

    The answer is proved (by exact algebra), checked (at sample points: evidence, not proof),
    refuted (with a counterexample) or undecided. The exit status is 0 if the identity holds for
    all u in both phases, and 1 if not. Roots and logarithms are principal.

    \b
    Quantities: u v eta k z t lam zeta gamma phi omega theta psi chi K K' I pi e
    Functions:  sn cn dn and their nine quotients, am, sqrt exp log, sin cos tan cot,
                sinh cosh tanh coth, diff(f, u), dual plus minus tilde swap

    \b
    Example:
      ising-exact check "lam == -k*(cn(2*u) + cn(2*eta))/(dn(2*u) - dn(2*eta))"
    """
    if not words:
        raise InputError('give an equation in quotes, such as "sn(u)^2 + cn(u)^2 == 1"')
    if len(words) > 1 and not any(word in ("=", "==") for word in words):
        raise InputError(f"found {len(words)} arguments: give one equation, in quotes")
    from ising_exact.verifier.identities.checking import check

    result = check(" ".join(words).strip(), digits=digits)
    as_json = output_format == "json"
    write([json.dumps(result.to_json(), indent=2) if as_json else str(result)], output)
    if not result.holds:
        raise click.exceptions.Exit(1)
