#!/usr/bin/env python3
"""Holds the pseudopotentials and their readers to other programs.

Each check prints its rows of docs/inputs.md. The exit code is 1 if a row is
out of tolerance. Finished calculations are kept, and are not run again.
"""

import argparse
import shutil
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import espresso
from molecules import ANGSTROM_PER_BOHR, BENZENE, HYDRIDES, rotated, shifted, tetrahedron
from product import Product

ROOT = Path(__file__).resolve().parents[2]

# The geometry and the high-accuracy results of SPARC's own test, tests/SiH4.
SPARC_SILANE = tetrahedron("Si", 1.627432021 * 3**0.5 * ANGSTROM_PER_BOHR)
SPARC_ENERGY = -6.5489852
SPARC_HOMO = -0.312615 * espresso.EV_PER_HARTREE

Row = tuple[str, bool]


@dataclass(frozen=True)
class Job:
    """What the command line asked for."""

    product: Product
    folder: Path
    files: Path | None
    elements: list[str]
    functionals: list[str]
    box: float
    absorb: float

    def potentials(self, name: str, *files: str) -> Path:
        """Return a folder that holds only these published files."""
        if self.files is None:
            raise SystemExit(f"this check needs --files, a folder with {', '.join(files)}")
        folder = self.folder / name / "pseudo"
        folder.mkdir(parents=True, exist_ok=True)
        for file in files:
            shutil.copyfile(self.files / file, folder / file)
        return folder


def sparc(job: Job) -> Iterator[Row]:
    """Silane with PBE and a core correction, against SPARC."""
    pseudo = job.potentials("sparc", "14_Si_4_1.9_1.9_pbe_n_v1.0.psp8", "01_H_1_1.0_1.0_pbe_v1.0.psp8")
    state = job.product.ground(SPARC_SILANE, pseudo.parent, PSEUDO=pseudo, SPACING=0.3, BOX=19.2)
    yield f"energy | {state.energy:.6f} | {SPARC_ENERGY:.6f}", abs(state.energy - SPARC_ENERGY) < 0.002
    yield f"HOMO | {state.levels[-1]:.4f} | {SPARC_HOMO:.4f}", abs(state.levels[-1] - SPARC_HOMO) < 0.02


def formats(job: Job) -> Iterator[Row]:
    """Silane with one potential in two formats."""

    def levels(silicon: str, hydrogen: str, **settings: object) -> list[float]:
        pseudo = job.potentials(silicon, silicon, hydrogen)
        return job.product.ground(SPARC_SILANE, pseudo.parent, PSEUDO=pseudo, BOX=18, SPACING=0.5, **settings).levels

    hydrogen = "H.pw-mt_fhi.UPF"
    for name, upf, other in (
        ("psp8", levels("Si.upf", "H.upf"), levels("Si.psp8", "H.psp8")),
        ("cpi", levels("Si.pw-mt_fhi.UPF", hydrogen), levels("Si.cpi", hydrogen, CPI="Si.cpi=Si:d", XC="lda")),
    ):
        worst = 1000 * max(abs(a - b) for a, b in zip(upf, other, strict=True))
        yield f"UPF and {name} | {worst:.3f} meV", worst < 5


def homo(job: Job) -> Iterator[Row]:
    """Each element's hydride at the default spacing, upright and turned, against pw.x."""
    for symbol in job.elements:
        molecule = HYDRIDES[symbol]
        box, cutoff = (18, 80) if symbol in {"B", "C", "N", "O", "F"} else (20, 60)
        for xc in job.functionals:
            folder = job.folder / f"{symbol}-{xc}"
            reference = espresso.homo(molecule, xc, box, cutoff, folder / "espresso")
            upright = job.product.ground(molecule, folder / "upright", XC=xc, VACUUM=8)
            turned = job.product.ground(rotated(molecule), folder / "turned", XC=xc, VACUUM=8)
            errors = [state.levels[-1] - reference for state in (upright, turned)]
            row = f"{upright.formula} | {xc} | {upright.spacing:.3f} | {reference:.3f}"
            yield f"{row} | {errors[0]:+.3f} | {errors[1]:+.3f}", max(map(abs, errors)) < 0.05


