"""Real processes: batches, crashes, locks, a cluster, and the manual's recipes."""

import multiprocessing
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import time
import weakref
from contextlib import contextmanager
from pathlib import Path

import pytest
import soundfile
from support import TTSF, ttsf

from ttsfilters.book.recipe import make_recipe
from ttsfilters.book.run.batch import place_books
from ttsfilters.book.run.jobs import job
from ttsfilters.book.run.workers import Processes
from ttsfilters.book.state import opened
from ttsfilters.files.paths import locked
from ttsfilters.languages.ru import morphology

FLAGS = ["--format", "flac", "--voice", "nsh-lite"]
MANUAL = Path(__file__).parents[2] / "docs/guides/batches.md"


def sound_of(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.flac")}


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    """A book with enough paragraphs to be interrupted, and its sound."""
    folder = tmp_path_factory.mktemp("unbroken")
    text = "".join(
        f"Глава {c}\n\n" + "".join(f"Лодка {c}{n} ушла.\n\n" for n in range(10)) for c in (1, 2, 3)
    )
    (source := folder / "boats.txt").write_text(text)
    done = ttsf("book", source, "-o", folder / "out", "-j1", *FLAGS)
    assert done.returncode == 0, done.stderr
    sound = sound_of(folder / "out")
    assert len(sound) == 3
    return source, sound


def has_first_pieces(folder):
    return len(list(folder.glob(".ttsf/sound/[!.]*"))) >= 2


@contextmanager
def under_way(source, folder, *flags, until=has_first_pieces):
    """A run that cannot end within the block: its job on the list of doubts waits for a lock."""
    (folder / ".ttsf").mkdir(parents=True)
    with locked(folder / ".ttsf/doubts.lock", wait=False):
        arguments = [*TTSF, "book", source, "-o", folder, *FLAGS, *flags]
        process = subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True)
        while not until(folder):
            assert process.poll() is None, process.stderr.read()
            time.sleep(0.005)
        yield process


def test_after_kill_9_a_rerun_gives_the_same_sound(unbroken, tmp_path):
    source, sound = unbroken
    with under_way(source, tmp_path, "-j2") as process:
        process.kill()
    process.communicate(timeout=60)  # the workers hold stderr open until they have gone too
    assert process.returncode == -signal.SIGKILL
    piece = next(tmp_path.glob(".ttsf/sound/[!.]*"))
    piece.write_bytes(piece.read_bytes()[:-9])  # as after a power cut
    assert ttsf("book", source, "-o", tmp_path, "-j1", *FLAGS).returncode == 0
    assert sound_of(tmp_path) == sound
    assert not list(tmp_path.rglob("*.part"))


@pytest.mark.skipif(sys.platform != "linux", reason="finds the workers in /proc")
def test_a_killed_worker_is_replaced(unbroken, tmp_path):
    source, sound = unbroken
    with under_way(source, tmp_path, "-j2") as process:
        children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
        spawned = [c for c in children if b"spawn_main" in Path(f"/proc/{c}/cmdline").read_bytes()]
        os.kill(int(spawned[-1]), signal.SIGKILL)  # the latest works on sound
    log = process.communicate(timeout=200)[1]
    assert process.returncode == 0, log
    assert sound_of(tmp_path) == sound


