"""Words per CPU second of syntagm and transcribe, with their line formats and start-up.

python tests/bench/phrasing_speed.py ACCENTED.txt
"""

import argparse
import time
from pathlib import Path

from ttsfilters.pipeline import read_input, run_stage


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("accented", type=Path, help="the output of accent")
    data = parser.parse_args().accented.read_bytes()
    words = sum(any(map(str.isalpha, word)) for word in data.decode().split())
    for stage in ("syntagm", "transcribe"):
        start = time.process_time()
        records = run_stage(stage, read_input(stage, [data], stage))
        lines = [str(next(records))]
        first = time.process_time() - start
        lines += map(str, records)
        speed = words / (time.process_time() - start)
        print(f"{stage:11}{speed:8,.0f} words/s of {words:,}; first line after {first:.3f} s")
        data = "\n".join(lines).encode()


if __name__ == "__main__":
    main()