def l1_error(ours: list[float], reference: list[float]) -> float:
    """Return Σ|ours − reference| / Σ|reference| in percent."""
    return 100 * sum(abs(a - b) for a, b in zip(ours, reference, strict=True)) / sum(map(abs, reference))


def motion(job: Job) -> Iterator[Row]:
    """The averaged spectrum of each hydride, moved and turned."""
    for symbol in job.elements:
        molecule = HYDRIDES[symbol]
        for xc in job.functionals:
            poses = {"upright": molecule, "moved": shifted(molecule, (3.1, -0.7, 12.3)), "turned": rotated(molecule)}
            folder = job.folder / f"{symbol}-{xc}-{job.box:g}-{job.absorb:g}"
            spectra = {
                name: [a for _, a in job.product.spectrum(pose, folder / name, XC=xc, BOX=job.box, ABSORB=job.absorb)]
                for name, pose in poses.items()
            }
            errors = [l1_error(spectra[name], spectra["upright"]) for name in ("moved", "turned")]
            yield f"{symbol} | {xc} | {errors[0]:.2f}% | {errors[1]:.2f}%", max(errors) < 2


def benzene(job: Job) -> Iterator[Row]:
    """Benzene's response along an axis in its plane, against turbo_lanczos.x."""
    box, cutoff, iterations = 21.6, 50, 1000
    for xc in job.functionals:
        ours = job.product.spectrum(BENZENE, job.folder / xc, XC=xc, BOX=box, AXES="x")
        folder = job.folder / xc / "espresso"
        alpha = espresso.polarizability(BENZENE, xc, box, cutoff, iterations, folder)
        reference = [espresso.interpolate(alpha, energy).imag for energy, _ in ours]
        error = l1_error([a for _, a in ours], reference)
        peaks = [
            max((a, energy) for (energy, _), a in zip(ours, values, strict=True) if energy < 9)[1]
            for values in ([a for _, a in ours], reference)
        ]
        yield f"{xc} | {error:.2f}% | {peaks[0]:.2f} | {peaks[1]:.2f}", error < 3


CHECKS = {check.__name__: check for check in (sparc, formats, homo, motion, benzene)}


def main() -> int:
    """Run one check."""
    summary = "\n".join(f"  {name:9}{check.__doc__}" for name, check in CHECKS.items())
    parser = argparse.ArgumentParser(description=__doc__, epilog=summary, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("check", choices=CHECKS)
    parser.add_argument("--elements", nargs="+", choices=HYDRIDES, default=list(HYDRIDES), help="whose hydrides to use")
    parser.add_argument("--xc", nargs="+", choices=["lda", "pbe"], default=["lda", "pbe"])
    parser.add_argument("--box", type=float, default=30, help="BOX, for motion")
    parser.add_argument("--absorb", type=float, default=0, help="ABSORB, for motion")
    parser.add_argument("--files", type=Path, help="folder of the published potentials, for sparc and formats")
    parser.add_argument("--out", type=Path, default=ROOT / "runs/validation-inputs", help="folder for the calculations")
    parser.add_argument("--bin", type=Path, default=ROOT / "bin", help="folder of the tdsdft binaries")
    parser.add_argument("--threads", type=int, default=1)
    args = parser.parse_args()

    product = Product(args.bin.resolve(), args.threads)
    job = Job(product, args.out.resolve() / args.check, args.files, args.elements, args.xc, args.box, args.absorb)
    passed = True
    for row, within in CHECKS[args.check](job):
        print(f"| {row} |{'' if within else ' OUT OF TOLERANCE'}", flush=True)
        passed = passed and within
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
