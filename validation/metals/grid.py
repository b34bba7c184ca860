"""Compares a metal cluster's main peak with that of GPAW's real-time TDDFT on a grid.

Run as: gpaw python grid.py Na8|Al13 BINARIES FOLDER
Both programs use LDA, one box, the same Gaussian smearing, a kick along z and the
same window. GPAW's signal is kept in FOLDER, and is not computed again.
"""

import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from ase import Atoms
from ase.io import read
from ase.units import Bohr, Hartree
from gpaw import GPAW
from gpaw.tddft import TDDFT, DipoleMomentWriter
from gpaw.tddft.units import autime_to_attosec
from numpy.typing import NDArray
from scipy.integrate import trapezoid

SMEARING = 0.15  # eV, the default of tdsdft
TOLERANCE = 0.1  # eV
KICK = 1e-3
IMAGES = 4 * np.pi / 3  # Lorentz's field in a cubic lattice of dipoles
HERE = Path(__file__).resolve().parent
SODIUM = HERE.parents[1] / "examples/metal-cluster/Na8.xyz"


@dataclass(frozen=True)
class Case:
    """How a cluster is run. Its signal lasts three windows."""

    geometry: Path
    box: float  # bohr
    window: float  # fs
    points: int  # along each side of GPAW's grid
    bands: int
    step: float  # of GPAW, in attoseconds
    setup: str


CASES = {
    "Na8": Case(SODIUM, box=36, window=1.5, points=44, bands=5, step=30, setup="1"),
    "Al13": Case(HERE / "Al13.xyz", box=25.2, window=0.4, points=36, bands=21, step=15, setup="paw"),
}


def propagate(case: Case, folder: Path) -> Path:
    """Return the file of GPAW's dipole moment after the kick."""
    dipole, unfinished = folder / "gpaw-dipole.dat", folder / "gpaw-dipole.part"
    if dipole.exists():
        return dipole
    atoms = read(case.geometry)
    assert isinstance(atoms, Atoms)
    atoms.cell = [case.box * Bohr] * 3
    atoms.pbc = True  # the orbitals of tdsdft wrap around too, and walls would change the continuum
    atoms.center()
    atoms.calc = GPAW(
        mode="fd",
        gpts=[case.points] * 3,
        xc="LDA",
        nbands=case.bands,
        setups=case.setup,
        symmetry="off",
        occupations={"name": "methfessel-paxton", "order": 0, "width": SMEARING},
        convergence={"density": 1e-6},
        txt=str(folder / "gpaw-ground.txt"),
    )
    atoms.get_potential_energy()
    atoms.calc.write(str(folder / "gpaw.gpw"), mode="all")
    response = TDDFT(str(folder / "gpaw.gpw"), txt=str(folder / "gpaw-steps.txt"))
    DipoleMomentWriter(response, str(unfinished))
    response.absorption_kick([0, 0, KICK])
    response.propagate(case.step, round(3000 * case.window / case.step))
    return unfinished.rename(dipole)


def without_images(signal: NDArray[np.float64], step: float, box: float) -> NDArray[np.float64]:
    """Return the dipole response that the cluster would have in free space.

    GPAW's potential is periodic here, so the images of a dipole d add the field
    IMAGES·d/box³, which lowers a plasmon. In frequency 1/α gains IMAGES/box³; in
    time that is a convolution with the past.
    """
    free = signal.copy()
    for n in range(len(signal)):
        free[n] -= IMAGES / box**3 * step * (free[:n] @ signal[n:0:-1])
    return free


def main() -> None:
    """Print both peaks, and fail if they lie too far apart."""
    name, binaries, folder = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
    case = CASES[name]
    folder.mkdir(parents=True, exist_ok=True)
    settings = {"SYS": case.geometry, "OUT": folder, "BOX": case.box, "WINDOW": case.window, "TMAX": 3 * case.window}
    flags = [f"--set={key}={value}" for key, value in settings.items()]
    for stage, *inputs in (["ground"], ["project"], ["propagate"], ["analyze", str(folder / "signal-000.arrow")]):
        subprocess.run([binaries / f"tdsdft-{stage}", *flags, *inputs], check=True, stdout=subprocess.DEVNULL)
    ours = json.loads((folder / "summary.json").read_text())["peak_eV"]

    time, moment = np.loadtxt(propagate(case, folder), usecols=(0, 4), unpack=True)[:, 1:]  # from the kick on
    signal = without_images((moment - moment[0]) / KICK, time[1], case.box)
    energies = np.arange(0, 15, 0.002)
    window = np.exp(-((time * autime_to_attosec / (1000 * case.window)) ** 2) / 2)
    sigma = energies * trapezoid(np.sin(np.outer(energies / Hartree, time)) * signal * window, time)
    theirs = energies[sigma.argmax()]
    print(f"{name}: tdsdft {ours:.3f} eV, GPAW {theirs:.3f} eV")
    if abs(ours - theirs) > TOLERANCE:
        raise SystemExit(f"the peaks lie more than {TOLERANCE} eV apart")


if __name__ == "__main__":
    main()
