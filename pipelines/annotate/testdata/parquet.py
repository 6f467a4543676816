"""Writes Parquet of many types, and checks what wasl annotate made of it: parquet.py (write | check) FOLDER."""

import datetime
import decimal
import sys
from pathlib import Path

import datafusion
import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

ROWS = 300
WORDS = ["وقرأ", "كتابها", "كتاب", "قرأ", "رسالة"]
ADDED = ["perplexity", "tokens", "oov_rate", "segmented"]
FILTERS = [
    "id = 7",
    "big > 9223372036854775808",
    "amount < 0",
    "text = 'قرأ وقرأ'",
    "label = 'b'",
    "perplexity < 10",
    "perplexity is null",
    "tokens = 4",
    "oov_rate > 0",
    "segmented = 'قرأ و+ قرأ'",
]


def original() -> pa.Table:
    rows = range(ROWS)
    start = datetime.datetime(2020, 1, 1, tzinfo=datetime.timezone.utc)
    texts = [None if i % 50 == 49 else f"{WORDS[i % 5]} {WORDS[i // 5 % 5]}" for i in rows]
    return pa.table({
        "text": pa.array(texts, pa.large_string()),
        "id": pa.array(rows, pa.int16()),
        "big": pa.array([i * 2**55 + 1 for i in rows], pa.uint64()),
        "amount": pa.array([decimal.Decimal(i - 100) / 4 for i in rows], pa.decimal128(20, 2)),
        "seen": pa.array([start + datetime.timedelta(hours=i) for i in rows], pa.timestamp("us", "Asia/Riyadh")),
        "label": pa.array(["abc"[i % 3] for i in rows]).dictionary_encode(),
        "nothing": pa.nulls(ROWS),
        "flag": [None if i % 7 == 0 else i % 2 == 0 for i in rows],
        "meta": [None if i % 9 == 0 else {"z": [[i], [], None], "a": {"blob": b"\xff", "x": 0.5}} for i in rows],
        "pairs": pa.array([[("k", i)] * (i % 3) for i in rows], pa.map_(pa.string(), pa.int64())),
    })


def write(folder: Path) -> None:
    (folder / "in").mkdir()
    table = original()
    pq.write_table(table, folder / "in" / "a.parquet", row_group_size=70, data_page_version="2.0")
    duckdb.sql(f"copy (select * exclude (nothing) from '{folder}/in/a.parquet') to '{folder}/in/b.parquet'")
    pq.write_table(table.slice(0, 0), folder / "in" / "c.parquet")
    pq.write_table(table, folder / "in" / "d.parquet", use_deprecated_int96_timestamps=True, store_schema=False)


def check(folder: Path) -> None:
    for number, source in enumerate(sorted((folder / "in").iterdir())):
        name = f"part-{number:05}.parquet"
        want, got = pq.read_table(source), pq.read_table(folder / "all" / name)
        assert got.column_names == want.column_names + ADDED, got.schema
        assert got.drop_columns(ADDED).schema == want.schema, (got.schema, want.schema)
        assert got.drop_columns(ADDED).to_pylist() == want.to_pylist(), name
        halves = [row for half in ("kept", "rejected") for row in pq.read_table(folder / half / name).to_pylist()]
        assert sorted(halves, key=lambda row: row["id"]) == got.to_pylist(), name
        if got.num_rows:
            check_filters(folder / "all" / name, got)


def check_filters(path: Path, table: pa.Table) -> None:
    context = datafusion.SessionContext()
    context.register_parquet("stored", str(path), skip_metadata=False)
    connection = duckdb.connect()
    connection.register("loaded", table.select(["id", "big", "amount", "text", "label", *ADDED]))
    for condition in FILTERS:
        want = connection.sql(f"select count(*) from loaded where {condition}").fetchall()[0][0]
        assert want > 0, condition
        assert connection.sql(f"select count(*) from '{path}' where {condition}").fetchall()[0][0] == want, condition
        assert context.sql(f"select id from stored where {condition}").count() == want, condition
    for column in ("text", "big", "amount", *ADDED):
        value = table[column][3]
        want = table[column].to_pylist().count(value.as_py())
        assert pq.read_table(path, filters=[(column, "=", value)]).num_rows == want, column


{"write": write, "check": check}[sys.argv[1]](Path(sys.argv[2]))
