"""The code's closed forms, on arrays. Each is continuous: where two branches miss, they are joined."""

from collections.abc import Callable

import numpy as np

from optitaper.model.arrays import Array

Number = Array | float
Greater = Callable[[Array, Number], Array]  # the greater of two values; a search rounds the corner

PLATEAU = 0.2  # the slenderness up to which nothing buckles
ROLLED_PLATEAU, _ROLLED_BETA = 0.4, 0.75  # λLT,0 and β of 6.3.2.3
OUTSTAND_LIMITS = (9.0, 10.0, 14.0)  # c/(t·ε) in compression, for classes 1 to 3 (table 5.2)
INTERNAL_LIMITS = (33.0, 38.0, 42.0)
TUBE_LIMITS = (50.0, 70.0, 90.0)  # D/(t·ε²)
_JOIN = 1e-3  # table 5.2 steps by up to 0.4 % at pure bending; the step is spread over this much of α or ψ


def epsilon(yield_strength: float) -> float:
    return float(np.sqrt(235e6 / yield_strength))


def buckling_reduction(slenderness: Number, imperfection: Number) -> Array:
    """χ (6.49, 6.56)."""
    square = slenderness * slenderness
    phi = (1 + imperfection * np.maximum(slenderness - PLATEAU, 0.0) + square) / 2
    return 1 / (phi + np.sqrt(np.maximum(phi * phi - square, 0.0)))


def rolled_reduction(slenderness: Array, imperfection: Number, relief: Number = 1.0) -> Array:
    """χLT of a rolled section (6.57); with f as `relief`, χLT,mod (6.58)."""
    square = slenderness * slenderness
    phi = (1 + imperfection * (slenderness - ROLLED_PLATEAU) + _ROLLED_BETA * square) / 2
    reduction = 1 / (phi + np.sqrt(np.maximum(phi * phi - _ROLLED_BETA * square, 0.0)))
    return np.minimum(reduction / relief, 1 / np.maximum(square, 1.0))


def gradient_relief(slenderness: Array, kc: Number) -> Array:
    """f (6.3.2.3(2))."""
    return 1 - (1 - kc) * np.maximum(1 - 2 * (slenderness - 0.8) ** 2, 0.0) / 2


def slenderness_at(share: Array, imperfection: Number) -> Array:
    """The λ at which the resistance is this share, below 1, of the elastic critical load: χ·λ² = share."""
    b = share * imperfection / (1 - share)
    curve = b / 2 + np.sqrt(np.maximum(b * b / 4 + share - PLATEAU * b, 0.0))
    return np.where(share > PLATEAU**2, curve, np.sqrt(share))


def plastic_web_limit(compressed: Array, section_class: int) -> Array:
    """c/(t·ε) for class 1 or 2, with this share α of the part in compression (table 5.2)."""
    bending, mixed = ((36.0, 396.0), (41.5, 456.0))[section_class - 1]
    alpha = np.maximum(compressed, 1e-9)
    step = (2 * bending - mixed / 5.5) * np.maximum(1 - (alpha - 0.5) / _JOIN, 0.0)
    return np.where(alpha > 0.5, mixed / (13 * np.maximum(alpha, 0.5) - 1) + step, bending / alpha)


def elastic_web_limit(psi: Array) -> Array:
    """c/(t·ε) for class 3, at the stress ratio ψ (table 5.2)."""
    step = (124 - 42 / 0.34) * np.maximum(1 - (psi + 1) / _JOIN, 0.0)
    mixed = 42 / (0.67 + 0.33 * np.maximum(psi, -1.0)) + step
    return np.where(psi > -1, mixed, 62 * (1 - psi) * np.sqrt(np.abs(psi)))


def internal_buckling_factor(psi: Number) -> Array:
    """kσ (EN 1993-1-5, table 4.1). Its 5.98 is taken as 5.97, which meets the next branch at ψ = −1."""
    bending = np.where(psi > -1, 7.81 - 6.29 * psi + 9.78 * psi * psi, 5.97 * (1 - psi) ** 2)
    return np.where(psi > 0, 8.2 / (1.05 + np.abs(psi)), bending)


def plate_slenderness(width_ratio: Number, buckling_factor: Number) -> Array:
    """λp, from c/(t·ε) and kσ (EN 1993-1-5, 4.4(2))."""
    return width_ratio / (28.4 * np.sqrt(buckling_factor))


def internal_reduction(width_ratio: Number, psi: Number, greater: Greater = np.maximum) -> Array:
    """ρ of an internal part, from c/(t·ε) (EN 1993-1-5, 4.2). Table 4.1 ends at ψ = −3."""
    psi = np.maximum(psi, -3.0)
    return _winter(plate_slenderness(width_ratio, internal_buckling_factor(psi)), 0.055 * (3 + psi), greater)


def outstand_reduction(width_ratio: Number, greater: Greater = np.maximum) -> Array:
    """ρ of an evenly compressed outstand, from c/(t·ε) (EN 1993-1-5, 4.3)."""
    return _winter(plate_slenderness(width_ratio, 0.43), 0.188, greater)


def _winter(slenderness: Array, constant: Number, greater: Greater) -> Array:
    """(λ − constant)/λ², beyond the λ at which that is 1."""
    start = 0.5 + np.sqrt(0.25 - constant)
    past = greater(slenderness, start)
    return np.where(past == start, 1.0, (past - constant) / past**2)


def shear_buckling_factor(depth_over_spacing: Number) -> Array:
    """kτ (EN 1993-1-5, A.5)."""
    square = depth_over_spacing**2
    return np.maximum(5.34 + 4 * square, 4 + 5.34 * square)


def shear_reduction(slenderness: Number, eta: float, rigid_end_post: Number) -> Array:
    """χw (EN 1993-1-5, table 5.1), with this share of what a rigid end post adds."""
    reduction = np.minimum(0.83 / slenderness, eta)
    added = np.clip(1.37 / (0.7 + slenderness) - reduction, 0, np.maximum(slenderness - 1.08, 0))
    return reduction + rigid_end_post * added
