"""The transducers against a plain left-to-right rewriter. Each rule is drawn as notation and as
regular expressions at once, so the oracle shares no code with the parser."""

import re

from hypothesis import given, settings
from hypothesis import strategies as st

from fstlearn.rules import ruleset
from fstlearn.rules.guard import guarded
from fstlearn.rules.ruleset import RuleSet

CLASSES = "V = a é\nC = b ж\n"
PIECES = {
    "a": "a", "b": "b", "é": "é", "+": r"\+", "+?": r"\+?", "[+V]": "[aé]", "[-V]": "[^aé+]",
    "[+ANY]": "[^+]", "[+C]*": "[bж]*", "{a,bж}": "(?:a|bж)", "(a b)?": "(?:ab)?", "α[+V]": "α",
}  # fmt: skip
CHANGES = {
    "a -> b": [("a", "b")],
    "0 -> é": [("", "é")],
    "b -> 0": [("b", "")],
    "a -> aa": [("a", "aa")],
    "ab -> ж": [("ab", "ж")],
    "[+V] -> [+C]": [("a", "b"), ("é", "ж")],
    "{a,ab} -> {ж,é}": [("ab", "é"), ("a", "ж")],
    "α[+V] -> α α": [("α", "αα")],
}
BOUND = {"0 -> α[+V]": [("", "α")], "b -> α[+V]": [("b", "α")]}


@st.composite
def rules(draw):
    left, right = (draw(st.lists(st.sampled_from(list(PIECES)), max_size=3)) for _ in "lr")
    changes = CHANGES | (BOUND if "α[+V]" in left + right else {})
    change = draw(st.sampled_from(list(changes)))
    first, last, optional = (draw(st.booleans()) for _ in range(3))
    context = " ".join(["#" * first, *left, "_", *right, "#" * last])
    text = f"{change.replace('->', '(->)') if optional else change} / {context}"
    before = "^" * first + "".join(map(PIECES.get, left)) + "$"
    after = "".join(map(PIECES.get, right)) + "$" * last
    cases = [
        [part.replace("α", vowel) for part in (*pair, before, after)]
        for pair in changes[change]
        for vowel in "aé"
    ]
    return text, cases, optional


def rewrite(rest, cases, optional, done=""):
    found = set()
    for source, target, before, after in cases:
        if (
            rest.startswith(source)
            and re.search(before, done)
            and re.match(after, rest[len(source) :])
        ):
            used = len(source) or 1
            written = done + target + rest[len(source) : used]
            found |= rewrite(rest[used:], cases, optional, written) if source or rest else {written}
            if not optional:
                return found
            break
    return found | (rewrite(rest[1:], cases, optional, done + rest[0]) if rest else {done})


@settings(max_examples=80)
@given(
    st.lists(rules(), min_size=1, max_size=2),
    st.lists(st.text("abéж+q", max_size=5), min_size=3, max_size=6),
)
def test_transducers_agree_with_plain_rewriting(monkeypatch, drawn, forms):
    # With no limit there is no process for each step, which would take half a minute in all.
    monkeypatch.setattr(ruleset, "guarded", lambda work, refusal, _: guarded(work, refusal, None))
    compiled = RuleSet(CLASSES + "\n".join(text for text, _, _ in drawn))
    for form in forms:
        expected = {form}
        for _, cases, optional in drawn:
            expected = {result for text in expected for result in rewrite(text, cases, optional)}
        if len(expected) < 200:
            assert compiled.apply(form) == sorted({text.replace("+", "") for text in expected})
