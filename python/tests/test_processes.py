import multiprocessing
import os
import pickle
import shutil
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from conftest import LINES, TOKENS, WORDS, children, processes

import wasl


def wait_until(holds: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 120
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def is_busy(segmenter: wasl.Segmenter) -> bool:
    return segmenter._filter._lock.locked()


def test_closing_ends_the_process_and_a_call_starts_another() -> None:
    with wasl.Segmenter("D3") as segmenter:
        assert len(children()) == 1
    assert children() == []
    assert segmenter.segment(WORDS) == TOKENS
    del segmenter
    assert children() == []


def test_threads_get_their_own_answers() -> None:
    segmenter = wasl.Segmenter("D3")
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(segmenter.segment, LINES * 5)) == segmenter.segment_batch(LINES * 5)


def test_a_pickle_finds_its_files_from_another_folder(model: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(model.parent)
    lm = wasl.LanguageModel(model.name)
    pickled, score = pickle.dumps(lm), lm.score(TOKENS)
    assert pickle.dumps(lm) == pickled  # datasets keys its cache by these bytes
    monkeypatch.chdir("/")
    assert pickle.loads(pickled).score(TOKENS) == score


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_pools_worker_keeps_its_process_until_the_model_changes(method: str, model: Path, tmp_path: Path) -> None:
    path = shutil.copy(model, tmp_path / "model")
    lm = wasl.LanguageModel(path)
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.apply(lm.score, [TOKENS]) == lm.score(TOKENS)
        started = pool.apply(children)
        assert list(pool.imap(lm.score, LINES)) == lm.score_batch(LINES)
        assert pool.apply(children) == started != []

        os.replace(shutil.copy(model.parents[1] / "UT" / model.name, tmp_path), path)
        os.utime(path, (0, 0))
        assert pool.apply(lm.score, [TOKENS]) == wasl.LanguageModel(path).score(TOKENS) != lm.score(TOKENS)
        with pytest.raises(wasl.WaslError, match="unknown scheme") as refusal:
            pool.apply(wasl.Segmenter, ["D9"])
        assert refusal.value.exit_code == 2
    wait_until(lambda: started[0] not in processes())


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_in_the_middle_of_another_threads_call() -> None:
    segmenter = wasl.Segmenter("D3")
    [child] = children()

    def in_fork() -> None:
        assert segmenter.segment(WORDS) == TOKENS
        segmenter.close()

    os.kill(child, signal.SIGSTOP)
    with ThreadPoolExecutor(1) as pool:
        call = pool.submit(segmenter.segment, "مكتبتها")
        wait_until(lambda: is_busy(segmenter))
        fork = multiprocessing.get_context("fork").Process(target=in_fork, daemon=True)
        fork.start()
        fork.join(120)
        os.kill(child, signal.SIGCONT)
        assert (fork.exitcode, call.result()) == (0, "مكتبة +ها")
    assert children() == [child]


def test_a_process_that_died_between_calls_is_replaced() -> None:
    segmenter = wasl.Segmenter("D3")
    [child] = children()
    os.kill(child, signal.SIGKILL)
    os.waitid(os.P_PID, child, os.WEXITED | os.WNOWAIT)
    assert segmenter.segment(WORDS) == TOKENS


def test_a_process_that_dies_during_a_call_is_an_error(tmp_path: Path) -> None:
    os.mkfifo(tmp_path / "model")  # opening it takes for ever
    with ThreadPoolExecutor(1) as pool:
        call = pool.submit(wasl.LanguageModel, tmp_path / "model")
        wait_until(lambda: children() != [])
        os.kill(children()[0], signal.SIGKILL)
        with pytest.raises(wasl.WaslError, match="ended by signal 9"):
            call.result()


def test_an_interrupted_call_leaves_no_answers_for_the_next() -> None:
    segmenter = wasl.Segmenter("D3")
    [child] = children()
    os.kill(child, signal.SIGSTOP)

    def interrupt() -> None:
        wait_until(lambda: is_busy(segmenter))
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores the signal
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        segmenter.segment_batch(LINES * 10)
    signal.signal(signal.SIGINT, handler)
    assert segmenter.segment(WORDS) == TOKENS
    assert child not in children()


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_the_process_ends_with_python_although_a_fork_lives_on(ending: signal.Signals) -> None:
    script = """if True:
        import os, signal, sys, wasl
        signal.signal(signal.SIGINT, signal.default_int_handler)
        segmenter = wasl.Segmenter()
        if os.fork() == 0:
            print("forked", flush=True)
        sys.stdin.read()
    """
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as python:
        assert python.stdout
        python.stdout.readline()
        [child] = [pid for pid, parent in processes().items() if parent == python.pid]
        python.send_signal(ending)
        wait_until(lambda: child not in processes())
