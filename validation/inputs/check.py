#!/usr/bin/env python3
"""Holds the pseudopotentials and their readers to other programs.

Each check prints its rows of docs/potentials.md. The exit code is 1 if a row is
out of tolerance. Finished calculations are kept, and are not run again.
"""

import argparse
import json
import shutil
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import embedded
import espresso
import paw
from crystals import CRYSTALS
from molecules import (
    ANGSTROM_PER_BOHR,
    BENZENE,
    CADMIUM_HYDRIDE,
    COMPOUNDS,
    HYDRIDES,
    Molecule,
    read_xyz,
    rotated,
    shifted,
    tetrahedron,
)
from product import Product, StageError

ROOT = Path(__file__).resolve().parents[2]

# The geometry and the high-accuracy results of SPARC's own test, tests/SiH4.
SPARC_SILANE = tetrahedron("Si", 1.627432021 * 3**0.5 * ANGSTROM_PER_BOHR)
SPARC_ENERGY = -6.5489852
SPARC_HOMO = -0.312615 * espresso.EV_PER_HARTREE

WITH_D_SHELL = {"CdH2": CADMIUM_HYDRIDE, "CdCl2": COMPOUNDS["CdCl2"], "PbS": COMPOUNDS["PbS"]}
CLOSED_SHELLS = {"H", "He", "Be", "Ne", "Mg", "Ar", "Ca", "Zn", "Kr", "Sr", "Cd", "Xe", "Ba", "Hg"}

Row = tuple[str, bool]


@dataclass(frozen=True)
class Job:
    """What the command line asked for."""

    product: Product
    folder: Path
    files: Path | None
    only: list[str]
    functionals: list[str]
    box: float
    absorb: float

    def among(self, names: Iterable[str]) -> list[str]:
        """Return those of a check's rows that were asked for."""
        known = list(names)
        if unknown := set(self.only) - set(known):
            raise SystemExit(f"this check has no {', '.join(sorted(unknown))}: choose among {', '.join(known)}")
        return self.only or known

    def published(self, *files: str) -> Path:
        """Return the folder of other people's files."""
        if self.files is None:
            raise SystemExit(f"this check needs --files, a folder with {', '.join(files)}")
        return self.files.resolve()

    def potentials(self, name: str, *files: str) -> Path:
        """Return a folder that holds only these published files."""
        source = self.published(*files)
        folder = self.folder / name / "pseudo"
        folder.mkdir(parents=True, exist_ok=True)
        for file in files:
            shutil.copyfile(source / file, folder / file)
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
    for symbol in job.among(HYDRIDES):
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


def molecules(job: Job) -> Iterator[Row]:
    """A molecule of each heavier element at the default spacing, against PAW."""
    for name in job.among(COMPOUNDS):
        reference = paw.molecule_levels(COMPOUNDS[name], job.folder / name)
        state = job.product.ground(COMPOUNDS[name], job.folder / name, XC="pbe")
        homo_error, gap_error = state.levels[-1] - reference.homo, state.gap - reference.gap
        row = f"{name} | {state.spacing:.2f} | {reference.homo:.2f} | {homo_error:+.2f} | {reference.gap:.2f}"
        yield f"{row} | {gap_error:+.2f}", max(abs(homo_error), abs(gap_error)) < 0.1


def bulk(job: Job) -> Iterator[Row]:
    """The gaps of crystals from pw.x with the embedded files, in LDA and PBE, and from PAW in PBE."""
    for name in job.among(CRYSTALS):
        crystal, gaps = CRYSTALS[name], {}
        for xc in ("lda", "pbe"):
            embedded.unpack(crystal.symbols, xc, job.folder / name / xc)
            cutoff = 60 if {"Zn", "Ga"} & set(crystal.symbols) else 45
            gaps[xc] = espresso.crystal_gap(crystal, cutoff, job.folder / name / xc)
        levels = paw.crystal_levels(crystal, job.folder / name)
        reference = crystal.gap(levels.energies, levels.occupied)
        row = f"{name} | {crystal.lattice} | {gaps['lda']:.2f} | {gaps['pbe']:.2f} | {reference:.2f}"
        yield row, abs(gaps["pbe"] - reference) < 0.15


def l1_error(ours: list[float], reference: list[float]) -> float:
    """Return Σ|ours − reference| / Σ|reference| in percent."""
    return 100 * sum(abs(a - b) for a, b in zip(ours, reference, strict=True)) / sum(map(abs, reference))


def motion(job: Job) -> Iterator[Row]:
    """The averaged spectrum of each hydride, moved and turned."""
    for symbol in job.among(HYDRIDES):
        molecule = HYDRIDES[symbol]
        for xc in job.functionals:
            poses = {"upright": molecule, "moved": shifted(molecule, (3.1, -0.7, 12.3)), "turned": rotated(molecule)}
            folder = job.folder / f"{symbol}-{xc}-{job.box:g}-{job.absorb:g}"
            settings: dict[str, Any] = {"XC": xc, "BOX": job.box, "ABSORB": job.absorb, "EMBEDDED": "0.2"}
            spectra = {
                name: [a for _, a in job.product.spectrum(pose, folder / name, **settings)]
                for name, pose in poses.items()
            }
            errors = [l1_error(spectra[name], spectra["upright"]) for name in ("moved", "turned")]
            yield f"{symbol} | {xc} | {errors[0]:.2f}% | {errors[1]:.2f}%", max(errors) < 2


