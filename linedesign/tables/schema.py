"""Each table, column and setting, once. Readers, editors, the template and the manual all follow it."""

from dataclasses import dataclass
from typing import Literal

FORMAT_VERSION = 3

Kind = Literal[
    "name", "names", "text", "choice", "time", "money", "number", "share", "count",
    "length", "feed", "feed_per_rev", "feed_per_tooth", "cutting_speed", "speed", "power",
]  # fmt: skip
NameKind = Literal["product", "operation", "block", "head_type"]
MEASURES: dict[str, str] = {
    "length": "mm",
    "feed": "mm/min",
    "feed_per_rev": "mm/rev",
    "feed_per_tooth": "mm/tooth",
    "cutting_speed": "m/min",
    "speed": "rpm",
    "power": "kW",
}
"""The kinds of number that have one unit in every project, each with that unit."""
NUMERIC: tuple[str, ...] = ("time", "money", "number", "share", "count", *MEASURES)
CUTTING_DATA = ("diameter", "teeth", "passes", "cutting_speed", "speed", "feed_per_rev", "feed_per_tooth", "power")
PLAN = ("kind", "spindles", "time", "stroke", "feed", "min_feed", "tool", *CUTTING_DATA, "tool_life")
"""The columns of the operations that only built heads and stops read."""


@dataclass(frozen=True)
class Column:
    """A column of a table, or a setting of the line."""

    name: str
    label: str
    kind: Kind
    help: str
    required: bool = False
    refers_to: NameKind | None = None
    choices: tuple[str, ...] = ()
    default: str = ""
    """What a blank cell means, where a value can say it."""
    since: int = 1
    """The format that brought it. In an earlier one, a user may have a column of the same name."""


@dataclass(frozen=True)
class TableSchema:
    name: str
    label: str
    help: str
    columns: tuple[Column, ...]
    required: bool = False
    since: int = 1

    @property
    def column_names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    def column(self, name: str) -> Column:
        return {column.name: column for column in self.columns}[name]


