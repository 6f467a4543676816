"""Running `wasl build`."""

import dataclasses
import os
import re
import selectors
import subprocess
from collections.abc import Sequence

from wasl import _program
from wasl._errors import WaslError
from wasl._program import StrPath, Value

# The flags that take a list with commas. The others are repeated for each value.
_JOINED = ("schemes", "formats", "methods", "prune")

_FOLDER = re.compile(r"^(?:Built (.+) from [\d,]+ lines? in |Nothing has changed: (.+) is up to date)", re.MULTILINE)


@dataclasses.dataclass(frozen=True)
class Build:
    """A finished build. It can be given as the `build` of a Segmenter or a Detokenizer."""

    path: str
    """The folder that holds report.html, manifest.json and a folder for each scheme."""
    summary: str = dataclasses.field(repr=False)
    """What `wasl build` printed."""

    def __fspath__(self) -> str:
        return self.path


def build(
    config: StrPath | None = None,
    *,
    inputs: StrPath | Sequence[StrPath] | None = None,
    output: StrPath | None = None,
    schemes: str | Sequence[str] | None = None,
    **options: Value | Sequence[Value],
) -> Build:
    """Segment a corpus and make its tables, language models and report.

    Progress goes to the logger "wasl". After Ctrl-C, the same call resumes the build.

    Args:
        config: a config file, which the other arguments override.
        inputs: files, folders or patterns of Arabic text.
        output: the folder for the builds, on disk or gs://.
        schemes: the segmentation schemes, such as ["UT", "TB", "D3"].
        options: any other flag of `wasl build`, such as order=3, held_out_share=0.01 or deduplicate=True.
    """
    if options.get("dry_run") or options.get("help"):
        raise ValueError("dry_run and help make no build: run the command wasl build for them")
    options["schemes"] = schemes
    for name in _JOINED:
        values = options.get(name)
        if isinstance(values, list | tuple):
            options[name] = ",".join(map(str, values))
    arguments = ["build", *_program.flags(input=inputs), *_program.flags(output=output, **options)]
    if config is not None:
        arguments += ["--", os.fspath(config)]
    summary = _run(arguments)
    found = _FOLDER.search(summary)
    if not found:
        raise WaslError(f"wasl build named no folder in: {summary}")
    folder = found[1] or found[2]
    return Build(folder if folder.startswith("gs://") else os.path.join(os.getcwd(), folder), summary)


def _run(arguments: Sequence[str]) -> str:
    """Return what the program prints."""
    log = _program.Log()
    with _program.starting:
        process = _program.start(arguments, stdin=subprocess.DEVNULL)
    with process:
        try:
            printed = _follow(process, log)
        except BaseException:
            _interrupt(process)
            raise
    if process.returncode != 0:
        raise WaslError(log.cause_of(process.returncode), process.returncode)
    return os.fsdecode(printed)


def _follow(process: subprocess.Popen[bytes], log: _program.Log) -> bytes:
    assert process.stdout
    assert process.stderr
    printed = bytearray()
    with selectors.PollSelector() as pipes:
        pipes.register(process.stdout, selectors.EVENT_READ, printed.extend)
        pipes.register(process.stderr, selectors.EVENT_READ, log.add)
        while pipes.get_map():
            for pipe, _ in pipes.select():
                if data := os.read(pipe.fd, _program.READ_BYTES):
                    pipe.data(data)
                else:
                    pipes.unregister(pipe.fd)
            log.warn()
    return bytes(printed)


def _interrupt(process: subprocess.Popen[bytes]) -> None:
    """Let the build cancel its job and release its lock, unless Ctrl-C comes a second time."""
    try:
        process.terminate()
        process.communicate()
    finally:
        process.kill()
        process.wait()
