"""Build a voice from the first minutes of a corpus, and time the build.

python tests/bench/corpus_size.py CORPUS MINUTES VOICE_FOLDER [flags of `voice build`]
"""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import soundfile

from ttsfilters.training.voice.corpus import read_corpus


def main():
    corpus, minutes, folder, *flags = sys.argv[1:]
    lines, seconds = [], 0
    for prompt in read_corpus(Path(corpus)):
        if seconds < 60 * float(minutes):
            seconds += soundfile.info(prompt.audio).duration
            lines.append(f"{prompt.name}|{prompt.text}\n")
    with tempfile.NamedTemporaryFile("w", encoding="utf-8") as listing:
        listing.writelines(lines)
        listing.flush()
        started = time.perf_counter()
        build = ["voice", "build", corpus, "--texts", listing.name, "-o", folder, *flags]
        subprocess.run([sys.executable, "-m", "ttsfilters", *build], check=True)
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(
        f"{seconds / 60:.1f} minutes built in {(time.perf_counter() - started) / 60:.1f} minutes, "
        f"{(usage.ru_utime + usage.ru_stime) / 60:.1f} of CPU, {usage.ru_maxrss / 1024:.0f} MB"
    )


if __name__ == "__main__":
    main()
