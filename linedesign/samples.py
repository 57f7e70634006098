"""The sample projects, and the other files that ship beside the code."""

from dataclasses import dataclass
from pathlib import Path


def bundled_files() -> Path:
    """The folder that holds app.py, pages/, sample_data/ and .streamlit/: in the wheel, else the checkout."""
    package = Path(__file__).resolve().parent
    bundled = package / "bundled"
    return bundled if bundled.is_dir() else package.parent


@dataclass(frozen=True)
class Sample:
    """A project that ships with the package."""

    name: str
    title: str
    note: str
    """To be shown wherever the sample is."""

    @property
    def path(self) -> Path:
        return bundled_files() / "sample_data" / self.name


GEARBOX = Sample(
    "gearbox",
    "Gearbox housing",
    "Three variants of a gearbox housing on one line. Illustrative: the times and prices are invented.",
)
GEARBOX_HYBRID = Sample(
    "gearbox_hybrid",
    "Gearbox line: a fourth variant joins",
    "The cheapest gearbox line is installed, and must now make a hybrid variant too. "
    "Illustrative: the times and prices are invented.",
)
OIL_PUMP_HOUSING = Sample(
    "oil_pump_housing",
    "Oil pump housing: a process plan",
    "45 operations with their cutting data, made in two clampings by units and turrets. "
    "Illustrative: the plan and the prices are invented.",
)
PUMP_COVER = Sample(
    "pump_cover",
    "Pump cover",
    "One product with ten operations. Illustrative: the times and prices are invented.",
)
CHAPTER_EXAMPLE = Sample(
    "chapter_example",
    "Example of Belmokhtar, Bratcu and Dolgui",
    "The three-product example of Belmokhtar, Bratcu and Dolgui (2006, CC BY-NC-SA 3.0). "
    "Its arcs are reconstructed from the text, and its optimum is derived: the chapter prints none.",
)
SAMPLES = (GEARBOX, OIL_PUMP_HOUSING, GEARBOX_HYBRID, PUMP_COVER, CHAPTER_EXAMPLE)
