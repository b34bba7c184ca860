"""ASE reads the cube files, and finds in them the electrons, the atoms and α(ω)."""

import csv

import numpy as np
import pytest
from ase.io.cube import read_cube
from ase.units import Bohr
from conftest import SETTINGS


def cube(path):
    """Return the atoms, the charge at each point, and the points' z in bohr."""
    with path.open() as file:
        content = read_cube(file)
    steps = np.diag(content["spacing"]) / Bohr
    z = content["origin"][2] / Bohr + steps[2] * np.arange(content["data"].shape[2])
    return content["atoms"], content["data"] * steps.prod(), z


def test_cubes_hold_the_electrons_and_give_back_alpha(folder):
    folder.make("spectrum", "run", SETTINGS | {"SYS": "SiH4", "NZETA": "all", "INDUCED": 10})
    run = folder.path / "run"
    atoms, charge, z = cube(run / "density.cube")
    assert atoms.get_chemical_formula() == "H4Si"
    assert atoms.get_distance(0, 1) == pytest.approx(1.48, abs=1e-4)
    assert charge.sum() == pytest.approx(8, rel=1e-4)
    assert (charge * z).sum() / 8 == pytest.approx(atoms.positions[0, 2] / Bohr, abs=1e-3)
    with (run / "spectrum.csv").open() as table:
        row = next(row for row in csv.DictReader(table) if float(row["energy_eV"]) == 10)
    for part in ("re", "im"):
        _, charge, z = cube(run / f"induced-z-10eV-{part}.cube")
        # The spectrum's quadrature corrects the first sample, which the running sum does not.
        assert -(charge * z).sum() == pytest.approx(float(row[f"alpha_{part}_au"]), rel=1e-2)
