"""Small molecules, at rounded experimental geometries, in ångström."""

import math
from pathlib import Path

Vector = tuple[float, float, float]
Molecule = list[tuple[str, Vector]]

ANGSTROM_PER_BOHR = 0.529177210903


def ring(symbol: str, count: int, radius: float, height: float = 0.0) -> Molecule:
    """Return atoms evenly spaced on a circle about the z axis."""
    angles = (2 * math.pi * i / count for i in range(count))
    return [(symbol, (radius * math.cos(a), radius * math.sin(a), height)) for a in angles]


def pyramid(symbol: str, count: int, bond: float, degrees: float) -> Molecule:
    """Return an atom bonded to two or three hydrogens at the given angle."""
    radius = bond * math.sin(math.radians(degrees) / 2) / math.sin(math.pi / count)
    height = math.sqrt(max(bond**2 - radius**2, 0.0))
    return [(symbol, (0.0, 0.0, 0.0)), *ring("H", count, radius, height)]


def tetrahedron(symbol: str, bond: float) -> Molecule:
    """Return an atom bonded to four hydrogens."""
    a = bond / math.sqrt(3)
    corners = [(a, a, a), (-a, -a, a), (-a, a, -a), (a, -a, -a)]
    return [(symbol, (0.0, 0.0, 0.0)), *(("H", corner) for corner in corners)]


def diatomic(symbol: str, bond: float) -> Molecule:
    """Return an atom bonded to one hydrogen."""
    return [(symbol, (0.0, 0.0, 0.0)), ("H", (0.0, 0.0, bond))]


HYDRIDES: dict[str, Molecule] = {
    "H": diatomic("H", 0.74),
    "B": pyramid("B", 3, 1.19, 120),
    "C": tetrahedron("C", 1.09),
    "N": pyramid("N", 3, 1.01, 106.7),
    "O": pyramid("O", 2, 0.96, 104.5),
    "F": diatomic("F", 0.92),
    "Si": tetrahedron("Si", 1.48),
    "P": pyramid("P", 3, 1.42, 93.3),
    "S": pyramid("S", 2, 1.34, 92.1),
    "Cl": diatomic("Cl", 1.27),
    "Ge": tetrahedron("Ge", 1.53),
}

BENZENE: Molecule = ring("C", 6, 1.39) + ring("H", 6, 2.48)


def shifted(molecule: Molecule, shift: Vector) -> Molecule:
    """Return the molecule translated."""
    return [(s, (x + shift[0], y + shift[1], z + shift[2])) for s, (x, y, z) in molecule]


def rotated(molecule: Molecule) -> Molecule:
    """Return the molecule turned so that no symmetry axis lies along the grid."""
    for angle in (0.4, 0.9, 0.3):
        cos, sin = math.cos(angle), math.sin(angle)
        # Turn about z, then cycle the axes, so that the next turn is about another.
        molecule = [(s, (z, cos * x - sin * y, sin * x + cos * y)) for s, (x, y, z) in molecule]
    return molecule


def elements(molecule: Molecule) -> list[str]:
    """Return the symbols that occur."""
    return sorted({symbol for symbol, _ in molecule})


def table(molecule: Molecule) -> str:
    """Return one line for each atom."""
    return "".join(f"{s} {x:.8f} {y:.8f} {z:.8f}\n" for s, (x, y, z) in molecule)


def write_xyz(molecule: Molecule, path: Path) -> None:
    """Write an XYZ file, and the folder that holds it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"{len(molecule)}\n\n{table(molecule)}")
