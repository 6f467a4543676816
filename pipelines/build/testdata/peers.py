"""Read a scheme's model with KenLM and its tables with DuckDB, and check that they agree.

usage: peers.py SCHEME_FOLDER ORDER
"""
import collections
import pathlib
import sys

import duckdb
import kenlm
import pyarrow.parquet


def check(condition: bool, message: str) -> None:
    if not condition:
        sys.exit(message)


def main(folder: pathlib.Path, order: int) -> None:
    model = kenlm.Model(str(folder / f"{order}gram.arpa"))
    table = folder / f"{order}gram.ngrams"
    rows = duckdb.sql(f"select ngram, count, log10_probability from '{table}/*.parquet'").fetchall()
    check(model.order == order, f"KenLM sees order {model.order}")
    check(pyarrow.parquet.read_table(table).num_rows == len(rows), "pyarrow and DuckDB count different rows")

    counts: collections.Counter[str] = collections.Counter({"<unk>": 0})
    for line in (folder / "segmented.txt").read_text(encoding="utf-8").splitlines():
        tokens = ["<s>", *line.split(), "</s>"]
        for n in range(1, order + 1):
            counts.update(" ".join(tokens[i:i + n]) for i in range(len(tokens) - n + 1))
    check({ngram: count for ngram, count, _ in rows} == dict(counts), "the counts are not those of the segmented text")

    for ngram, _, log_probability in rows:
        score, matched, _ = list(model.full_scores(ngram, bos=False, eos=False))[-1]
        check(matched == len(ngram.split()) and abs(score - log_probability) < 1e-5, f"{ngram}: KenLM gives {score}")

    sums = duckdb.sql(f"select sum(probability) from '{folder}/detok.parquet' group by segmented").fetchall()
    check(all(abs(total - 1) < 1e-6 for total, in sums), "a form's probabilities do not sum to 1")
    print(len(rows), "n-grams agree")


if __name__ == "__main__":
    main(pathlib.Path(sys.argv[1]), int(sys.argv[2]))
