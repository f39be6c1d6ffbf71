import pytest
from flint import nmod
from hypothesis import example, given
from hypothesis import strategies as st

from ising_exact import Lattice
from ising_exact.routes import hankel, kasteleyn
from ising_exact.routes.open_row import moments
from ising_exact.routes.open_row.images import by_images
from ising_exact.routes.open_row.transfer_matrices import TransferMatrices
from tests.effort import examples

PRIME = 2**61 - 1


@examples(60)
@given(st.integers(2, 70), st.integers(6, 25), st.randoms(use_true_random=True))
@example(2, 25, None)
def test_images_give_the_power_of_the_transfer_matrix(L, M, random):
    weights = (random.randrange(PRIME) for _ in "zt") if random else (123, 4567)
    matrices = TransferMatrices(*(nmod(weight, PRIME) for weight in weights))
    short, vector = (moments._boundary_vector(length, matrices) for length in (6 + M % 2, M))
    for _ in range(L):
        vector = matrices.T(vector)
    scale = (2 * matrices.dispersion[1]) ** (L - 1)
    assert [scale * w for w in by_images(L, M, matrices, short, matrices.T(short))] == vector


@pytest.mark.parametrize(("L", "M"), [(24, 24), (61, 23)])
def test_the_hankel_route_with_images_agrees_with_dimers(L, M):
    costs = moments.products_taken(L, M)
    assert costs["images"] == min(costs.values())
    z, v = nmod(12345, PRIME), nmod(6789, PRIME)
    assert hankel.even_subgraph_sum(L, M, z, v) == kasteleyn.even_subgraph_sum(Lattice(L, M), z, v)
