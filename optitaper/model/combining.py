"""The load combinations of EN 1990 and ASCE 7, from the names of load cases alone.

A variable action may be absent, and the permanent ones may be favourable. A combination is left out where
it lies between others that are kept: D + 0.75 L, for one, lies between D and D + L.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, combinations, product

from optitaper.model.structure import Combination

ACTIONS = ("permanent", "imposed", "roof", "snow", "wind")
_VARIABLE = ACTIONS[1:]

Cases = Mapping[str, Sequence[str]]  # the names of each action's load cases
Factors = Mapping[str, float]


@dataclass(frozen=True)
class CombinationRule:
    """Factors by action. All of `always` act, and one or none of each group in `sometimes`."""

    clause: str
    always: Factors
    sometimes: tuple[Factors, ...] = ()
    limit_state: str = "ultimate"


@dataclass(frozen=True)
class Code:
    """`factors` are those that a study may override. `method` is "ASD" or "LRFD", for all partial factors."""

    method: str
    factors: Factors
    rules: Callable[[Factors], Iterator[CombinationRule]]


def _en1990(f: Factors, *, split: bool = False) -> Iterator[CombinationRule]:
    """With `split`, 6.10a and 6.10b take the place of 6.10."""

    def beside(leading: str, gamma: float) -> tuple[Factors, ...]:
        return tuple({action: gamma * f[f"psi0_{action}"]} for action in _VARIABLE if action != leading)

    heavy, light, gamma = f["gamma_g"], f["gamma_g_favourable"], f["gamma_q"]
    yield (
        CombinationRule("6.10a", {"permanent": heavy}, beside("", gamma))
        if split
        else CombinationRule("6.10", {"permanent": heavy})
    )
    for permanent, leading in product((heavy * f["xi"] if split else heavy, light), _VARIABLE):
        yield CombinationRule(
            "6.10" + "b" * split, {"permanent": permanent, leading: gamma}, beside(leading, gamma)
        )
    yield CombinationRule("6.14b", {"permanent": 1.0}, (), "service")
    for leading in _VARIABLE:
        yield CombinationRule("6.14b", {"permanent": 1.0, leading: 1.0}, beside(leading, 1.0), "service")
    for leading in _VARIABLE:
        yield CombinationRule("6.14b, variable part", {leading: 1.0}, beside(leading, 1.0), "service")


def _lrfd(f: Factors) -> Iterator[CombinationRule]:
    dead, live = {"permanent": f["permanent"]}, {"imposed": f["imposed_companion"]}
    on_roof = {"roof": f["roof_companion"], "snow": f["snow_companion"]}
    yield CombinationRule("2.3.1 (1)", {"permanent": f["permanent_alone"]})
    yield CombinationRule("2.3.1 (2)", dead | {"imposed": f["imposed"]}, (on_roof,))
    for action in on_roof:
        yield CombinationRule(
            "2.3.1 (3)", dead | {action: f[action]}, (live | {"wind": f["wind_companion"]},)
        )
    yield CombinationRule("2.3.1 (4)", dead | {"wind": f["wind"]}, (live, on_roof))
    yield CombinationRule("2.3.1 (5)", {"permanent": f["permanent_favourable"], "wind": f["wind"]})
    yield from _asce_service(f)


def _asd(f: Factors) -> Iterator[CombinationRule]:
    dead = {"permanent": f["permanent"]}
    live, roof, snow, wind = ({action: f["together"] * f[action]} for action in _VARIABLE)
    yield CombinationRule("2.4.1 (1)", dead)
    for number, action in zip((2, 3, 3), _VARIABLE, strict=False):
        yield CombinationRule(f"2.4.1 ({number})", dead | {action: f[action]})
    for on_roof in (roof, snow):
        yield CombinationRule("2.4.1 (4)", dead | live | on_roof)
    yield CombinationRule("2.4.1 (5)", dead | {"wind": f["wind"]})
    yield CombinationRule("2.4.1 (6)", dead | live | wind, (roof | snow,))
    for on_roof in (roof, snow):
        yield CombinationRule("2.4.1 (6)", dead | on_roof | wind)
    yield CombinationRule("2.4.1 (7)", {"permanent": f["permanent_favourable"], "wind": f["wind"]})
    yield from _asce_service(f)


def _asce_service(f: Factors) -> Iterator[CombinationRule]:
    """After the commentary to appendix C, and table 1604.3 of the International Building Code."""
    with_dead: list[Factors] = [
        {},
        {"imposed": 1.0},
        {"roof": 1.0},
        {"snow": f["service_snow_with_permanent"]},
    ]
    for variable in with_dead:
        yield CombinationRule("appendix C", {"permanent": 1.0, **variable}, (), "service")
    for action, factor in zip(_VARIABLE, (1.0, 1.0, f["service_snow"], f["service_wind"]), strict=True):
        yield CombinationRule("appendix C", {action: factor}, (), "service")


_EN = {"gamma_g": 1.35, "gamma_g_favourable": 1.0, "gamma_q": 1.5}
_EN |= {"psi0_imposed": 0.7, "psi0_roof": 0.0, "psi0_snow": 0.5, "psi0_wind": 0.6}
_LRFD = {"permanent_alone": 1.4, "permanent": 1.2, "permanent_favourable": 0.9}
_LRFD |= {"imposed": 1.6, "roof": 1.6, "snow": 1.6, "wind": 1.0}
_LRFD |= {"imposed_companion": 1.0, "roof_companion": 0.5, "snow_companion": 0.5, "wind_companion": 0.5}
_ASD = {"permanent": 1.0, "permanent_favourable": 0.6, "together": 0.75}
_ASD |= {"imposed": 1.0, "roof": 1.0, "snow": 1.0, "wind": 0.6}
_SERVICE_16 = {"service_snow": 1.0, "service_snow_with_permanent": 0.5, "service_wind": 0.42}
_SERVICE_22 = _SERVICE_16 | {"service_snow": 0.7}  # its snow load is at strength level

CODES = {
    "EN 1990": Code("LRFD", _EN, _en1990),
    "ASCE 7-22 LRFD": Code("LRFD", _LRFD | {"snow": 1.0, "snow_companion": 0.3} | _SERVICE_22, _lrfd),
    "ASCE 7-22 ASD": Code("ASD", _ASD | {"snow": 0.7} | _SERVICE_22, _asd),
    "ASCE 7-16 LRFD": Code("LRFD", _LRFD | _SERVICE_16, _lrfd),
    "ASCE 7-16 ASD": Code("ASD", _ASD | _SERVICE_16, _asd),
}
EN_SPLIT = Code("LRFD", _EN | {"xi": 0.85}, partial(_en1990, split=True))


def combined(name: str, rules: Iterator[CombinationRule], cases: Cases) -> Iterator[Combination]:
    """Each combination once, under the first rule that gives it. `name` is that of the code."""
    seen: set[tuple[str, frozenset[tuple[str, float]]]] = set()
    for rule in rules:
        for by_action in _choices(rule):
            if name == "EN 1990" and "roof" in by_action and {"snow", "wind"} & set(by_action):
                continue  # EN 1991-1-1, 3.3.2
            for picked in product(*(_picks(action, cases.get(action, ())) for action in by_action)):
                terms = [(round(k, 6), own) for k, own in zip(by_action.values(), picked, strict=True) if own]
                factors = {case: k for k, own in terms for case in own}
                if factors and (key := (rule.limit_state, frozenset(factors.items()))) not in seen:
                    seen.add(key)
                    title = _title(terms, rule.limit_state)
                    yield Combination(title, factors, rule.limit_state, source=f"{name}, {rule.clause}")


def _choices(rule: CombinationRule) -> Iterator[Factors]:
    for added in product(*([("", 0.0), *group.items()] for group in rule.sometimes)):
        yield {action: factor for action, factor in (*rule.always.items(), *added) if factor}


def _picks(action: str, cases: Sequence[str]) -> list[tuple[str, ...]]:
    """The ways in which an action can be present. A variable one without cases has none."""
    if action == "permanent":
        return [tuple(cases)]
    sizes = range(len(cases), 0, -1) if action == "imposed" else (1,)
    return list(chain.from_iterable(combinations(cases, size) for size in sizes))


def _title(terms: Sequence[tuple[float, tuple[str, ...]]], limit_state: str) -> str:
    def term(factor: float, cases: tuple[str, ...]) -> str:
        total = " + ".join(cases)
        return total if factor == 1 else f"{factor:g} {f'({total})' if len(cases) > 1 else total}"

    return "service: " * (limit_state == "service") + " + ".join(term(*each) for each in terms)
