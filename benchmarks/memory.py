"""Peak resident memory after ten thousand calls and after a million, beside fugashi.

pip install fugashi unidic-lite
python benchmarks/memory.py
"""

import subprocess
import sys

CALLS = (10_000, 1_000_000)
PEER = "fugashi unidic-lite"
ANALYSERS = {
    "kotowari ja": "__import__('kotowari').load('ja')",
    PEER: "__import__('fugashi').Tagger()",
}
MEASURED = """
import resource
analyse = {}
for number in range({}):
    [word.surface for word in analyse(f"東京の大学で{{number % 1000}}の言語を学んだ。")]
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def megabytes(analyser: str, calls: int) -> float:
    peak = int(subprocess.check_output([sys.executable, "-c", MEASURED.format(analyser, calls)]))
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def main() -> None:
    for calls in CALLS:
        peaks = {name: megabytes(code, calls) for name, code in ANALYSERS.items()}
        for name, peak in peaks.items():
            print(f"{calls:>9,} calls  {name:<22}{peak:6.1f} MB {peak / peaks[PEER]:5.2f}x")


if __name__ == "__main__":
    main()