# fmt: off
_COSTING = (
    Column("write_off", "Write-off (periods)", "number",
           "Over how many periods the investment is written off, such as 8 if a period is a year.", since=3),
    Column("interest", "Interest a period", "share", "On the investment, such as 6%.", default="0", since=3),
    Column("running_cost", "Running cost a period", "money",
           "What the line or the machining centres cost whatever their size, such as operators.", default="0", since=3),
    Column("station_running_cost", "Running cost a station", "money",
           "Energy, upkeep and floor space of each station and copy, in a period.", default="0", since=3),
    Column("cnc_cost", "Price of a centre", "money", "One single-spindle machining centre, with its fixtures.",
           since=3),
    Column("cnc_running_cost", "Running cost a centre", "money", "Of each centre, in a period.", default="0", since=3),
    Column("cnc_availability", "Availability of a centre", "share",
           "After all its losses, breakdowns and worn tools included. Blank: the line's availability.", since=3),
    Column("cnc_tool_change", "Tool change on a centre", "time", "Chip to chip, once for each operation.",
           default="0", since=3),
    Column("cnc_move_time", "Move to a hole", "time", "A centre's approach and return, once for each spindle.",
           default="0", since=3),
    Column("cnc_load_time", "Loading a centre", "time", "Once for each clamping.", default="0", since=3),
    Column("cnc_feed_factor", "Feed factor of a centre", "number", "How many times the planned feeds a centre runs.",
           default="1", since=3),
)
_OFFER = (
    Column("offer_from", "Offered by", "text", "Your company, for the customer's report.", since=3),
    Column("offer_customer", "Customer", "text", "To whom the offer goes.", since=3),
    Column("offer_number", "Offer number", "text", "It is printed on every page.", since=3),
    Column("offer_date", "Date", "text", "Printed as typed. Blank: the day of writing.", since=3),
    Column("offer_price", "Price", "money", "What the customer is asked. It counts instead of the margin.", since=3),
    Column("offer_margin", "Margin", "share", "A share of the price, such as 20%: the price is cost ÷ (1 − margin).",
           since=3),
    Column("offer_scope", "Also included", "text",
           "What the price covers beside the machines, separated by semicolons.", since=3),
    Column("offer_terms", "Terms", "text", "Such as delivery, payment and validity, separated by semicolons.", since=3),
    Column("offer_exclusions", "Not included", "text", "What the price leaves out, separated by semicolons.", since=3),
    Column("station_pitch", "Station pitch", "length", "From one station to the next in the DXF layout, in mm.",
           default="2400", since=3),
    Column("unit_length", "Unit length", "length", "How far a unit stands out from its station there, in mm.",
           default="1800", since=3),
)
_SETTINGS = (
    Column("name", "Name", "text", "What the project is called in reports."),
    Column("station_cost", "Station cost", "money", "The price of one station, without its heads.",
           required=True),
    Column("max_stations", "Most stations", "count", "The most stations that fit. Blank: no limit."),
    Column("max_blocks_per_station", "Most heads on a station", "count",
           "The most spindle heads that one station holds. Blank: no limit."),
    Column("period", "Period", "time",
           "The time in which the demand must be made. Needed when a product has no cycle time."),
    Column("availability", "Availability", "share",
           "The share of the period that is left after losses other than the stops, such as 0.85 or 85%.",
           default="1"),
    Column("period_use", "Use of the period", "choice",
           "each: every product has the whole period. shared: the family's total demand must fit in it.",
           choices=("each", "shared"), default="each"),
    Column("transfer_time", "Transfer time", "time",
           "The time to move a part to the next station, spent in every cycle.", default="0"),
    Column("idle_blocks", "Idle heads", "choice",
           "skip: a head with no work on a product takes no time. run: every head runs for every product.",
           choices=("skip", "run"), default="skip"),
    Column("partial_blocks", "Partly used heads", "choice",
           "yes: a head may perform only some of its operations, at its full time and cost.",
           choices=("no", "yes"), default="no"),
    Column("activation", "Activation", "choice",
           "sequential: a station's heads run one after another. parallel: all at once, each on its own side. "
           "mixed: in steps, with any heads on different sides in one step. "
           "by_side: each side has a unit with one head or a turret, and the units work at once.",
           choices=("sequential", "parallel", "mixed", "by_side"), default="sequential", since=2),
    Column("max_sides_per_station", "Most units on a station", "count",
           "By side: how many sides one station may work. Blank: no limit.", since=3),
    Column("max_heads_per_side", "Most heads on a turret", "count",
           "By side: how many heads may take turns on one unit. With 1 there are no turrets.", default="1", since=3),
    Column("unit_cost", "Unit cost", "money", "By side: the price of one unit, without its heads.",
           default="0", since=3),
    Column("turret_cost", "Turret cost", "money", "By side: what a unit costs more with a turret.",
           default="0", since=3),
    Column("index_time", "Index time", "time", "By side: the time that a turret takes to bring up each head.",
           default="0", since=3),
    Column("heads_mix_products", "Heads for unlike products", "choice",
           "no: all operations of a built head are for the same products.",
           choices=("yes", "no"), default="yes", since=3),
    Column("min_feed_share", "Least share of a feed", "share",
           "A tool without a least feed stands this share of its feed, such as 0.5.", default="0", since=3),
    Column("max_copies", "Most copies of a station", "count",
           "How many times a station may be built side by side, each copy taking parts in turn.",
           default="1", since=2),
    Column("split_cost", "Split cost", "money",
           "The price of dividing and joining the flow, paid once for a station that has copies.",
           default="0", since=2),
    Column("max_buffer", "Most places of a buffer", "count",
           "How many parts a buffer between two stations may hold. Blank: no buffers.", since=3),
    Column("buffer_cost", "Buffer cost", "money", "The price of one buffer, without its places.",
           default="0", since=3),
    Column("buffer_place_cost", "Cost of a place", "money", "The price of each place in a buffer.",
           default="0", since=3),
    *_COSTING,
    *_OFFER,
    Column("time_unit", "Time unit", "text", "The unit of every time that states none, such as s or min."),
    Column("currency", "Currency", "text", "The unit of every cost, such as EUR."),
    Column("format_version", "Format version", "count", "The version of the project format.", default="1"),
)

_DESCRIPTION = Column("description", "Description", "text", "Any words that help the reader.")

