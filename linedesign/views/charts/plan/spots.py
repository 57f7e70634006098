"""Where each side of the part is drawn, and in which colour."""

from collections.abc import Collection
from itertools import chain, cycle
from typing import Literal

from linedesign.model.problem import Problem
from linedesign.views.charts import style

Spot = Literal["far", "near", "over", "ahead", "behind", "under"]
"""Parts travel to the right, so their left side is the far one."""

_USUAL_NAMES: dict[Spot, str] = {
    "far": "left l links gauche izquierda sinistra esquerda stânga lewa слева 左",
    "near": "right r rechts droite derecha destra direita dreapta prawa справа 右",
    "over": "top t above oben haut dessus arriba sopra cima sus góra сверху 上",
    "ahead": "front f vorn vorne avant frente davanti față przód спереди 前",
    "behind": "back rear hinten arrière atrás dietro spate tył сзади 後 后",
    "under": "bottom below underside unten bas dessous abajo sotto baixo jos dół снизу 下",
}
_QUARTER_TURN: dict[Spot, Spot] = {"ahead": "near", "behind": "far"}
_COLOURS = (style.BLUE, style.GREEN, style.PURPLE, "#C9B800", style.VERMILION, style.SKY)


def spots_of_sides(problem: Problem) -> dict[str, Spot]:
    """A side with a name of the user's own takes a spot that is still free."""
    sides = list(dict.fromkeys(each.side for each in problem.operations))
    usual = {word: spot for spot, words in _USUAL_NAMES.items() for word in words.split()}
    known = {side: usual[word] for side in sides for word in side.casefold().split() if word in usual}
    beside: tuple[Spot, ...] = ("far", "near")
    free = chain([spot for spot in _USUAL_NAMES if spot not in (*known.values(), "under")], cycle(beside))
    return {side: known.get(side) or next(free) for side in sides}


def as_clamped(spots: dict[str, Spot], worked: Collection[str]) -> dict[str, Spot]:
    """A clamping that works on the part's ends and not on its flanks holds it across the transfer."""
    if any(spots.get(side) in ("far", "near") for side in worked):
        return spots
    return {side: _QUARTER_TURN.get(spot, spot) for side, spot in spots.items()}


def apart(wanted: list[Spot]) -> list[Spot | None]:
    """Of those that want the same spot, the later ones take a free one. None once all are taken."""
    free = iter([spot for spot in _USUAL_NAMES if spot not in wanted])
    return [next(free, None) if spot in wanted[:index] else spot for index, spot in enumerate(wanted)]


def colour_of(spots: dict[str, Spot], side: str) -> str:
    return dict(zip(filter(None, spots), cycle(_COLOURS))).get(side, style.GREY)
