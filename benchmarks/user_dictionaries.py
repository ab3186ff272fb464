"""Time and memory of loading a user dictionary: python benchmarks/user_dictionaries.py [ROWS]

Each dialect is loaded in a process of its own. The target for a million rows is 15 s and 1 GB.
"""

import os
import random
import sys
import tempfile
import time
from pathlib import Path

VERB_FORMS = {
    "る": "基本形",
    "ら": "未然形",
    "ん": "未然特殊",
    "ろ": "未然ウ接続",
    "り": "連用形",
    "っ": "連用タ接続",
    "れ": "仮定形",
    "りゃ": "仮定縮約１",
}
ROWS = {
    "word list": "{word}",
    "our CSV": "{word},名詞-普通名詞,{kana}",
    "Mozc": "{kana}\t{word}\t人名",
    "MeCab": "{word},1288,1288,100,名詞,固有名詞,一般,*,*,*,{word}社,{kana},{kana}",
    "Sudachi": "{word},4786,4786,100,{word},名詞,固有名詞,一般,*,*,*,{kana},{word},*,A,*,*,*",
    "Kuromoji": "{word}社,{word} 社,{kana} シャ,カスタム名詞",
    "SKK": "{kana} /{word}/",
    "verb forms": "\n".join(
        f"{{word}}{end},1,1,100,動詞,自立,*,*,五段・ラ行,{form},{{word}}る,{{kana}}{end},*"
        for end, form in VERB_FORMS.items()
    ),
}
LOAD = "import sys, kotowari; kotowari.load('ja', user_dict=sys.argv[1])('猫が鳴く')"


def main() -> None:
    count = int(sys.argv[1]) if sys.argv[1:] else 1_000_000
    letters = [*map(chr, (*range(0x30A2, 0x30F3), *range(0x4E00, 0x5600)))]
    kana = [*map(chr, range(0x3042, 0x3094))]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "words")
        for name, row in ROWS.items():
            rng = random.Random(0)
            with path.open("w", encoding="utf-8") as file:
                for _ in range(count // len(row.splitlines())):
                    word = "".join(rng.choices(letters, k=rng.randint(2, 7)))
                    print(row.format(word=word, kana="".join(rng.choices(kana, k=8))), file=file)
            began = time.perf_counter()
            child = os.posix_spawn(sys.executable, [sys.executable, "-c", LOAD, path], os.environ)
            _, status, used = os.wait4(child, 0)
            if status:
                sys.exit(f"{name} failed")
            print(
                f"{name:<10} {time.perf_counter() - began:5.1f} s"
                f" ({used.ru_utime + used.ru_stime:.1f} s of CPU) {used.ru_maxrss / 1024:5.0f} MB",
                flush=True,
            )


if __name__ == "__main__":
    main()
