"""A part whose costs are worked out by hand in the tests beside this file."""

from fractions import Fraction

from linedesign.model.line import Line, Placement, Station
from linedesign.tables.checking.validation import validate
from linedesign.tables.edits import set_setting
from linedesign.tables.table import Table, Tables

SETTINGS = {
    "format_version": "3",
    "name": "Flange",
    "time_unit": "s",
    "currency": "EUR",
    "station_cost": "10000",
    "period": "1000 h",
    "availability": "0.8",
    "period_use": "shared",
    "max_copies": "2",
    "write_off": "2",
    "interest": "10%",
    "running_cost": "20000",
    "station_running_cost": "5000",
    "cnc_cost": "42000",
    "cnc_running_cost": "3000",
    "cnc_tool_change": "4",
    "cnc_move_time": "1",
    "cnc_load_time": "10",
    "cnc_feed_factor": "2",
}
ROWS = {
    "products": ["product,demand", "A,60000", "B,20000"],
    "operations": [
        "operation,products,side,kind,tool,spindles,diameter,stroke,passes,speed,feed_per_rev,power,time",
        "big,,top,drill,Drill 20,1,20,40,,500,0.2,4,",  # 100 mm/min
        "small,,top,drill,Drill 5,4,5,20,,2000,0.1,1,",  # 200 mm/min
        "M6,,top,tap,Tap M6,4,6,15,2,300,1,0.5,",  # 300 mm/min
        "M8,B,top,tap,Tap M8,2,8,15,2,320,1.25,0.8,",  # 400 mm/min
        "wash,,,wash,,1,,,,,,,30",
    ],
    "precedence": ["before,after", "small,M6"],
    "head_types": ["head_type,cost,spindle_cost", "Box,1000,500"],
    "stages": ["stage,cost,new_clamping", "1,3000,yes", "2,0,no", "3,0,yes"],
    "stops": ["stop,at,only,parts,mtbf,duration,cost", "Drills,tool,drill,1000,,1,20", "Jam,station,,,10 h,1,100"],
}
DRILLS, TAPS = Placement("H1", ("big", "small"), "Box"), Placement("H2", ("M6", "M8"), "Box")
LINE = Line([Station([DRILLS, TAPS]), Station([Placement("H3", ("wash",), "Box")], copies=2)])
"""Its beat is 30 s. It costs 3 × 10,000 + 3,500 + 4,000 + 2 × 1,500 + 3,000 = 43,500."""
SHARE = Fraction(121, 210)
"""Of an investment, in each of two periods at 10%: 0.1 ÷ (1 − 1 ÷ 1.21)."""


def flange_tables(**changes):
    """`changes` are settings, or a table's rows."""
    tables = Tables.empty()
    for name, rows in ROWS.items():
        header, *body = (row.split(",") for row in changes.pop(name, rows))
        tables = tables.with_table(name, Table.of(name, (dict(zip(header, row, strict=True)) for row in body)))
    for name, value in (SETTINGS | changes).items():
        tables = set_setting(tables, name, value)
    return tables


def flange(**changes):
    return validate(flange_tables(**changes)).require()
