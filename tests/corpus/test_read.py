import bz2
import gzip
import lzma
import tracemalloc
import unicodedata

import openpyxl
import pytest

from fstlearn import FstlearnError
from fstlearn.corpus.read import read_lexicon
from fstlearn.model.normalization import Normalization

COUNTS = {
    "the": 12345,
    "größe": 2300,
    "null": 120,
    "nan": 80,
    "1984": 44,
    "don't": 12,
    "café": 3,
    "true": 1,
}


def read(source, **options):
    return read_lexicon(source, Normalization(), **options)


def rows(template, head="", number=str):
    return head + "".join(
        template.format(w=w, n=number(n), i=i) + "\n" for i, (w, n) in enumerate(COUNTS.items(), 1)
    )


CLEAN = rows("{n} {w}")
SPELLINGS = {
    "word count": rows("{w} {n}"),
    "uniq -c": rows("{n:>7} {w}"),
    "tabs": rows("{w}\t{n}"),
    "quoted commas": rows('"{w}","{n}"', "word,count\n", "{:,}".format),
    "bare thousands": rows("{w},{n}", number="{:,}".format),
    "semicolons": rows("{w};{n}", "Wort;Anzahl\n", lambda n: f"{n:,}".replace(",", ".")),
    "spaced thousands": rows("{n} {w}", number=lambda n: f"{n:,}".replace(",", " ")),
    "floats": rows("{w}\t{n}.0"),
    "relative": rows("{w}\t{n}", number=lambda n: n / 1e7),
    "decimal commas": rows("{w};{n}", number=lambda n: f"{n / 1e4:.4f}".replace(".", ",")),
    "title and notes": rows("{w}\t{n}\n", "Field notes 2019\n\n# typed up\nword\tcount\n"),
    "extra columns": rows("{i},{w},N,{n},0.5", "rank,word,pos,frequency,share\n"),
    "total": rows("{w}\t{n}") + f"Total\t{sum(COUNTS.values())}\n",
    "repeats": CLEAN.replace("12345 the", "12000 the\n345 The"),
    "typography": unicodedata.normalize("NFD", CLEAN)
    .replace("'", "’")
    .replace("null", "nu\u00adll"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1")
    },
    **{module.__name__: module.compress(CLEAN.encode()) for module in (gzip, bz2, lzma)},
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_a_messy_file_reads_as_the_clean_one(write, name):
    assert read(write(SPELLINGS[name])).counts == COUNTS


def test_a_spreadsheet_reads_as_the_clean_file(tmp_path):
    book = openpyxl.Workbook()
    typed = {"1984": 1984, "true": True}
    for row in [
        ["My list"],
        [],
        ["Word", "Count"],
        *([typed.get(w, w), n] for w, n in COUNTS.items()),
    ]:
        book.active.append(row)
    book.save(tmp_path / "list.xlsx")
    assert read(tmp_path / "list.xlsx").counts == COUNTS


def test_files_and_folders_are_summed(write, tmp_path):
    write(CLEAN, "lists/a.txt"), write("the\ncat\n", "lists/b.txt"), write(b"\0", "lists/.hidden")
    assert read([tmp_path / "lists", write("cat\n")]).counts == COUNTS | {"the": 12346, "cat": 2}


def test_running_text_keeps_words_whole_in_any_script(write):
    words = ["हिन्दी", "தமிழ்", "كَتَبَ", "می\u200cخواهم", "didn't", "well-known", "привет"]
    text = "«{}», {}; {}! {}? ({})\n'{}' — {}.".format(*words)
    assert read(write(text)).counts == dict.fromkeys(words, 1)


def test_memory_follows_the_distinct_words_even_on_one_line(write):
    path = write("cats and dogs " * 200_000 + "x" * 12_000_000 + " end")
    tracemalloc.start()
    counts = read(path).counts
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert counts == {"cats": 200_000, "and": 200_000, "dogs": 200_000, "end": 1}
    assert peak < 10_000_000


def test_what_was_read_and_skipped_is_said(write, caplog):
    caplog.set_level("INFO")
    read(write(f"# note\n{CLEAN}\n1 {'x' * 201}\n"))
    said = (
        "counts in column 1, utf-8: 8 words kept; skipped 1 comment, 1 blank, 1 over 200 characters"
    )
    assert f"{said}; read 9 of 11 lines; first words: the, größe, null, nan, 1984" in caplog.text


@pytest.mark.parametrize(
    ("text", "tagged", "inflections"),
    [
        ("cat\tNN\ncats\tNNS\n", (("cat", "NN"), ("cats", "NNS")), ()),
        ("cat, Ns\ncatch, V\n", (("cat", "Ns"), ("catch", "V")), ()),
        (
            "# text\n1\tCats\tcat\tNOUN\t_\tNumber=Plur\t0\troot\t_\t_\n"
            "2\t.\t.\tPUNCT\t_\t_\t1\tp\t_\t_\n",
            (),
            (("cat", "cats", "NOUN|Number=Plur"),),
        ),
        ("aufhören\thört auf\tV;3;SG\n", (), (("aufhören", "hört auf", "V;3;SG"),)),
    ],
)
def test_tags_and_pairs_are_kept(write, text, tagged, inflections):
    lexicon = read(write(text))
    assert (lexicon.tagged, lexicon.inflections) == (tagged, inflections)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "there are no words in it"),
        (b"\x7fELF\x02\x01\0\0\xff", ":1: this is a binary file"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "damaged or cut short"),
        ("1 a\n2 привет\n".encode("cp1251"), ":2: byte 0xEF .* --encoding"),
        (CLEAN + "many cats\nfew dogs\n", ":9: 'many' is not a count"),
        ("the\tNaN\n" * 2 + rows("{w}\t{n}"), ":1: 'NaN' is not a count"),
        (rows("{w}\t{n}\t7"), ":1: columns 2 and 3 could both be counts.*--input-format"),
        ("cats\tcat\ndogs\tdog\n", "neither counts nor tags.*--input-format"),
    ],
)
def test_what_cannot_be_read_is_named(write, content, message):
    with pytest.raises(FstlearnError, match=f"input.txt.*{message}"):
        read(write(content))


def test_flags_settle_what_is_ambiguous(write):
    assert read(write("2 привет\n".encode("cp1251")), encoding="cp1251").counts == {"привет": 2}
    assert read(write(rows("{w}\t7\t{n}")), input_format="columns:1,3").counts == COUNTS


def test_wordfreq_gives_its_top_words():
    counts = read("wordfreq:en:500").counts
    assert (len(counts), max(counts, key=counts.get)) == (500, "the")
    with pytest.raises(FstlearnError, match="wordfreq has only these"):
        read("wordfreq:zz")
