"""A script that prints the sheets of the workbook that its argument names, as JSON.

It is a process of its own because calamine allocates a sheet's whole rectangle, and aborts if it
cannot: a file of a few hundred bytes can ask for gigabytes. It imports nothing of the package.
"""

import contextlib
import datetime
import json
import sys

MAX_MEMORY = 800_000_000
MAX_CELLS = 5_000_000
TOO_LARGE = 3  # the exit status


def main() -> None:
    """Print a list of [title, whether it is hidden, [[row's number, cells], ...], merged cells]."""
    if sys.platform != "win32":
        import resource

        for limit, most in (resource.RLIMIT_AS, MAX_MEMORY), (resource.RLIMIT_CORE, 0):
            with contextlib.suppress(ValueError, OSError):  # a lower limit is set already
                resource.setrlimit(limit, (most, most))
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_path(sys.argv[1])
    sheets, cells = [], 0
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            if (cells := cells + (last_row + 1) * (last_column + 1)) > MAX_CELLS:
                sys.exit(TOO_LARGE)
            rows = enumerate(sheet.to_python(skip_empty_area=False), start=1)
            filled = [(number, row) for number, row in rows if any(cell != "" for cell in row)]
            merged = [(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
            sheets.append((about.name, about.visible != SheetVisibleEnum.Visible, filled, merged))
    sys.stdout.write(json.dumps(sheets, default=_text))


def _text(value: object) -> str:
    """Spell a time. calamine gives one of whole days, such as 24:00, as a date of the epoch."""
    is_days = type(value) is datetime.date and value.year < 1905
    return f"{value} 00:00:00" if is_days else str(value)


if __name__ == "__main__":
    main()
