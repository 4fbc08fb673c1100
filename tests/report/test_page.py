import os
import shutil
from contextlib import contextmanager
from dataclasses import replace

import pytest
from selenium import webdriver
from selenium.webdriver.support.ui import WebDriverWait

import fstlearn
from tests.grammar.conftest import counts, folder
from tests.support import need_tools, paradigm_counts, stems

__all__ = ["counts", "folder"]
MARKUP = "</script><img/src=x/onerror=document.title=1>"
ARABIC = str.maketrans("abdefgiklmnoprstuv", "ابدهفغيكلمنوحرستعظ")


@pytest.fixture(scope="module")
def page(toy_counts, tmp_path_factory):
    need_tools("chromium", "chromedriver")
    arabic = {
        word.translate(ARABIC): n
        for word, n in paradigm_counts(stems(60, 5), ["at"], share=1).items()
    }
    path = tmp_path_factory.mktemp("report") / "toy.html"
    counts = toy_counts | arabic | {MARKUP: 10**6, MARKUP + "s": 10**5}
    glossed = path.with_suffix(".txt")
    glossed.write_text(f"\\t zuzus ga\n\\m zuzu-s ga\n\\g <b>cat-PL <i>\n\\l {MARKUP}\n", "utf-8")
    model, texts = fstlearn.learn(counts, rules="english"), fstlearn.learn(glossed)
    lexicon = replace(model.lexicon, phrases=texts.lexicon.phrases)
    replace(model, lexicon=lexicon, morphemes=texts.morphemes).report(path)
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    quiet = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]
    for flag in quiet + ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(
        options, webdriver.ChromeService(shutil.which("chromedriver"))
    ) as browser:
        browser.get(path.as_uri())
        WebDriverWait(browser, 30).until(lambda _: select(browser, "body[data-ready]"))
        yield browser


def select(page, selector):
    return page.find_elements("css selector", selector)


def search(page, word):
    (box,) = select(page, "#search")
    box.clear()
    box.send_keys(word)
    return [found.text for found in select(page, "#family bdi:not(.step)")]


def test_the_page_loads_nothing_else_and_logs_no_errors(page):
    assert page.execute_script("return performance.getEntriesByType('resource').length") == 0
    assert page.get_log("browser") == []
    titles = {heading.text for heading in select(page, "h2")}
    assert {
        "Transforms",
        "Strategies",
        "Rewrite rules",
        "Likeliest unseen words",
        "Least certain analyses",
        "Worth annotating next",
    } <= titles


def test_a_search_draws_the_words_family(page, toy_counts):
    base = stems(1)[0]
    family = search(page, base.upper())
    assert (family[0], set(family)) == (
        base,
        {word for word in toy_counts if word.startswith(base)},
    )


def test_right_to_left_words_get_a_right_to_left_tree(page):
    word = (stems(1, 5)[0] + "at").translate(ARABIC)
    assert word in search(page, word)
    assert select(page, "#family > ul")[0].get_attribute("dir") == "rtl"


def test_words_stay_text(page):
    assert MARKUP in search(page, MARKUP)
    assert (select(page, "img"), page.title) == ([], "What fstlearn learned")


def test_a_click_sorts_a_table(page):
    for descending in (True, False):
        select(page, "#strategies th.number button")[0].click()
        pairs = [
            int(cell.get_attribute("textContent")) for cell in select(page, "#strategies td.number")
        ]
        assert pairs == sorted(pairs, reverse=descending) != sorted(pairs, reverse=not descending)


def test_the_suggested_words_are_a_valid_annotations_file(page, toy_counts, write):
    text = select(page, "#annotations")[0].get_attribute("value")
    assert (
        len(fstlearn.learn(toy_counts, annotations=write(text)).annotated) == text.count("\n") > 0
    )


def test_a_word_shows_its_readings_and_its_lemmas_table(page, write, tmp_path):
    lone, *full = stems(30)
    rows = [f"{s}\t{s}{x}\tN;{tag}\n" for s in full for x, tag in (("a", "SG"), ("i", "PL"))]
    fstlearn.learn(write("".join([*rows, f"{lone}\t{lone}a\tN;SG\n"]))).report(tmp_path / "x.html")
    first = page.current_url
    page.get((tmp_path / "x.html").as_uri() + f"?word={lone}a")
    WebDriverWait(page, 30).until(lambda _: select(page, "body[data-ready]"))
    shown = [(r.get_attribute("class"), *r.text.split()[:2]) for r in select(page, "#readings tr")]
    page.get(first)
    assert shown == [
        ("given", lone, "N;SG"),
        ("generated", f"{lone}i", "N;PL"),
        ("given", f"{lone}a", "N;SG"),
    ]


