"""Time a whole audiobook, and reruns after fixing one word.

python tests/bench/book.py BOOK [FLAGS]
"""

import os
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path


def run(label, command, first=None):
    """Workers are waited for, so their CPU time and memory count among the children's."""
    before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    done = subprocess.run(command, stderr=subprocess.PIPE, text=True)
    wall = time.perf_counter() - started
    if done.returncode:
        sys.exit(done.stderr)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    shares = f" ({wall / first[0]:.1%} and {cpu / first[1]:.1%} of the first)" if first else ""
    summary = done.stderr.splitlines()[-1].rpartition(", ")[2]
    print(f"{label}: {wall:.1f} s wall, {cpu:.1f} s CPU{shares}; {summary}", flush=True)
    return wall, cpu


def restressed(word):
    """The same word with its + on another vowel."""
    bare = word.replace("+", "")
    place = next(m.start() for m in re.finditer("[аеиоуыэюя]", bare) if m.start() != word.find("+"))
    return f"{bare[:place]}+{bare[place:]}"


def main(book, *flags):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        command = [sys.executable, "-m", "ttsfilters", "book", book, "-o", scratch]
        command += ["--format", "flac", *flags]
        print(f"load average before: {os.getloadavg()[0]:.1f}")
        first = run("first run", command)
        peak_mb = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
        print(f"peak memory of the largest process: {peak_mb:.0f} MB")
        run("nothing changed", command, first)

        # The worst case: the longest chapter has to be put together again.
        longest = max(folder.glob("text/*/*-accent.txt"), key=lambda path: path.stat().st_size)
        text = longest.read_text()
        counts = Counter(re.findall(r"(?<= )[а-я]{4,}\+[а-я]{4,}(?= )", text))
        in_text, in_dictionary = [word for word, count in counts.items() if count == 1][-2:]
        longest.write_text(text.replace(f" {in_text} ", f" {restressed(in_text)} "))
        run("one word fixed in a stage file", command, first)
        (folder / "dictionary.txt").write_text(restressed(in_dictionary) + "\n")
        run("one word added to the dictionary", command, first)


if __name__ == "__main__":
    main(*sys.argv[1:])
