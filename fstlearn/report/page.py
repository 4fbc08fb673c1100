"""The report as one HTML page. A user's words are always escaped, or read by script as text."""

import base64
import gzip
import hashlib
from collections.abc import Iterator
from html import escape
from importlib import resources

from fstlearn.model.model import ModelData
from fstlearn.report.findings import COVERAGE, Share, find
from fstlearn.report.morphemes import morpheme_lines
from fstlearn.report.order import Chart, Slot, order_charts
from fstlearn.report.paradigms import paradigm_lines
from fstlearn.report.tables import Table, describe
from fstlearn.wholeword.generalization import generalize

_ROWS = 400
"""A table shows at most so many rows."""
_MOST_WORDS = 400_000
"""In the word search, commonest first. It keeps the page under 10 MB."""
_MORPHEMES = """<section id="morphemes"><h2>Morphemes</h2>
<p><input id="morpheme" type="search" dir="auto" placeholder="Type a morpheme or a gloss"
 aria-label="Morpheme or gloss"></p><div id="glossary" aria-live="polite"></div></section>
"""
_EDITOR = """<form id="editor" hidden>
<label>Analysis<input name="analysis" dir="auto" spellcheck="false"></label>
<label>Lemma<input name="lemma" dir="auto" spellcheck="false"></label>
<label>Tag<input name="tag" spellcheck="false"></label><button>Keep</button>
<p id="editor-status" aria-live="polite"></p></form>
"""
_CORRECTIONS = """<section id="corrections"><h2>Your corrections</h2>
<p>Type a word under Word families, or click one in a table. Correct it, and press Keep. To take a
correction back, delete its line here.</p><div class="pair">
<div><p>For <code>--annotations</code>, or for <code>--exceptions</code> to change just these.</p>
<textarea id="kept-analyses" rows="8" spellcheck="false" aria-label="Analyses"></textarea>
<button data-saves="kept-analyses" data-name="corrections.ann">Save corrections.ann</button></div>
<div><p>For <code>--table</code>.</p>
<textarea id="kept-rows" rows="8" spellcheck="false" aria-label="Lemmas"></textarea>
<button data-saves="kept-rows" data-name="corrections.tsv">Save corrections.tsv</button></div>
</div></section>"""
_NOTATION = '<p><label><input type="checkbox"> Show the notation of Neuvel and Fulop</label></p>'


