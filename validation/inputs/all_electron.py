"""All-electron levels from PySCF, which only one check needs installed."""

import importlib

from espresso import EV_PER_HARTREE
from molecules import Molecule

FUNCTIONALS = {"lda": "slater,pw", "pbe": "pbe,pbe"}


def homo(molecule: Molecule, xc: str) -> float:
    """Return the highest occupied level in eV, in the aug-cc-pVTZ basis."""
    pyscf = importlib.import_module("pyscf")
    system = pyscf.M(atom=molecule, basis="aug-cc-pvtz", verbose=0)
    solver = system.RKS(xc=FUNCTIONALS[xc]).density_fit().run()
    if not solver.converged:
        raise SystemExit("PySCF did not converge")
    return float(solver.mo_energy[system.nelectron // 2 - 1]) * EV_PER_HARTREE
