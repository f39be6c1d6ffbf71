"""`python -m ising_exact` is the same as `ising-exact`."""

from ising_exact.cli.process import main

if __name__ == "__main__":
    main()
