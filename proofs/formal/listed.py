"""The one list of Coq theorems. `make formal` fails unless each exists and assumes nothing."""

# By module. Each states the whole claim after which it is named, or a misprint's correction. The
# names are those of `ising_exact.verifier.formal.names`.
OF_CLAIMS: dict[str, tuple[str, ...]] = {}

# By module: all others, such as the instances which show that hypotheses can be met.
OTHERS: dict[str, tuple[str, ...]] = {}
