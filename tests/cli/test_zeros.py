import json

import numpy as np

# g(E) of the open 3 × 3 lattice.
LEVELS = [2, 0, 8, 32, 46, 96, 144, 96, 46, 32, 8, 0, 2]


def test_csv_rows_multiply_back_to_the_density_of_states(cli):
    status, out, _ = cli("zeros", "3x3", "--format", "csv")
    header, *rows = (line.split(",") for line in out.splitlines())
    assert (status, header) == (0, ["re", "im", "multiplicity"])
    roots = [complex(float(re), float(im)) for re, im, count in rows for _ in range(int(count))]
    assert np.allclose(2 * np.poly(roots), LEVELS, rtol=0, atol=1e-11)


def test_json_table_and_file_hold_the_same_zeros(cli, tmp_path):
    arguments = ["zeros", 6, 5, "--boundary", "torus", "--leading", 2, "--variable", "sinh2K"]
    assert cli(*arguments, "--format", "json", "-o", tmp_path / "zeros.json") == (0, "", "")
    document = json.loads((tmp_path / "zeros.json").read_text())
    zeros = document.pop("zeros")
    assert document == {
        **{"L": 6, "M": 5, "boundary": "torus"},
        **{"variable": "sinh2K", "degree": 54, "leading": 2},
    }
    table = [line.split() for line in cli(*arguments).out.splitlines()[1:]]
    assert table == [[zero["re"], zero["im"], str(zero["multiplicity"])] for zero in zeros]
    assert len(table) == 2


def test_refusals(refusal):
    assert "--leading" in refusal("zeros", 500, 500)
    assert "did you mean sinh2K" in refusal("zeros", 4, 4, "--variable", "sin2K")
    assert "whole number" in refusal("zeros", 4, 4, "--leading", "1.5")
