import json
import logging
import os
import re
from pathlib import Path

import pytest
from conftest import CLONE, CORPUS, children

import wasl

pytestmark = pytest.mark.filterwarnings("ignore::wasl.WaslWarning")


def test_arguments_override_a_config(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    Path("a, b.txt").write_bytes(CORPUS.read_bytes())
    Path("wasl.yaml").write_text("inputs: [absent.txt]\noutput: my out\norder: 4\n")

    def build() -> wasl.Build:
        return wasl.build("wasl.yaml", inputs=["a, b.txt"], order=2, prune=[0, 1], formats=["arpa"], deduplicate=True)

    built = build()
    assert Path(built) == tmp_path / "my out" / "current"
    assert sorted(os.listdir(Path(built, "TB"))) == ["2gram.arpa", "detok.parquet", "segmented.txt"]
    settings = json.loads(Path(built, "manifest.json").read_bytes())["settings"]
    assert (settings["prune"], settings["deduplicate"]) == ([0, 1], True)
    again = build()
    assert again.path == built.path
    assert again.summary.startswith("Nothing has changed")


def test_errors_have_their_message(tmp_path: Path) -> None:
    with pytest.raises(wasl.WaslError, match="absent.txt") as refusal:
        wasl.build(inputs=tmp_path / "absent.txt", output=tmp_path)
    assert refusal.value.exit_code == 2
    with pytest.raises(wasl.WaslError, match="unknown flag: --colour"):
        wasl.build(inputs=CORPUS, output=tmp_path, colour="red")


def test_warnings_are_pythons(tmp_path: Path) -> None:
    (tmp_path / "old.txt").write_text(CORPUS.read_text(encoding="utf-8"), encoding="windows-1256", errors="ignore")
    with pytest.warns(wasl.WaslWarning, match="windows-1256"):
        wasl.build(inputs=tmp_path / "old.txt", output=tmp_path / "out", order=1)


def test_an_interrupted_build_ends_and_can_be_run_again(tmp_path: Path, caplog: pytest.LogCaptureFixture) -> None:
    def interrupt(record: logging.LogRecord) -> bool:
        raise KeyboardInterrupt

    caplog.set_level(logging.INFO, "wasl")
    logging.getLogger("wasl").addFilter(interrupt)
    with pytest.raises(KeyboardInterrupt):
        wasl.build(inputs=CORPUS, output=tmp_path, verbose=True)
    logging.getLogger("wasl").removeFilter(interrupt)
    assert children() == []
    assert Path(wasl.build(inputs=CORPUS, output=tmp_path), "report.html").is_file()


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_examples(page: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    Path("samples").symlink_to(CLONE / "samples")
    examples = "".join(re.findall(r"```python\n(.*?)```", (CLONE / page).read_text(encoding="utf-8"), re.DOTALL))
    # A comment that is a string gives the value of its line.
    checked, checks = re.subn(r"^(.*\S) +# ('.*')$", r"assert \1 == \2", examples, flags=re.MULTILINE)
    assert checks > 0
    exec(checked, {})
