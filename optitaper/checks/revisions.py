"""What has been corrected in each check since it was released, so that an old record can be explained.

A record notes the revision of every check. That starts at 1, and each entry here raises it by one.
Add an entry whenever a change moves a released check's results, and never edit or remove a released entry.
"""

_KINK = "a kink within 0.1 % of the length from a brace no longer stiffens the member out of plane"

CORRECTIONS: dict[str, tuple[str, ...]] = {
    "en1993": (
        "it allows for distortion of the web, takes K = 1 between braces, checks stiffeners and the web "
        "under concentrated forces, uses 6.3.2.3 for rolled sections, and solves ordinary members that "
        "were reported as not converged",
        _KINK,
    ),
    "aisc360": (
        "it allows for distortion of the web, takes K = 1 between braces, checks stiffeners and the web "
        "under concentrated forces, uses Cb × Mn for rolled sections and Cb = 1 for cantilevers, gives the "
        "same strength wherever idle stations are, and keeps a search to bf/2tf ≤ 18",
        f"a frame's second-order analysis uses the design walls of its round tubes, and {_KINK}",
    ),
    "lateral_buckling": (_KINK,),
    "distortional_buckling": (_KINK,),
    "frequency": (_KINK,),
}


def revision(check: str) -> int:
    return 1 + len(CORRECTIONS.get(check, ()))


def corrections_since(check: str, recorded: int) -> tuple[str, ...]:
    return CORRECTIONS.get(check, ())[recorded - 1 :]