def against_lanczos(job: Job, molecule: Molecule, folder: Path, xc: str, box: float, cutoff: float) -> Row:
    """Return the L1 error of Im α_xx, and where it is largest below 9 eV here and in turbo_lanczos.x."""
    ours = job.product.spectrum(molecule, folder, XC=xc, BOX=box, AXES="x")
    steps = round(20 * cutoff)  # the wider the spectrum, the more it takes
    alpha = espresso.polarizability(molecule, xc, box, cutoff, steps, folder / "espresso")
    reference = [espresso.interpolate(alpha, energy).imag for energy, _ in ours]
    error = l1_error([a for _, a in ours], reference)
    peaks = [
        max((a, energy) for (energy, _), a in zip(ours, values, strict=True) if energy < 9)[1]
        for values in ([a for _, a in ours], reference)
    ]
    return f"{folder.name} | {error:.2f}% | {peaks[0]:.2f} | {peaks[1]:.2f}", error < 3


def benzene(job: Job) -> Iterator[Row]:
    """Benzene's response along an axis in its plane, against turbo_lanczos.x."""
    for xc in job.functionals:
        yield against_lanczos(job, BENZENE, job.folder / xc, xc, box=21.6, cutoff=50)


def lanczos(job: Job) -> Iterator[Row]:
    """The response of CdH2, CdCl2 and PbS across their axes, in LDA, against turbo_lanczos.x."""
    for name in job.among(WITH_D_SHELL):
        yield against_lanczos(job, WITH_D_SHELL[name], job.folder / name, "lda", box=24.5, cutoff=32)


def semicore(job: Job) -> Iterator[Row]:
    """That of CdH2 and PbS in PBE against that with SPMS: L1 in each 10 eV, and the ratio of the areas."""
    for name in job.among(("CdH2", "PbS")):
        soft, hard = (
            job.product.spectrum(WITH_D_SHELL[name], job.folder / name / kind, 50, BOX=17.5, AXES="x", **settings)
            for kind, settings in (("embedded", {"XC": "pbe"}), ("spms", {"PSEUDO": job.published("SPMS")}))
        )
        for low in range(0, 50, 10):
            ours, theirs = ([e * a for e, a in spectrum if low <= e < low + 10] for spectrum in (soft, hard))
            yield f"{name} | {low} to {low + 10} | {l1_error(ours, theirs):.0f}% | {sum(ours) / sum(theirs):.2f}", True


def dot(job: Job) -> Iterator[Row]:
    """The PBE gap of Cd16Se13Cl6 at the default spacing, against PAW."""
    cluster = read_xyz(job.published("Cd16Se13Cl6.xyz") / "Cd16Se13Cl6.xyz")
    state, reference = job.product.ground(cluster, job.folder, XC="pbe"), paw.cluster_gap(cluster, job.folder)
    yield f"{state.formula} | {state.gap:.2f} | {reference:.2f}", abs(state.gap - reference) < 0.1


def spms(job: Job) -> Iterator[Row]:
    """Each SPMS element's free atom converges, and its signal stays bounded and keeps the sum rule."""
    files = job.published("SPMS")
    for symbol in job.among(path.name.split("_")[1] for path in sorted(files.glob("*.psp8"))):
        filling = {"SMEARING": 0} if symbol in CLOSED_SHELLS else {"SMEARING": 0.6, "SCF_TOLERANCE": 1e-3}
        folder = job.folder / symbol
        atoms = HYDRIDES["H"] if symbol == "H" else [(symbol, (0.0, 0.0, 0.0))]  # a response needs a full level
        try:
            state = job.product.respond(atoms, folder, PSEUDO=files, BOX=12, TMAX=0.15, **filling)
        except StageError as error:
            yield f"{symbol} | {str(error).splitlines()[-1]}", False
            continue
        summary = json.loads((folder / "summary.json").read_text())
        ratio = summary["f_sum"] / summary["f_sum_rule"]
        yield f"{symbol} | {state.spacing:.2f} | {ratio:.3f}", summary["tau_c_fs"] is None and abs(ratio - 1) < 0.1


CHECKS = {
    check.__name__: check
    for check in (sparc, formats, homo, molecules, bulk, dot, motion, benzene, lanczos, semicore, spms)
}


def main() -> int:
    """Run one check."""
    summary = "\n".join(f"  {name:10}{check.__doc__}" for name, check in CHECKS.items())
    parser = argparse.ArgumentParser(description=__doc__, epilog=summary, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("check", choices=CHECKS)
    parser.add_argument("--only", "--elements", nargs="+", default=[], help="some of the elements or compounds")
    parser.add_argument("--xc", nargs="+", choices=["lda", "pbe"], default=["lda", "pbe"])
    parser.add_argument("--box", type=float, default=30, help="BOX, for motion")
    parser.add_argument("--absorb", type=float, default=0, help="ABSORB, for motion")
    parser.add_argument("--files", type=Path, help="folder of the published files that some checks need")
    parser.add_argument("--out", type=Path, default=ROOT / "runs/validation-inputs", help="folder for the calculations")
    parser.add_argument("--bin", type=Path, default=ROOT / "bin", help="folder of the tdsdft binaries")
    parser.add_argument("--threads", type=int, default=1)
    args = parser.parse_args()

    product = Product(args.bin.resolve(), args.threads)
    job = Job(product, args.out.resolve() / args.check, args.files, args.only, args.xc, args.box, args.absorb)
    passed = True
    for row, within in CHECKS[args.check](job):
        print(f"| {row} |{'' if within else ' OUT OF TOLERANCE'}", flush=True)
        passed = passed and within
    return 0 if passed else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except StageError as failure:
        sys.exit(str(failure))
