"""What all charts share. The colours are Okabe and Ito's, which survive colour blindness and both themes."""

import html
from typing import Any

import plotly.graph_objects as go

BLUE = "#0072B2"
SKY = "#56B4E9"
ORANGE = "#E69F00"
VERMILION = "#D55E00"
GREEN = "#009E73"
PURPLE = "#CC79A7"
GREY = "#8C949E"
FAINT = "rgba(140, 148, 158, 0.16)"
SERIES = (BLUE, ORANGE, GREEN, PURPLE, SKY, VERMILION, "#F0E442", GREY)


def literal(text: str) -> str:
    """Plotly reads HTML tags in labels; this shows a user's text as typed."""
    return html.escape(text, quote=False)


def axis_title(title: str, unit: str) -> str:
    return f"{title} ({literal(unit)})" if unit else title


def frame(height: int, top: int = 48) -> dict[str, Any]:
    """A layout of tight margins, with the legend in a row above the plot."""
    return {
        "height": height,
        "margin": {"l": 8, "r": 8, "t": top, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yref": "container", "yanchor": "top", "traceorder": "normal"},
        "hoverlabel": {"align": "left"},
        "showlegend": True,
        "dragmode": False,
    }


def framed(figure: go.Figure, height: int) -> go.Figure:
    return figure.update_layout(frame(height), xaxis_automargin=True, yaxis_automargin=True)
