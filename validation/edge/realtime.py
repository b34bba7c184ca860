"""Holds the lines of `make edge` to a long propagation of all the orbitals, on the same grid.

    python3 validation/edge/realtime.py FOLDER SYS [NAME=value ...] [--exact NAME=value ...]

Both runs take the first settings, and the long one those after --exact too. Only light along z is compared.
The lines are turned into the dipole that they would make, so that both signals pass through one window.
"""

import argparse
import math
from pathlib import Path

from runs import EV_PER_HARTREE, Lines, Run

FS_PER_AU = 0.024188843265857
# 4π/c, times the Å² in a bohr².
SIGMA_PER_ALPHA = 4 * math.pi / 137.035999084 * 0.529177210903**2
# The area under the cross section of a unit of oscillator strength, in Å²·eV.
AREA = math.pi / 2 * SIGMA_PER_ALPHA * EV_PER_HARTREE
# Kaiser's window ends at 0.2% with this β. A Gaussian as narrow would let the plasmon's ripples drown the lines.
BETA = 8.0
STEP = 0.01  # eV

Curve = list[tuple[float, float]]
"""Energies in eV, a STEP apart, and cross sections in Å²."""


def bessel(x: float) -> float:
    """Return I₀(x)."""
    return sum((x / 2) ** (2 * k) / math.factorial(k) ** 2 for k in range(30))


def absorption(times: list[float], dipole: list[float], energies: list[float]) -> Curve:
    """Return the cross section of a signal in atomic units."""
    scale = -SIGMA_PER_ALPHA * times[1] / bessel(BETA)
    windowed = [
        scale * d * bessel(BETA * math.sqrt(1 - (t / times[-1]) ** 2)) for t, d in zip(times, dipole, strict=True)
    ]
    omegas = (energy / EV_PER_HARTREE for energy in energies)
    sigmas = (omega * sum(d * math.sin(omega * t) for t, d in zip(times, windowed, strict=True)) for omega in omegas)
    return list(zip(energies, sigmas, strict=True))


def ringing(lines: Lines, times: list[float]) -> list[float]:
    """Return the dipole after a unit kick, −Σ f sin(Ωt)/Ω."""
    modes = [(energy / EV_PER_HARTREE, strength) for energy, strength in lines if strength > 1e-7]
    return [-sum(strength * math.sin(omega * t) / omega for omega, strength in modes) for t in times]


def band(curve: Curve, low: float, high: float) -> tuple[float, float]:
    """Return the mean energy and the oscillator strength of a curve between two energies."""
    inside = [(energy, sigma) for energy, sigma in curve if low <= energy <= high]
    total = sum(sigma for _, sigma in inside)
    return sum(energy * sigma for energy, sigma in inside) / total, total * STEP / AREA


def band_end(curve: Curve, peak: float, width: float) -> float:
    """Return the first minimum above a peak, or two widths above the peak if there is none within four."""
    above = [(energy, sigma) for energy, sigma in curve if peak < energy < peak + 4 * width]
    dips = (b[0] for a, b, c in zip(above, above[1:], above[2:], strict=False) if a[1] > b[1] <= c[1])
    return next(dips, peak + 2 * width)


def compare(edge: Run, exact: Run) -> str:
    """Return how far the first band, and all that is valid, lie from the exact run's."""
    summary, signal = edge.summary(), exact.table("signal.csv", "time_fs", "d_au")
    times = [time / FS_PER_AU for time, _ in signal]
    width = math.sqrt(BETA) / times[-1] * EV_PER_HARTREE
    start, valid = summary["first_line_eV"] - 3 * width, summary["valid_to_eV"]
    energies = [start + STEP * k for k in range(-100, int((valid - start) / STEP) + 1)]
    want = absorption(times, [d for _, d in signal], energies)
    got = absorption(times, ringing(edge.lines("strength_z"), times), energies)
    end = band_end(want, summary["first_peak_eV"], width)
    (energy, strength), (true_energy, true_strength) = band(got, start, end), band(want, start, end)
    pairs = [(a, b) for (at, a), (_, b) in zip(got, want, strict=True) if at >= start]
    distance = sum(abs(a - b) for a, b in pairs) / sum(abs(b) for _, b in pairs)
    false = max(abs(sigma) for at, sigma in want if at < start - width) / max(s for at, s in want if at <= end)
    return (
        f"{summary['formula']}, {summary['transitions']} transitions, lines {width:.3f} eV wide\n"
        f"first band, to {end:.2f} eV: {energy:.3f} eV for {true_energy:.3f}, strength {strength:.4f} for "
        f"{true_strength:.4f} ({strength / true_strength - 1:+.1%})\n"
        f"L1 up to {valid:.2f} eV: {distance:.1%}\n"
        f"below the gap the exact run absorbs {false:.1%} of its first band's height"
    )


def main() -> None:
    """Make both runs, and print the comparison."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("system")
    parser.add_argument("settings", nargs="*")
    parser.add_argument("--exact", nargs="*", default=[])
    given = parser.parse_args()
    ground = Run(given.folder, (f"SYS={given.system}", "SCF_TOLERANCE=1e-5", "TRIM=off", *given.settings))
    ground.make("ground")
    edge, exact = (
        ground.branch("edge"),
        ground.branch("exact", "NZETA=all", "AXES=z", "CLEAN=0", "TMAX=15", *given.exact),
    )
    edge.make("edge")
    exact.make("spectrum")
    print(compare(edge, exact))


if __name__ == "__main__":
    main()
