"""Each table, column and setting, once. Readers, editors, the template and the manual all follow it."""

from dataclasses import dataclass
from typing import Literal

FORMAT_VERSION = 2

Kind = Literal["name", "names", "text", "time", "money", "number", "share", "count", "length", "feed", "choice"]
NameKind = Literal["product", "operation", "block", "head_type"]
NUMERIC: tuple[Kind, ...] = ("time", "money", "number", "share", "count", "length", "feed")
PLAN = ("kind", "spindles", "time", "stroke", "feed", "min_feed")
"""The columns of the operations that only built heads read."""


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
           "The share of the period in which the line runs, such as 0.85 or 85%.", default="1"),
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
           "mixed: in steps, with any heads on different sides in one step.",
           choices=("sequential", "parallel", "mixed"), default="sequential", since=2),
    Column("max_copies", "Most copies of a station", "count",
           "How many times a station may be built side by side, each copy taking parts in turn.",
           default="1", since=2),
    Column("split_cost", "Split cost", "money",
           "The price of dividing and joining the flow, paid once for a station that has copies.",
           default="0", since=2),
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
    )),
)
# fmt: on

SETTINGS: dict[str, Column] = {setting.name: setting for setting in _SETTINGS}
TABLES: dict[str, TableSchema] = {table.name: table for table in _TABLES}
DEFINED_IN: dict[NameKind, str] = {
    "product": "products",
    "operation": "operations",
    "block": "blocks",
    "head_type": "head_types",
}
"""The table that lists each kind of name, in the column called after the kind."""
