"""The tests run against the installed package, and take their expected values from the installed command."""

import gc
import os
import subprocess
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path

import pytest

import wasl

CLONE = Path(__file__).resolve().parents[2]
CORPUS = CLONE / "samples" / "corpus.txt"
LINES = CORPUS.read_text(encoding="utf-8").splitlines()
WORDS, TOKENS = "وللجنة مكتبتها", "و+ ل+ ال+ لجنة مكتبة +ها"


def command(*arguments: str | Path, lines: list[str]) -> list[str]:
    program = Path(sys.executable).with_name("wasl")
    text = "".join(f"{line}\n" for line in lines)
    return subprocess.check_output([program, *arguments], input=text, encoding="utf-8").splitlines()


def processes() -> dict[int, int]:
    """Return the parent of each live process of the program."""
    listed = subprocess.check_output(["ps", "-A", "-o", "pid=,ppid=,stat=,comm="], text=True)
    rows = [row.split(maxsplit=3) for row in listed.splitlines()]
    return {int(pid): int(parent) for pid, parent, state, name in rows if name.endswith("wasl") and state[0] != "Z"}


def children() -> list[int]:
    return [pid for pid, parent in processes().items() if parent == os.getpid()]


@pytest.fixture(autouse=True)
def no_process_is_left() -> Iterator[None]:
    yield
    gc.collect()
    assert children() == []


@pytest.fixture(scope="session")
def built(tmp_path_factory: pytest.TempPathFactory) -> wasl.Build:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", wasl.WaslWarning)  # the sample is small for some discounts
        return wasl.build(inputs=CORPUS, output=tmp_path_factory.mktemp("out"), schemes=["UT", "D3"], order=3)


@pytest.fixture
def model(built: wasl.Build) -> Path:
    return Path(built, "D3", "3gram.bin")
