"""Reading RESULTS: a sweep's records or anyone's CSV, told apart by content."""

import os

import pandas as pd

from targeted_branching.errors import InputError
from targeted_branching.formats import read_text
from targeted_branching.stored.records import STATUSES, Record, read_records, records_in

from ..wording import some, warn
from .answers import judged
from .columns import DISPUTED, FAILED, SOLVED, WRONG
from .csv_results import parse_csv
from .layouts import at_their_limits
from .runs import checked


def read_results(path: str | os.PathLike[str]) -> pd.DataFrame:
    """A row per run, from a sweep's file or from a CSV file with a row per run or a column per solver."""
    # A sweep's own file may end in a torn line, or in zero bytes, and so be no text.
    content = read_records(path) if _starts_with_record(path) else _records_or_text(path)
    if isinstance(content, str):
        frame, places, has_status = parse_csv(content, str(path))
    else:
        content = _as_named(content)
        frame, has_status = pd.DataFrame(content), True
        places = [f"{path}, {record['config']!r} on {record['instance']!r}" for record in content]
    if frame.empty:
        raise InputError(f"{path} holds no runs")
    runs = checked(frame, places)
    if not has_status:
        runs = at_their_limits(runs, str(path))
    known = (*STATUSES, FAILED, WRONG, DISPUTED, "interrupted")
    if strange := [status for status in runs["status"].unique() if status not in known]:
        warn(f"{path}: only the status {SOLVED!r} counts as solved, not {some(strange)}")
    contradicted = judged(runs, disputes=True)["status"].isin([WRONG, DISPUTED])
    if contradicted.any():
        warn(f"{path}: runs disagree on the optimum of {some(runs['instance'][contradicted].unique())}")
    return runs


def _as_named(records: list[Record]) -> list[Record]:
    """Runs are recorded as they end, but the first configuration that was named must be the first here."""
    after = {record["config"]: str(record.get("after") or "") for record in records}
    as_ended, order = list(after), list[str]()
    for ended in as_ended:
        chain, name = [], ended
        while name in after:
            chain.append(name)
            name = after.pop(name)
        order += reversed(chain)
    if order == as_ended:
        return records
    return sorted(records, key=lambda record: order.index(record["config"]))


def _starts_with_record(path: str | os.PathLike[str]) -> bool:
    if not (os.path.isfile(path) and os.access(path, os.R_OK)):
        return False
    with open(path, "rb") as file:
        return file.read(2) == b'{"'


def _records_or_text(path: str | os.PathLike[str]) -> list[Record] | str:
    text = read_text(path)
    is_records = text.lstrip()[:1] in ("{", "")
    return records_in(text.rstrip().encode(), path) if is_records else text
