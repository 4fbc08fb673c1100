"""The user's rules are obeyed, in analysis and in generation."""

import logging

import fstlearn
from tests.support import exported, stems

INFIX = "C = p t k b d g m n s l r v z f h\num: um + α[+C] -> α um / # _\n"
GLIDE = "V = a e i o u\nm -> mw / {#,+} _ + [+V]\ntest ali+m+ona => alimwona\n"
ROWS = [(verb, f"alim{verb}", "V;PST;OBJ") for verb in ("penda", "tuma", "piga")]


def test_a_short_list_is_cut_and_inflected_as_the_rules_spell_it(english_counts, tmp_path):
    model = fstlearn.learn(dict(list(english_counts.items())[:4000]), rules="english")
    words = {"cities": "city +s", "fully": "full +ly", "died": "die +ed", "bed": "bed"}
    assert {word: str(model.analysis(word)) for word in words} == words
    analyzer = exported(model, tmp_path)
    made = [("zorby", "+s"), ("zorbic", "+ly"), ("zorbic", "+ed"), ("zorble", "+ly")]
    forms = [analyzer.generate(*cell)[0].form for cell in made]
    assert forms == ["zorbies", "zorbically", "zorbicked", "zorbly"]


def test_a_rule_that_moves_an_affix_reaches_words_that_were_not_annotated(write, tmp_path):
    *bases, unlisted = stems(201)
    infixed = {base: f"{base[0]}um{base[1:]}" for base in (*bases, unlisted)}
    counts = dict.fromkeys(bases, 50) | {infixed[base]: 10 for base in bases}
    annotations = write("".join(f"{infixed[base]}\tum+ {base}\n" for base in bases[:5]), "x.ann")
    model = fstlearn.learn(counts, rules=write(INFIX, "x.rules"), annotations=annotations)
    assert all(str(model.analysis(infixed[x])) == f"um+ {model.analysis(x)}" for x in bases[5:])
    assert exported(model, tmp_path).generate(unlisted, "um+")[0].form == infixed[unlisted]


def table(write, rows):
    return write("".join("\t".join(row) + "\n" for row in rows), "rows.tsv")


def test_a_cells_prefix_is_cut_as_the_rules_test_cuts_it(write, tmp_path):
    rows = table(write, [*ROWS, ("ona", "aliona", "V;PST"), ("penda", "alipenda", "V;PST")])
    analyzer = exported(fstlearn.learn(rows, rules=write(GLIDE, "x.rules")), tmp_path)
    assert [found.form for found in analyzer.generate("ona", "V;PST;OBJ")] == ["alimwona"]


def test_learning_tells_of_words_and_rows_that_contradict_a_test(write, caplog, toy_counts):
    caplog.set_level(logging.INFO, "fstlearn")
    rows = table(write, [*ROWS, ("ona", "alimoona", "V;PST;OBJ")])
    fstlearn.learn(rows, rules=write(GLIDE, "x.rules"))
    assert "alimoona for alimwona (line 3)" in caplog.text
    caplog.clear()
    fstlearn.learn(toy_counts | {"cities": 9}, rules="english")
    assert "against its tests" not in caplog.text
    fstlearn.learn(toy_counts | {"citys": 9}, rules="english")
    assert "citys for cities" in caplog.text
