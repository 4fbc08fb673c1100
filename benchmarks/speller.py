"""What the real Hunspell accepts of an exported dictionary; and how long lexc source is."""

import logging
import random
import subprocess
import tempfile
from pathlib import Path

import wordfreq

import fstlearn
from benchmarks.common import arguments, heading, row

DICTIONARIES = {"de": "ngerman", "en": "american-english-huge", "fr": "french", "pl": "polish"}
LISTED, RANKED = 20_000, 200_000


def typos(words: list[str], real: set[str]) -> set[str]:
    """One letter dropped, changed, added, or swapped with the next."""
    chance, letters, found = random.Random(1), "".join(words), set[str]()
    while len(found) < LISTED:
        word, new = chance.choice(words), chance.choice(letters)
        at = chance.randrange(len(word))
        pair = word[at : at + 2]
        middle = chance.choice([pair[1:], new + pair[1:], new + pair, pair[::-1]])
        found |= {x for x in [word[:at] + middle + word[at + 2 :]] if x[1:] and x not in real}
    return found


def score(code: str, work: Path) -> tuple[float, str, float]:
    real = set(Path("/usr/share/dict", DICTIONARIES[code]).read_text("utf-8").lower().split())
    ranked = [x for x in wordfreq.top_n_list(code, RANKED) if x.isalpha() and x in real]
    weight = {word: wordfreq.word_frequency(word, code) for word in ranked}
    listed, rarer = ranked[:LISTED], ranked[LISTED:]
    fstlearn.learn({x: round(1e8 * weight[x]) for x in listed}).export(work / "x.dic", "hunspell")
    wrong, command = typos(listed, real), ["hunspell", "-i", "UTF-8", "-G", "-d", str(work / "x")]
    text = "\n".join([*rarer, *wrong, ""])
    good = set(subprocess.check_output(command, input=text, encoding="utf-8").split())
    reach = sum(weight[x] for x in rarer if x in good) / sum(weight[x] for x in rarer)
    entries = int((work / "x.dic").read_text("utf-8").partition("\n")[0])
    return 100 * reach, f"{100 * len(good & wrong) / LISTED:.2f}", 100 * entries / LISTED


if __name__ == "__main__":
    data = arguments(__doc__).parse_args().data
    with tempfile.TemporaryDirectory() as scratch:
        heading("language", "reach", "typos", "entries")
        for language in DICTIONARIES:
            row(language, *score(language, Path(scratch)))
        logging.basicConfig(level=logging.INFO)  # The notice has the forms and the lines.
        for language in ("deu", "rus"):
            model = fstlearn.learn(data / "panel" / "lemmas" / language / "words.txt.gz")
            model.export(Path(scratch, "x.lexc"), "lexc")
