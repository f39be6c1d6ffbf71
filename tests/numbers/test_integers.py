from concurrent.futures import ThreadPoolExecutor

from flint import fmpz

from ising_exact.numbers import integers
from ising_exact.runtime.execution import Execution


def test_workers_write_long_integers_in_order(monkeypatch):
    monkeypatch.setattr(integers, "_BITS_A_TASK", 40_000)
    powers = [fmpz(10) ** n for n in range(5000, 5300)]
    with ThreadPoolExecutor(3) as executor:
        texts = list(integers.decimal_texts(powers, Execution(executor=executor)))
    assert texts == ["1" + "0" * n for n in range(5000, 5300)]
