"use strict";
// Words reach the page only through textContent, so none can become markup.

const MOST_RELATIVES = 150;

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

async function loadWords() {
  const text = atob(document.getElementById("words").textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const words = new Map();
  const families = new Map();
  for (const line of (await new Response(stream).text()).split("\n")) {
    const [word, count, analysis] = line.split("\t");
    const morphemes = analysis ? analysis.split(" ") : [word];
    const entry = { word, count: Number(count), morphemes, stem: morphemes.filter(isRoot).join(" ") || word };
    words.set(word, entry);
    if (!families.has(entry.stem)) families.set(entry.stem, []);
    families.get(entry.stem).push(entry);
  }
  return { words, families };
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
    item.append(element("bdi", entry.word, entry === asked ? "asked" : ""));
    item.append(element("span", entry.count.toLocaleString("en"), "count"));
  }
  item.appendChild(element("ul")).append(...node.children.map((child) => draw(child, asked)));
  return item;
}

function showFamily({ words, families }, typed) {
  const word = typed.trim().normalize("NFC").replaceAll("’", "'");
  const asked = words.get(word) ?? words.get(word.toLowerCase());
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

for (const heading of document.querySelectorAll("th")) heading.addEventListener("click", () => sortBy(heading));

loadWords().then((lexicon) => {
  const search = document.getElementById("search");
  // With nothing asked for, show a family of a size that fills the panel.
  const fit = (family) => -Math.abs(family.length - 20) + Math.log(Math.max(...family.slice(0, 99).map((e) => e.count))) / 4;
  const example = [...lexicon.families.values()].reduce((best, family) => (fit(family) > fit(best) ? family : best));
  const linked = new URLSearchParams(location.search).get("word");
  search.value ||= linked ?? example.reduce((a, b) => (b.count > a.count ? b : a)).word;
  search.addEventListener("input", () => showFamily(lexicon, search.value));
  showFamily(lexicon, search.value);
  document.body.dataset.ready = "true";
});
