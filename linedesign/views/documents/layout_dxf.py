"""The layout as a DXF file, to drop into a factory drawing."""

import io
import re

from ezdxf import units, zoom
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new

from linedesign.model.numbers import readable
from linedesign.views.charts.plan.floor_plan import Label, floor_plan
from linedesign.views.documents.handover import Handover

LAYERS = {"STATIONS": 150, "UNITS": 3, "BUFFERS": 30, "TRANSFER": 8, "LABELS": 7}
"""Each with its colour, as AutoCAD numbers them."""
# A CAD program reads %%c, %<...>% and \U+2205 as codes, and ^J as a control character.
_OPENS_A_CODE = re.compile(r"%(?=[%<])|\\(?=[UM]\+)|\^", re.IGNORECASE)


def layout_dxf(handover: Handover) -> bytes:
    """In mm, with no price. A line that breaks a rule says so."""
    plan, offer = floor_plan(handover.problem, handover.line), handover.problem.settings.offer
    drawing = new("R2010", units=units.MM)
    for name, colour in LAYERS.items():
        drawing.layers.add(name, color=colour)
    space = drawing.modelspace()
    for outline in plan.outlines:
        space.add_lwpolyline(outline.corners, close=outline.is_closed, dxfattribs={"layer": outline.layer})

    def write(label: Label, alignment: TextEntityAlignment) -> None:
        text = _OPENS_A_CODE.sub(r"\g<0> ", " ".join(re.sub(r"[\x00-\x1f]", " ", label.text).split()))
        entity = space.add_text(
            text, height=label.height, rotation=0 if label.is_upright else 90, dxfattribs={"layer": "LABELS"}
        )
        entity.set_placement((label.x, label.y), align=alignment)

    for label in plan.labels:
        write(label, TextEntityAlignment.MIDDLE_CENTER)
    notes = [
        handover.title,
        *(f"NOT VALID. {each.text}" for each in handover.violations),
        *(
            f"{name}: {text}"
            for name, text in (("Customer", offer.offer_customer), ("Offer", offer.offer_number))
            if text
        ),
        f"Assumed: station pitch {readable(offer.station_pitch)} mm, unit length {readable(offer.unit_length)} mm.",
        "Outlines are schematic, without guards, cabinets, coolant or access.",
    ]
    for row, text in enumerate(notes):
        write(Label(text, 0, plan.edges[0] - (3 + 2 * row) * plan.letter, plan.letter), TextEntityAlignment.LEFT)
    zoom.window(space, (-plan.pitch, plan.edges[0] - plan.pitch), (plan.length + plan.pitch, plan.edges[1]))
    stream = io.StringIO()
    drawing.write(stream)
    return stream.getvalue().encode(errors="replace")
