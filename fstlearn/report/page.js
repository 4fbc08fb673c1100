"use strict";
// Words reach the page only through textContent, so none can become markup.

const MOST_RELATIVES = 150;
const MOST_MORPHEMES = 60;

function element(tag, text, className) {
  return Object.assign(document.createElement(tag), { textContent: text ?? "", className: className ?? "" });
}

function sortBy(heading) {
  const numeric = heading.classList.contains("number");
  const before = heading.getAttribute("aria-sort");
  const descending = before ? before === "ascending" : numeric;
  for (const other of heading.parentNode.children) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", descending ? "descending" : "ascending");
  const body = heading.closest("table").tBodies[0];
  const text = (row) => row.cells[heading.cellIndex].textContent;
  const number = (row) => Number(text(row).replaceAll(",", ""));
  const compare = (a, b) => (numeric ? number(a) - number(b) : text(a).localeCompare(text(b)));
  body.append(...[...body.rows].sort((a, b) => (descending ? compare(b, a) : compare(a, b))));
}

const isRoot = (morpheme) => !morpheme.startsWith("+") && !morpheme.endsWith("+");

async function loadRows(id) {
  const text = atob(document.getElementById(id).textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return (await new Response(stream).text()).split("\n").filter(Boolean).map((line) => line.split("\t"));
}

function append(map, key, item) {
  if (!map.has(key)) map.set(key, []);
  map.get(key).push(item);
}

async function loadWords() {
  const [words, families, readings, tables] = [new Map(), new Map(), new Map(), new Map()];
  for (const [word, lemma, tag, confidence, status] of await loadRows("paradigms")) {
    const cell = { word, lemma, tag, confidence, status };
    if (status !== "generated") append(readings, word, cell);
    if (status !== "listed") append(tables, lemma, cell);
  }
  for (const [word, count, analysis, lemma] of await loadRows("words")) {
    const morphemes = analysis ? analysis.split(" ") : [word];
    const entry = { word, count: Number(count), lemma: lemma || word, morphemes, stem: morphemes.filter(isRoot).join(" ") || word };
    words.set(word, entry);
    append(families, entry.stem, entry);
  }
  return { words, families, readings, tables };
}

// A word's parent lacks its last suffix, or its first prefix if only that leaves a known word.
function growTree(stem, relatives) {
  const nodes = new Map();
  const known = new Set(relatives.map((entry) => entry.morphemes.join(" ")));
  const top = { children: [], entries: [], label: stem };
  function nodeFor(morphemes) {
    const key = morphemes.join(" ");
    if (key === stem) return top;
    if (nodes.has(key)) return nodes.get(key);
    const ways = [];
    if (!isRoot(morphemes.at(-1))) ways.push([morphemes.slice(0, -1), morphemes.at(-1)]);
    if (!isRoot(morphemes[0])) ways.push([morphemes.slice(1), morphemes[0]]);
    const [rest, step] = ways.find(([left]) => known.has(left.join(" "))) ?? ways[0] ?? [[stem], ""];
    const node = { children: [], entries: [], label: key, step };
    nodes.set(key, node);
    (rest.length ? nodeFor(rest) : top).children.push(node);
    return node;
  }
  for (const entry of relatives) nodeFor(entry.morphemes).entries.push(entry);
  return top;
}

function draw(node, asked) {
  const item = element("li");
  if (node.step) item.append(element("bdi", node.step, "step"));
  if (!node.entries.length) item.append(element("bdi", node.label, "absent"));
  for (const entry of node.entries) {
    item.append(element("bdi", entry.word, entry === asked ? "word asked" : "word"));
    item.append(element("span", entry.count.toLocaleString("en"), "count"));
  }
  item.appendChild(element("ul")).append(...node.children.map((child) => draw(child, asked)));
  return item;
}

function cellTable(caption, cells, fields) {
  const table = element("table");
  table.append(element("caption", caption));
  for (const cell of cells) {
    const row = table.appendChild(element("tr", "", cell.status));
    for (const field of fields(cell)) row.appendChild(element("td")).append(element("bdi", field));
  }
  return table;
}

function showReadings({ readings, tables }, word) {
  const found = (readings.get(word) ?? readings.get(word.toLowerCase()) ?? []).toSorted((a, b) => b.confidence - a.confidence);
  const lemma = found[0]?.lemma ?? word;
  const cells = (tables.get(lemma) ?? []).toSorted((a, b) => a.tag.localeCompare(b.tag));
  const panel = document.getElementById("readings");
  const mark = (cell) => (cell.status === "generated" ? `generated, ${cell.confidence}` : "");
  panel.replaceChildren();
  if (found.length) panel.append(cellTable("Readings", found, (cell) => [cell.lemma, cell.tag, cell.confidence]));
  if (cells.length) panel.append(cellTable(`The forms of ${lemma}`, cells, (cell) => [cell.word, cell.tag, mark(cell)]));
  return found[0];
}

function showFamily(lexicon, typed) {
  const { words, families } = lexicon;
  const word = typed.trim().normalize("NFC").replaceAll("’", "'");
  const reading = showReadings(lexicon, word);
  const asked = words.get(word) ?? words.get(word.toLowerCase());
  const lemma = asked?.lemma ?? word;
  showEditor({ word: asked?.word ?? word, analysis: asked?.morphemes.join(" ") ?? word, lemma, tag: reading?.lemma === lemma ? reading.tag : "_" });
  const stem = asked ? asked.stem : word;
  const panel = document.getElementById("family");
  if (!families.has(stem)) {
    panel.replaceChildren(element("p", word && "That is neither a word nor a root of this lexicon."));
    return;
  }
  const relatives = families.get(stem).toSorted((a, b) => b.count - a.count).slice(0, MOST_RELATIVES);
  if (asked && !relatives.includes(asked)) relatives.push(asked);
  const tree = element("ul");
  tree.dir = /^[^\p{L}]*[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u.test(stem) ? "rtl" : "ltr";
  tree.append(draw(growTree(stem, relatives), asked));
  panel.replaceChildren(tree);
}

function example([place, words, translation]) {
  const box = element("div", "", "example");
  const line = box.appendChild(element("div", "", "tiers"));
  words.forEach((tiers, n) => line.appendChild(element("span", "", n === place ? "asked" : "")).append(...tiers.map((tier) => element("bdi", tier))));
  box.append(element("p", translation));
  return box;
}

// Those that are spelled or glossed just as was typed come first.
function showMorphemes(morphemes, typed) {
  const asked = typed.trim().normalize("NFC").toLowerCase();
  const names = (senses) => senses.flatMap(([form, gloss, , spellings]) => [form, form.replace(/^[-=~]|[-=~]$/g, ""), gloss, ...spellings.map(([text]) => text)]);
  const fit = (senses) => Math.max(...names(senses).map((name) => (name.toLowerCase() === asked ? 2 : +name.toLowerCase().includes(asked))));
  const found = [...morphemes.values()].map((senses) => [asked ? fit(senses) : 1, senses]).filter(([score]) => score).sort((a, b) => b[0] - a[0]);
  const panel = document.getElementById("glossary");
  panel.replaceChildren(element("p", `${found.length.toLocaleString("en")} found` + (found.length > MOST_MORPHEMES ? `; the first ${MOST_MORPHEMES}:` : "")));
  for (const [, senses] of found.slice(0, MOST_MORPHEMES)) {
    const entry = panel.appendChild(element("details"));
    entry.open = found.length < 4;
    entry.appendChild(element("summary")).append(element("bdi", senses[0][0], "step"), " ", element("bdi", senses.map(([, gloss]) => gloss).join(", ")));
    for (const [, gloss, count, spellings, examples] of senses) {
      const written = spellings.map(([text, n]) => `${text || "∅"} ${n}`).join(", ");
      entry.appendChild(element("h3")).append(element("bdi", gloss), element("bdi", ` ${count.toLocaleString("en")}; written ${written}`, "count"));
      entry.append(...examples.map(example));
    }
  }
}

loadRows("senses").then((rows) => {
  const [search, morphemes] = [document.getElementById("morpheme"), new Map()];
  for (const sense of rows.map(([line]) => JSON.parse(line))) append(morphemes, sense[0], sense);
  search?.addEventListener("input", () => showMorphemes(morphemes, search.value));
  if (search) showMorphemes(morphemes, search.value);
});

for (const heading of document.querySelectorAll("th")) heading.addEventListener("click", () => sortBy(heading));

loadWords().then((lexicon) => {
  const search = document.getElementById("search");
  // With nothing asked for, show a family of a size that fills the panel.
  const fit = (family) => -Math.abs(family.length - 20) + Math.log(Math.max(...family.slice(0, 99).map((e) => e.count))) / 4;
  const example = [...lexicon.families.values()].reduce((best, family) => (fit(family) > fit(best) ? family : best));
  const linked = new URLSearchParams(location.search).get("word");
  search.value ||= linked ?? example.reduce((a, b) => (b.count > a.count ? b : a)).word;
  search.addEventListener("input", () => showFamily(lexicon, search.value));
  document.addEventListener("click", ({ target }) => {
    if (!target.closest(".word")) return;
    search.value = target.closest(".word").textContent;
    showFamily(lexicon, search.value);
    byId("editor").elements.analysis.focus();
  });
  showFamily(lexicon, search.value);
  document.body.dataset.ready = "true";
});