def render_page(model: ModelData) -> str:
    style, *scripts = (
        resources.files(__package__).joinpath(name).read_text("utf-8")
        for name in ("page.css", "page.js", "corrections.js")
    )
    script = "".join(scripts)
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    known = generalize(model)
    (summary, *tables), findings = describe(model, plain_strategies=True), find(known)
    tables += [table for table in findings.tables if table.rows or table.title == COVERAGE]
    paradigms = sorted(paradigm_lines(known), key=_lemma_of)
    facts = "".join(
        f"<div><dd>{_text(value)}</dd><dt>{name}</dt></div>" for name, value in summary.rows
    )
    links = "".join(f'<a href="#{_anchor(table)}">{table.title}</a>' for table in tables)
    links = '<a href="#morphemes">Morphemes</a>' * bool(model.morphemes) + links
    links += '<a href="#corrections">Your corrections</a>'
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'">
<title>What fstlearn learned</title><style>{style}</style></head><body>
<header><h1>What fstlearn learned</h1><dl>{facts}</dl><nav>{links}</nav></header>
<main><div class="pair">
<section><h2>What each affix adds</h2>
<p>The share of words that have it. The dark part is words that no affix above reaches.</p>
{_plot(findings.shares)}</section>
<section><h2>Word families</h2>
<p><input id="search" type="search" dir="auto" placeholder="Type a word" aria-label="Word"></p>
{_EDITOR}<div id="readings" aria-live="polite"></div>
<div id="family" aria-live="polite"></div></section></div>
{_order(order_charts(model))}{_MORPHEMES if model.morphemes else ""}{"".join(map(_table, tables))}
<section><h2>Correct those words</h2>
<p>Mend these lines, and learn again with <code>--annotations suggested.ann</code>.</p>
<textarea id="annotations" rows="8" spellcheck="false">{escape(findings.annotations)}</textarea>
<button data-saves="annotations" data-name="suggested.ann">Save suggested.ann</button>
</section>{_CORRECTIONS}</main>
<script id="words" type="application/gzip">{_word_data(model)}</script>
<script id="paradigms" type="application/gzip">{_packed(paradigms)}</script>
<script id="senses" type="application/gzip">{_packed(morpheme_lines(model))}</script>
<script>{script}</script></body></html>
"""


def _text(value: object) -> str:
    """Isolated, so that a right-to-left word cannot reorder its neighbours."""
    if isinstance(value, int):
        return f"{value:,}"
    return " ".join(f"<bdi>{escape(part)}</bdi>" for part in str(value).split(" "))


def _anchor(table: Table) -> str:
    return table.title.lower().replace(" ", "-")


def _table(table: Table) -> str:
    start = f'<section id="{_anchor(table)}"><h2>{table.title}</h2><p>{escape(table.note)}'
    if not table.rows:
        return f"{start}</p></section>\n"
    numeric = ["" if isinstance(value, str) else ' class="number"' for value in table.rows[0]]
    cells = [
        ' class="word"' if name == "word" else own
        for name, own in zip(table.columns, numeric, strict=True)
    ]
    head = "".join(
        f"<th{n}><button>{name}</button></th>"
        for name, n in zip(table.columns, numeric, strict=True)
    )
    body = "".join(
        "<tr>"
        + "".join(f"<td{n}>{_text(value)}</td>" for value, n in zip(row, cells, strict=True))
        + "</tr>"
        for row in table.rows[:_ROWS]
    )
    cut = f" The first {_ROWS} of {len(table.rows):,}." if len(table.rows) > _ROWS else ""
    return (
        f"{start}{cut}</p>"
        f"{_NOTATION * (table.columns[-1] == 'notation')}"
        f'<div class="scroll"><table><thead><tr>{head}</tr></thead>'
        f"<tbody>{body}</tbody></table></div></section>\n"
    )


def _plot(shares: list[Share]) -> str:
    if not shares:
        return "<p>No affixes were found.</p>"
    widest, reached, rows = shares[0].words, 0.0, []
    for affix, words, added in shares:
        reached += added
        bars = "".join(
            f'<i style="width:{100 * part / widest:.1f}%"></i>' for part in (added, words - added)
        )
        rows.append(
            f'<span>{_text(affix)}</span><span class="bar">{bars}</span>'
            f"<span>{words:.1%}</span><span>{reached:.0%}</span>"
        )
    return f'<div class="plot"><b>affix</b><b></b><b>words</b><b>so far</b>{"".join(rows)}</div>'


def _order(charts: list[Chart]) -> str:
    def columns(slots: list[Slot], most: int) -> Iterator[str]:
        for slot in slots:
            items = (
                f'<li title="{words:,} words" style="background-size:{words / most:.0%} 100%">'
                f"{_text(affix)}</li>"
                for affix, words in slot
            )
            yield f"<ul>{''.join(items)}</ul>"

    parts = []
    for name, words, before, after in charts:
        most = max(slot[0][1] for slot in (*before, *after))
        row = "".join([*columns(before, most), "<b>stem</b>", *columns(after, most)])
        title = name or ("with no tag" if charts[1:] else "")
        parts.append(f'<p>{words:,} words {_text(title)}</p><div class="order">{row}</div>')
    return bool(charts) * (
        '<section id="order"><h2>The order of affixes</h2><p>A word has one affix of a column at '
        f"most. A bar shows how many words have it there.</p>{''.join(parts)}</section>\n"
    )


def _word_data(model: ModelData) -> str:
    """Word, count, analysis and lemma; in alphabetical order, which compresses best."""
    counts = model.lexicon.counts
    words = sorted(sorted(sorted(counts), key=counts.__getitem__, reverse=True)[:_MOST_WORDS])
    lines = []
    for word in words:
        answers = ("" if x == word else x for x in (str(model.analysis(word)), model.lemma(word)))
        lines.append("\t".join([word, str(counts[word]), *answers]))
    return _packed(lines)


def _lemma_of(line: str) -> str:
    return line.split("\t", 2)[1]


def _packed(lines: list[str]) -> str:
    return base64.b64encode(gzip.compress("\n".join(lines).encode(), 6, mtime=0)).decode()
