"""Speed and memory beside Festival and eSpeak NG, and where the time goes.

    python tests/bench/speed.py [TEXT_FILE] [--voice NAME]

The text is spoken four times over. Peers that are not installed are left out.
"""

import argparse
import os
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).parent
TTSF = f"{shlex.quote(str(HERE.parents[1] / 'bin/ttsf'))}"
STAGES = "normalize accent syntagm transcribe prosody select modify join effects".split()  # noqa: SIM905
SHORT = "Добрый вечер, поезд уже отправился."
PEERS = {
    "Festival": ("text2wave", "text2wave -eval '(voice_msu_ru_nsh_clunits)' {text} -o {wav}"),
    "eSpeak NG": ("espeak-ng", "espeak-ng -v ru -f {text} -w {wav}"),
}


def measure(command, text, folder):
    """Seconds of speech, CPU and wall time, and peak resident MB."""
    (source := folder / "in.txt").write_text(text, "utf-8")
    line = command.format(text=source, wav=folder / "out.wav")
    started = time.perf_counter()
    child = subprocess.Popen(["bash", "-o", "pipefail", "-c", line])
    _, status, usage = os.wait4(child.pid, 0)
    wall = time.perf_counter() - started
    if status:
        sys.exit(f"failed: {line}")
    with (folder / "out.wav").open("rb") as wav:
        header = wav.read(128)
    bytes_per_second = int.from_bytes(header[header.index(b"fmt ") + 16 :][:4], "little")
    speech = (folder / "out.wav").stat().st_size / bytes_per_second
    return speech, usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss / 1024


def profile(text, voice):
    """Each stage's CPU time, warmed up by a first sentence."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    import ttsfilters

    list(ttsfilters.run(SHORT, voice=voice))
    records, times = text, {}
    for stage in STAGES:
        started = time.process_time()
        records = list(ttsfilters.run(records, stage, stage, voice=voice))
        times[stage] = time.process_time() - started
    speech = sum(len(r.samples) / r.rate for r in records if hasattr(r, "samples"))
    for stage, seconds in times.items():
        share = seconds / sum(times.values())
        print(f"{stage:<12}{1000 * seconds / speech:6.2f} ms per second of speech {share:5.0%}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", nargs="?", type=Path, default=HERE / "tuning.txt")
    parser.add_argument("--voice", default="nsh")
    args = parser.parse_args()
    text = args.text.read_text("utf-8") * 4
    say = f"{TTSF} say --voice {shlex.quote(args.voice)} -i {{text}} -o {{wav}}"
    rest = " | ".join(f"{TTSF} {stage}" for stage in STAGES[1:])
    pipe = f"{TTSF} normalize --voice {shlex.quote(args.voice)} {{text}} | {rest} -o {{wav}}"
    systems = {"say": say, "nine filters": pipe}
    systems |= {name: line for name, (program, line) in PEERS.items() if shutil.which(program)}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        print(f"{'':<14}{'speech/CPU s':>13}{'one sentence':>14}{'peak MB':>9}")
        for name, command in systems.items():
            short = statistics.median(measure(command, SHORT, folder)[2] for _ in range(7))
            speech, cpu, _, memory = measure(command, text, folder)
            print(f"{name:<14}{speech / cpu:13.0f}{short:12.2f} s{memory:9.0f}")
        print()
        bare = " ".join("".join(c if c.isalpha() else " " for c in text.lower()).split()) + " "
        for name, sample in (("prose", text), ("one unpunctuated line", bare)):
            for times in (1, 10):
                speech, cpu, _, memory = measure(say, sample * times, folder)
                print(f"{name} x{times}: {speech:.0f} s in {cpu:.1f} CPU s, {memory:.0f} MB")
    print()
    profile(text, args.voice)


if __name__ == "__main__":
    main()
