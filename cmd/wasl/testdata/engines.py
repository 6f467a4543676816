"""Check that query engines give the right answers to filters on every column of Parquet files.

usage: engines.py duckdb,datafusion,pyarrow[,spark] FILE...
"""

import operator
import sys
from collections.abc import Callable, Iterator
from typing import Any

import pyarrow.dataset
import pyarrow.parquet

Comparison = Callable[[Any, Any], Any]
# Counts the rows of one file whose column compares so with a value.
Counter = Callable[[str, Comparison, Any], int]

SQL = {operator.eq: "=", operator.lt: "<", operator.ge: ">="}
SPARK_3_ENCODINGS = {"PLAIN", "RLE", "RLE_DICTIONARY"}


def open_duckdb(path: str) -> Counter:
    import duckdb

    def count(column: str, compare: Comparison, value: Any) -> int:
        query = f'select count(*) from read_parquet(?) where "{column}" {SQL[compare]} ?'
        return duckdb.execute(query, [path, value.as_py()]).fetchone()[0]

    return count


def open_datafusion(path: str) -> Counter:
    from datafusion import SessionContext, col, lit

    table = SessionContext().read_parquet(path)
    return lambda column, compare, value: table.filter(compare(col(f'"{column}"'), lit(value))).count()


def open_pyarrow(path: str) -> Counter:
    table = pyarrow.dataset.dataset(path)
    return lambda column, compare, value: table.count_rows(filter=compare(pyarrow.dataset.field(column), value))


def open_spark(path: str) -> Counter:
    from pyspark.sql import SparkSession, functions

    builder = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false")
    builder = builder.config("spark.driver.bindAddress", "127.0.0.1").config("spark.driver.host", "127.0.0.1")
    table = builder.getOrCreate().read.parquet(path)

    def count(column: str, compare: Comparison, value: Any) -> int:
        # A literal of another type would keep the filter from reaching the file's statistics.
        literal = functions.lit(value.as_py()).cast(table.schema[column].dataType)
        return table.filter(compare(table[column], literal)).count()

    return count


ENGINES = {"duckdb": open_duckdb, "datafusion": open_datafusion, "pyarrow": open_pyarrow, "spark": open_spark}


def questions(path: str) -> Iterator[tuple[str, Comparison, Any, int]]:
    """Yield filters at the least, the middle and the greatest value of each column, with their answers."""
    table = pyarrow.parquet.read_table(path)
    for field in table.schema:
        values = sorted(table[field.name].drop_null().to_pylist())
        for value in {values[0], values[len(values) // 2], values[-1]} if values else ():
            for compare in SQL:
                answer = sum(compare(other, value) for other in values)
                yield field.name, compare, pyarrow.scalar(value, field.type), answer


def faults(engines: list[str], path: str) -> Iterator[str]:
    footer = pyarrow.parquet.read_metadata(path)
    for group in map(footer.row_group, range(footer.num_row_groups)):
        for chunk in map(group.column, range(group.num_columns)):
            if not set(chunk.encodings) <= SPARK_3_ENCODINGS:
                yield f"{chunk.path_in_schema} is encoded as {chunk.encodings}"
    counters = {name: ENGINES[name](path) for name in engines}
    for column, compare, value, answer in questions(path):
        for name, count in counters.items():
            found = count(column, compare, value)
            if found != answer:
                yield f"{name} finds {found} rows, not {answer}, where {column} {SQL[compare]} {value}"


if __name__ == "__main__":
    wrong = [f"{path}: {fault}" for path in sys.argv[2:] for fault in faults(sys.argv[1].split(","), path)]
    sys.exit("\n".join(wrong) or 0)
