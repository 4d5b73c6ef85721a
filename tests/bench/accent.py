"""Speed, start-up time and memory of `accent`: python tests/bench/accent.py TEXT_FILE"""

import re
import resource
import subprocess
import sys
import time
from pathlib import Path

from ttsfilters.pipeline import read_input, run_stage


def start_up(text):
    """CPU seconds of the whole command, the best of five runs."""
    command, times = [sys.executable, "-m", "ttsfilters", "accent"], []
    for _ in range(5):
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run(command, input=text.encode(), stdout=subprocess.DEVNULL, check=True)
        times.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)
    return min(times)


def main(path):
    words = sum(len(re.findall(r"\w+", line)) for line in path.open(encoding="utf-8"))
    started = time.process_time()
    with path.open("rb") as file:
        for _ in run_stage("accent", read_input("accent", file, path.name)):
            pass
    print(f"{words / (time.process_time() - started):,.0f} words per CPU second, {words:,} words")
    private = re.search(r"RssAnon:\s*(\d+)", Path("/proc/self/status").read_text())
    print(f"{int(private[1]) / 1024:.0f} MB of private memory")
    print(f"{start_up('Кошка спит.'):.2f} s for one sentence")
    print(f"{start_up('Все спят.'):.2f} s for one with a homograph")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