def test_after_a_full_disk_a_rerun_gives_the_same_sound(unbroken, tmp_path):
    source, sound = unbroken

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (min(map(len, sound.values())) // 2,) * 2)

    done = ttsf("book", source, "-o", tmp_path, "-j1", *FLAGS, preexec_fn=limit)
    assert done.returncode == 1 and ".flac: File too large" in done.stderr
    assert not sound_of(tmp_path)
    assert "synthesized 0" in ttsf("book", source, "-o", tmp_path, "-j1", *FLAGS).stderr
    assert sound_of(tmp_path) == sound


def test_a_second_run_on_a_folder_is_turned_away(book, story, tmp_path):
    with opened(tmp_path / "out"):
        assert "another run is using this folder" in book(story, status=1).log
        assert not (tmp_path / "out/text").exists()
    assert book(story).sound


def test_a_bad_book_does_not_stop_the_batch(book, story, tmp_path):
    (tmp_path / "cut.fb2").write_text("<FictionBook><body>")
    (tmp_path / "short.txt").write_text("Ветер стих.")
    names = ["cut.fb2", "story.md", "absent.epub", "short.txt"]
    run = book(*(tmp_path / name for name in names), status=1)
    assert "cut.fb2:1: the XML is damaged" in run.log and "absent.epub: No such file" in run.log
    assert run.log.endswith("book: 2 done, 2 failed\n")
    assert sorted(str(path.relative_to(run.folder)) for path in run.folder.glob("*/*.wav")) == [
        "short/01 short.wav",
        "story/01 Утро.wav",
        "story/02 Вечер.wav",
    ]


def test_books_of_one_name_get_folders_of_their_own():
    inputs = list(map(Path, ["a/x.fb2", "b/x.fb2", "a/x.epub", "a/y.fb2.zip", "a/x.fb2"]))
    names = [folder.name for folder in place_books(inputs, Path("out")).values()]
    assert names == ["x.fb2", "x.fb2 (2)", "x.epub", "y"]


def test_a_cluster_outlives_a_killed_worker(unbroken, tmp_path):
    distributed = pytest.importorskip("distributed")
    source, sound = unbroken
    loopback = {"host": "127.0.0.1", "dashboard_address": None, "dashboard": False}
    options = {"n_workers": 0, "scheduler_kwargs": loopback, "dashboard_address": None}
    with distributed.LocalCluster(host="127.0.0.1", **options) as cluster:
        address = cluster.scheduler_address
        flags = ["--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", "--no-dashboard"]
        flags += ["--dashboard-address", "127.0.0.1:0", "--local-directory", tmp_path / "dask"]
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, *flags]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL)]

        def is_in_a_job(folder):
            has_text = len(list(folder.glob("text/*/.made/results.json"))) == 3
            return has_text and any(own.processing for own in cluster.scheduler.workers.values())

        try:
            # The only worker dies in the middle of a job, so that job must be run again.
            run = under_way(source, tmp_path / "out", "--scheduler", address, until=is_in_a_job)
            with run as process:
                workers[0].kill()
            assert not sound_of(tmp_path / "out")
            workers.append(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            log = process.communicate(timeout=200)[1]
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert process.returncode == 0, log
    assert sound_of(tmp_path / "out") == sound


@pytest.mark.parametrize("tool", ["make", "parallel"])
def test_the_manuals_recipes(tmp_path, tool):
    if not shutil.which(tool):
        pytest.skip(f"needs {tool}")
    recipes = dict(re.findall(r"(?s)```(\w+)\n(.*?)```", MANUAL.read_text()))
    (tmp_path / "Makefile").write_text(recipes["make"])
    (tmp_path / "shelf").mkdir()
    (tmp_path / "shelf/bad.fb2").write_text("<FictionBook>")
    (tmp_path / "shelf/ветер.txt").write_text("Ветер стих.")
    (tmp_path / "ttsf").write_text(f'#!/bin/sh\nexec "{sys.executable}" -m ttsfilters "$@"\n')
    (tmp_path / "ttsf").chmod(0o755)
    command = {"make": "make --keep-going --jobs 4", "parallel": recipes["sh"]}[tool]
    env = {**os.environ, "PATH": f"{tmp_path}:{os.environ['PATH']}", "PARALLEL_HOME": str(tmp_path)}
    done = subprocess.run(command, shell=True, cwd=tmp_path, env=env, capture_output=True)
    assert done.returncode and b"bad.fb2:1: the XML is damaged" in done.stderr
    assert soundfile.info(tmp_path / "audio/ветер.txt/01 ветер.mp3").duration > 2


def test_text_has_its_own_workers_which_leave_when_idle(tmp_path, monkeypatch):
    recipe = make_recipe({"normalize": {"voice": "nsh-lite"}})
    on_text = job("update_stages", 1, recipe, folder=str(tmp_path / "gone"), source="Да.")
    on_sound = job("synthesize", 1, recipe, cache=str(tmp_path / "gone"), keys=[], wanted=[])
    others = set(multiprocessing.active_children())
    processes = Processes(1)

    def alive_after(order):
        processes.submit(order.request).result(timeout=60)
        return set(multiprocessing.active_children()) - others

    try:
        [for_text] = alive_after(on_text)
        [for_sound] = alive_after(on_sound) - {for_text}
        monkeypatch.setattr("ttsfilters.book.run.workers._MOST_IDLE_S", 0)
        assert alive_after(on_sound) == {for_sound}
        assert len(alive_after(on_text)) == 2
    finally:
        processes.close()


def test_one_process_frees_a_long_texts_models_before_it_speaks(book, story, monkeypatch):
    story.write_text("На берегу лежали 2 лодки.")
    monkeypatch.setattr("ttsfilters.book.run.workers._LONG_TEXT_S", 1000)
    kept = book(story, out="kept").sound
    assert morphology.analyzer.cache_info().currsize
    monkeypatch.setattr("ttsfilters.book.run.workers._LONG_TEXT_S", 0)
    assert book(story, out="freed").sound == kept
    assert not morphology.analyzer.cache_info().currsize


def test_reading_spaced_words_does_not_keep_the_dictionary(book, story, monkeypatch):
    story.write_text("Лодки были н е с м о л ё н ы е и текли.")
    monkeypatch.setattr("ttsfilters.book.run.workers._LONG_TEXT_S", 0)
    morphology.analyzer.cache_clear()
    dictionary = weakref.ref(morphology.analyzer())
    book(story)
    assert dictionary() is None
