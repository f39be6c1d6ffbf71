"""`python -m ising_exact.verifier.mutation`."""

import sys

from ising_exact.verifier.mutation.survey import main

if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