_TABLES = (
    TableSchema("line", "Line settings", "What holds for the whole line, one setting in each row.", (
        Column("setting", "Setting", "text", "The name of the setting.", required=True),
        Column("value", "Value", "text", "Its value. Blank: the default.", required=True),
    ), required=True),
    TableSchema("products", "Products", "The variants that the line makes.", (
        Column("product", "Product", "name", "The product's name.", required=True),
        Column("demand", "Demand", "number", "Parts to make in the period. It gives the cycle time."),
        Column("cycle_time", "Cycle time", "time", "The takt. If given, it counts instead of the demand."),
    ), required=True),
    TableSchema("operations", "Operations",
                "The machining steps. If empty: the heads' operations, for all products.", (
        Column("operation", "Operation", "name", "The operation's name.", required=True),
        Column("products", "Products", "names", "The products that need it. Blank: all.",
               refers_to="product"),
        _DESCRIPTION,
        Column("side", "Side", "text", "The side of the part that it is worked from, such as left.", since=2),
        Column("kind", "Kind", "text", "What it is, such as drill or tap. A head type must carry it.", since=2),
        Column("spindles", "Spindles", "count", "How many spindles it takes, such as one for each hole.",
               default="1", since=2),
        Column("time", "Time", "time", "How long it takes on a built head, if it has no stroke and feed.", since=2),
        Column("stroke", "Stroke", "length", "How far the tool travels at its feed, in mm.", since=2),
        Column("feed", "Feed", "feed", "Its fastest feed, in mm a minute. A head runs at its slowest operation's.",
               since=2),
        Column("min_feed", "Least feed", "feed", "The slowest feed that the tool stands. Blank: any.", since=2),
        Column("stage", "Stage", "count", "The stage that it belongs to. Blank: any that reaches its side.", since=3),
        Column("tool", "Tool", "text", "The tool's name, for the reader.", since=3),
        Column("diameter", "Diameter", "length", "The tool's diameter, in mm.", since=3),
        Column("teeth", "Teeth", "count", "The tool's cutting edges.", since=3),
        Column("passes", "Passes", "count", "How many times the stroke is travelled at the feed. A tap has 2.",
               default="1", since=3),
        Column("cutting_speed", "Cutting speed", "cutting_speed",
               "In m a minute. With the diameter it gives the spindle speed.", since=3),
        Column("speed", "Spindle speed", "speed", "In revolutions a minute. It counts instead of the cutting speed.",
               since=3),
        Column("feed_per_rev", "Feed a revolution", "feed_per_rev", "In mm. It gives the feed if that is blank.",
               since=3),
        Column("feed_per_tooth", "Feed a tooth", "feed_per_tooth",
               "In mm. With the teeth it gives the feed if both other feeds are blank.", since=3),
        Column("power", "Power", "power", "What one of its spindles needs, in kW.", since=3),
        Column("tool_life", "Tool life", "number",
               "Minutes of cutting. A stop of tools that has no mtbf or parts goes by it.", since=3),
    )),
    TableSchema("precedence", "Precedence", "Which operations must not come later than which others.", (
        Column("product", "Product", "names",
               "The product that needs this order. Blank: every product that has both operations.",
               refers_to="product"),
        Column("before", "Before", "names", "The operation that comes first, or a list of them.",
               required=True, refers_to="operation"),
        Column("after", "After", "names", "The operation that follows, or a list of them.",
               required=True, refers_to="operation"),
    )),
    TableSchema("blocks", "Spindle heads",
                "The catalogue. A block is a spindle head: it performs its operations at once.", (
        Column("block", "Head", "name", "The head's name.", required=True),
        Column("operations", "Operations", "names", "The operations that it performs, separated by commas.",
               required=True, refers_to="operation"),
        Column("time", "Time", "time", "How long the head works on one part.", required=True),
        Column("cost", "Cost", "money", "The head's price.", required=True),
        Column("use", "Use", "choice", "must: the line has this head. never: it does not. Blank: either.",
               choices=("must", "never")),
        Column("station", "Station", "count", "The station that it must be on, counted from 1. Blank: any."),
        _DESCRIPTION,
        Column("head_type", "Head type", "name",
               "Its type. With a blank time it is a fixed head: its time, and a blank cost, follow from the plan.",
               refers_to="head_type", since=3),
    ), required=True),
    TableSchema("head_types", "Head types",
                "Standard units from which heads are built to order, for operations with a time or a stroke.", (
        Column("head_type", "Head type", "name", "The type's name.", required=True),
        Column("cost", "Cost", "money", "The price of one head, without its spindles.", required=True),
        Column("kinds", "Kinds", "names", "The kinds of operation that it carries. Blank: any."),
        Column("spindle_cost", "Spindle cost", "money", "The price of each spindle.", default="0"),
        Column("max_spindles", "Most spindles", "count", "The most spindles on one head. Blank: no limit."),
        Column("extra_time", "Extra time", "time", "Approach and return, added to the cutting time.", default="0"),
        _DESCRIPTION,
        Column("max_power", "Most power", "power", "For all spindles of one head, in kW. Blank: no limit.", since=3),
        Column("on_turret", "On a turret", "choice", "no: a head of this type needs a unit to itself.",
               choices=("yes", "no"), default="yes", since=3),
    ), since=2),
    TableSchema("times", "Times by product", "Where a head of the catalogue takes another time for one product.", (
        Column("block", "Head", "name", "A head of the catalogue.", required=True, refers_to="block"),
        Column("product", "Product", "name", "The product.", required=True, refers_to="product"),
        Column("time", "Time", "time", "The head's time for this product, in place of its usual one.",
               required=True),
    ), since=2),
    TableSchema("inclusions", "Inclusions", "Sets of operations that must share a station, or a head.", (
        Column("product", "Product", "text", "A label only: the set binds the whole line.",
               refers_to="product"),
        Column("operations", "Operations", "names", "The operations that must share a station.",
               required=True, refers_to="operation"),
        Column("scope", "Scope", "choice", "head: one head must perform them all.",
               choices=("station", "head"), default="station", since=2),
    )),
    TableSchema("exclusions", "Exclusions",
                "Sets of heads, operations or sides that may not all be on one station.", (
        Column("blocks", "Heads", "names", "Heads that may not all be on one station.", refers_to="block"),
        Column("operations", "Operations", "names",
               "Operations that may not all be on one station.", refers_to="operation"),
        Column("sides", "Sides", "names",
               "Sides that may not all be worked on one station. Fill one of the three columns in each row.",
               since=2),
        Column("scope", "Scope", "choice", "head: the operations may share a station, but not all one head.",
               choices=("station", "head"), default="station", since=2),
    )),
    TableSchema("installed", "Installed line",
                "The heads on the shop floor. With any row here, cost is the cost of the change.", (
        Column("block", "Head", "name", "A head of the catalogue.", required=True, refers_to="block"),
        Column("station", "Station", "count", "The station that it is on now, counted from 1.",
               required=True),
        Column("move_cost", "Move cost", "money", "The cost of moving it to another station.", default="0"),
        Column("removal_cost", "Removal cost", "money", "The cost of taking it out; negative for resale.",
               default="0"),
        Column("copies", "Copies", "count", "How many times its station is built. The same in all its rows.",
               default="1", since=2),
        Column("buffer", "Buffer", "count",
               "The places of the buffer behind its station. The same in all its rows. Blank: none.", since=3),
    )),
    TableSchema("stages", "Stages",
                "Stretches of the line in which the part is held one way, or gets one kind of work.", (
        Column("stage", "Stage", "count", "A whole number, 0 or more. Stages rise along the line.", required=True),
        Column("sides", "Sides", "names", "The sides that it reaches. Blank: all."),
        Column("cost", "Cost", "money", "The price of its fixtures, and of turning the part.", default="0"),
        Column("new_clamping", "New clamping", "choice", "no: the part stays clamped as in the stage before.",
               choices=("yes", "no"), default="yes"),
        _DESCRIPTION,
    ), since=3),
    TableSchema("stops", "Stops", "Breakdowns and tool changes. A row applies to each thing of its kind on the line.", (
        Column("stop", "Stop", "text", "What it is called.", required=True),
        Column("at", "At each", "choice",
               "What stops: a station, a turret, a head that runs for the product, or a tool (spindle).",
               required=True, choices=("station", "turret", "head", "tool")),
        Column("only", "Only", "names",
               "For heads, some head types or heads. For tools, some kinds or operations. Blank: all."),
        Column("mtbf", "Mean time between", "time",
               "The mean running time between two stops, such as 40 h. For a tool, its cutting time."),
        Column("parts", "Parts between", "number", "The mean number of parts between two stops, in place of a time."),
        Column("duration", "Duration", "time", "How long one stop lasts on average, such as 15 min.", required=True),
        Column("cost", "Cost", "money", "What one stop costs, such as the new tool.", default="0"),
    ), since=3),
)
# fmt: on

SETTINGS: dict[str, Column] = {setting.name: setting for setting in _SETTINGS}
COSTING, OFFER = (tuple(setting.name for setting in group) for group in (_COSTING, _OFFER))
"""The settings of a quotation. They never change which line is chosen."""
TABLES: dict[str, TableSchema] = {table.name: table for table in _TABLES}
DEFINED_IN: dict[NameKind, str] = {
    "product": "products",
    "operation": "operations",
    "block": "blocks",
    "head_type": "head_types",
}
"""The table that lists each kind of name, in the column called after the kind."""
