"""How much we read. Each limit is far above real use, and is checked before the work that it guards."""

FILE_MEGABYTES = 20
FILE_BYTES = FILE_MEGABYTES * 2**20
UNPACKED_BYTES = 200 * 2**20
ARCHIVE_MEMBERS = 2_000
ROWS = 100_000
"""Of one sheet, and also the most arcs."""
COLUMNS = 16_384
FILLED_WORKBOOK_CELLS = 600_000
CELLS = 5_000_000
"""Of a whole file, counting the blank cells among the filled ones."""
CELL_LENGTH = 32_767
"""As in Excel, so that every project can be saved as a workbook."""
NAME_LENGTH = 200
ENTRIES = {"products": 100, "operations": 5_000, "blocks": 50_000, "head_types": 100}
FAULTS_PER_TABLE = 200

LARGEST_NUMBER = 10**12
LARGEST_BLOCK_TIME = 10**9
DECIMALS = 9
"""Of costs, block times and the transfer time, which the solvers scale to integers."""
ROUNDED_DECIMALS = {"time": 6, "money": 4}
"""What a calculated value with more than `DECIMALS` is rounded to."""
FINE_DECIMALS = 24
"""Of the figures that give a cycle time, which is often the result of a division."""