def test_morphemes_are_found_by_form_or_gloss_with_aligned_examples(page):
    (box,) = select(page, "#morpheme")
    box.send_keys("CAT")
    assert [x.text for x in select(page, "#glossary summary")] == ["zuzu <b>cat"]
    assert [x.text for x in select(page, ".tiers .asked bdi")] == ["zuzus", "zuzu-s", "<b>cat-PL"]
    assert [x.text for x in select(page, ".example p")] == [MARKUP]
    assert not select(page, "#glossary b, #glossary i, #glossary img")


@contextmanager
def showing(page, model, path):
    model.report(path)
    first = page.current_url
    page.get(path.as_uri())
    WebDriverWait(page, 30).until(lambda _: select(page, "body[data-ready]"))
    yield
    page.get(first)
    WebDriverWait(page, 30).until(lambda _: select(page, "body[data-ready]"))


def correct(page, word, **fields):
    search(page, word)
    for name, text in fields.items():
        (box,) = select(page, f"#editor [name={name}]")
        box.clear()
        box.send_keys(text)
    select(page, "#editor button")[0].click()
    return select(page, "#editor-status")[0].text


def saved(page, name, folder):
    behaviour = {"behavior": "allow", "downloadPath": str(folder)}
    page.execute_cdp_cmd("Browser.setDownloadBehavior", behaviour)
    select(page, f"[data-name='{name}']")[0].click()
    WebDriverWait(page, 30).until(lambda _: (folder / name).exists())
    return folder / name


def test_corrections_outlast_the_page_and_are_saved_as_files_that_learning_obeys(page, tmp_path):
    counts = paradigm_counts(stems(80), ["s", "ing"], share=1)
    whole, other, moved = (stem + "s" for stem in stems(3))
    with showing(page, fstlearn.learn(counts), tmp_path / "x.html"):
        assert "needs a root" in correct(page, whole, analysis="un+ +s")
        assert "spaces between" in correct(page, whole, analysis=whole[:-1] + "+s")
        correct(page, whole, analysis=f"{whole[:2]} {whole[2:]}")
        assert "Kept" in correct(page, whole, analysis=whole)
        correct(page, moved, lemma=other[:-1], tag="N;PL")
        page.refresh()
        WebDriverWait(page, 30).until(lambda _: select(page, "body[data-ready]"))
        search(page, whole)
        assert select(page, "#editor [name=analysis]")[0].get_attribute("value") == whole
        cuts, rows = (saved(page, f"corrections.{x}", tmp_path) for x in ("ann", "tsv"))
    assert cuts.read_text() == f"{whole}\t{whole}\n"
    model = fstlearn.learn(counts, annotations=cuts, table=rows)
    assert str(model.analysis(whole)) == whole
    assert model.readings(moved)[0][:2] == (other[:-1], "N;PL")


def test_a_click_on_a_listed_word_opens_it_for_correction(page):
    word, _, analysis = select(page, "#worth-annotating-next td")[:3]
    word.click()
    assert page.switch_to.active_element.get_attribute("value") == analysis.text


def test_strategies_are_plain_until_the_papers_notation_is_asked_for(page):
    (table,) = select(page, "#strategies table")
    assert "X → Xs" in table.text and "↔" not in table.text
    select(page, "#strategies input")[0].click()
    assert "↔" in table.text


def test_a_grammars_page_has_its_coverage_and_the_order_of_its_affixes(page, folder, tmp_path):
    with showing(page, fstlearn.Model.load(folder / "toy.model"), tmp_path / "x.html"):
        charts = [
            [set(column.text.split()) for column in select(chart, ":scope > *")]
            for chart in select(page, ".order")
        ]
        coverage = select(page, "#coverage-of-the-grammar")[0].text
    assert any(chart[:2] == [{"ni+", "su+"}, {"stem"}] for chart in charts)
    assert any(chart[-2:] == [{"+lAr"}, {"+I", "+dA"}] for chart in charts)
    assert "covers 99." in coverage and "1999" in coverage
