"""The options that `polynomial` and `dos` share."""

import click

from ising_exact.cli.options.common import Function


def exact_options(function: Function) -> Function:
    """Adds `route` and `checkpoint`."""
    route = click.option(
        "--route",
        metavar="NAME",
        help="hankel (default if open), product (default otherwise), kasteleyn, toeplitz, transfer "
        "or enumeration. If both sides are odd, toeplitz takes a Pfaffian of order M + 1 with this "
        "project's odd weight, since the paper's matrix has none.",
    )
    checkpoint = click.option(
        "--checkpoint", metavar="DIR", help="Keep finished primes in DIR, and carry on from them."
    )
    return route(checkpoint(function))
