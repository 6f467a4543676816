"""Times the Python API beside the commands, in turns: python benchmark.py TEXT BUILD MODEL

TEXT is Arabic, of which 100,000 lines are used. BUILD has the scheme D3, and MODEL is its language model.
"""

import functools
import itertools
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import wasl

BATCH_LINES, SINGLE_LINES, ROUNDS = 100_000, 10_000, 5


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def compare(command: list[str], lines: list[str], create: Callable[[], object], method: str) -> None:
    """The batch's time, like the command's, includes starting the program."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "lines.txt")
        file.write_text("\n".join(lines) + "\n", encoding="utf-8")
        run = functools.partial(
            subprocess.run, ["wasl", "--quiet", *command, file], stdout=subprocess.DEVNULL, check=True
        )
        rounds = [(seconds(run), seconds(lambda: getattr(create(), f"{method}_batch")(lines))) for _ in range(ROUNDS)]
    by_command, by_batch = (statistics.median(times) for times in zip(*rounds, strict=True))
    call, some = getattr(create(), method), lines[:SINGLE_LINES]
    rate = len(some) / seconds(lambda: [call(line) for line in some])
    print(f"| `{method}` | {by_command:.2f} | {by_batch:.2f} | {by_batch / by_command:.2f} | {rate:,.0f} |")


def main(text: str, build: str, model: str) -> None:
    with open(text, encoding="utf-8") as file:
        lines = [line.rstrip("\n") for line in itertools.islice(file, BATCH_LINES)]
    tokens = wasl.Segmenter("D3").segment_batch(lines)
    print("| method | command, s | batch, s | ratio | single calls a second |")
    compare(["segment", "--scheme=D3"], lines, lambda: wasl.Segmenter("D3"), "segment")
    compare(
        ["detok", "--scheme=D3", "--build", build], tokens, lambda: wasl.Detokenizer("D3", build=build), "detokenize"
    )
    compare(["lm", "score", "--model", model], tokens, lambda: wasl.LanguageModel(model), "score")


if __name__ == "__main__":
    main(*sys.argv[1:])
