#!/usr/bin/env python3
"""Holds the error bars of sampled spectra to the spectrum of NZETA=all.

Prints a row of docs/validation.md for each run. The exit code is 1 if two error
bars cover less than 85% of the absorbing energies, taken over all the runs.
"""

import argparse
import csv
import json
import statistics
import sys
from pathlib import Path

LEAST_COVERAGE = 85
ABSORBING = 0.05  # of the peak
SCALARS = {"peak_eV": "peak_err_eV", "static_polarizability_au": "static_polarizability_err_au", "f_sum": "f_sum_err"}


def column(folder: Path, name: str) -> list[float]:
    """Return a column of a run's spectrum."""
    with (folder / "spectrum.csv").open() as table:
        return [float(row[name]) for row in csv.DictReader(table)]


def main() -> int:
    """Compare the runs."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("exact", type=Path, help="folder of the run with NZETA=all")
    parser.add_argument("runs", type=Path, nargs="+", help="folders of sampled runs of the same system")
    args = parser.parse_args()

    exact, truth = column(args.exact, "sigma_A2"), json.loads((args.exact / "summary.json").read_text())
    floor = ABSORBING * max(exact)
    print(f"| Run | Coverage | Estimated error | Actual error | {' | '.join(SCALARS)} |")
    coverages = []
    for run in args.runs:
        rows = list(zip(exact, column(run, "sigma_A2"), column(run, "sigma_err_A2"), strict=True))
        covered = [abs(ours - true) <= 2 * bar for true, ours, bar in rows if true > floor]
        coverages.append(100 * statistics.fmean(covered))
        actual = 100 * sum(abs(ours - true) for true, ours, _ in rows) / sum(map(abs, exact))
        summary = json.loads((run / "summary.json").read_text())
        misses = " | ".join(f"{summary[key] - truth[key]:+.3g} ± {summary[bar]:.2g}" for key, bar in SCALARS.items())
        print(f"| {run.name} | {coverages[-1]:.0f}% | {summary['error_percent']:.1f}% | {actual:.1f}% | {misses} |")
    print(f"Mean coverage: {statistics.fmean(coverages):.1f}%")
    return 0 if statistics.fmean(coverages) >= LEAST_COVERAGE else 1


if __name__ == "__main__":
    sys.exit(main())
