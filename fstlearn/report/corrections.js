// Corrections are the lines of two text boxes, which are saved as files for `learn`.

const TABLE_HEADER = "lemma\tform\ttag";
const byId = (id) => document.getElementById(id);
const linesOf = (box) => box.value.split("\n").filter((line) => line.trim());
const tidy = (text) => text.normalize("NFC").trim().replace(/\s+/g, " ");
const BOXES = { analyses: { box: byId("kept-analyses"), column: 0 }, rows: { box: byId("kept-rows"), column: 1 } };

// A browser may refuse storage to a local file. Then the corrections last only as long as the page.
function stored(box, value) {
  const key = `fstlearn ${location.pathname} ${box.id}`;
  try {
    return value === undefined ? localStorage.getItem(key) : localStorage.setItem(key, value);
  } catch {
    return null;
  }
}

function keptFields({ box, column }, word) {
  return linesOf(box).map((line) => line.split("\t")).find((fields) => fields[column] === word);
}

// A word has one line at most, and none if there are no `fields`.
function keep({ box, column }, word, fields) {
  const others = linesOf(box).filter((line) => line.split("\t")[column] !== word);
  box.value = [...others, ...(fields ? [fields.join("\t")] : []), ""].join("\n");
  stored(box, box.value);
}

function faultOf(analysis, lemma) {
  const morphemes = analysis.split(" ");
  if (!analysis || !morphemes.some(isRoot)) return "An analysis needs a root, which has no +.";
  if (morphemes.some((piece) => !/^(\+?[^+]+|[^+]+\+)$/.test(piece))) return "Put spaces between morphemes, as in un+ kind +ness.";
  if (morphemes[0].startsWith("+") || morphemes.at(-1).endsWith("+")) return "A prefix ends in +, and a suffix begins with it.";
  return lemma ? "" : "A word needs a lemma, which may be the word itself.";
}

// `learned` has the word with the model's analysis, lemma and tag. Only what differs is kept.
function showEditor(learned) {
  const [form, status] = [byId("editor"), byId("editor-status")];
  const { analysis, lemma, tag } = form.elements;
  form.hidden = !learned.word || /\s/.test(learned.word);
  const row = keptFields(BOXES.rows, learned.word);
  analysis.value = keptFields(BOXES.analyses, learned.word)?.[1] ?? learned.analysis;
  [lemma.value, tag.value] = row ? [row[0], row[2] ?? "_"] : [learned.lemma, learned.tag];
  status.textContent = "";
  form.onsubmit = (event) => {
    event.preventDefault();
    const [cut, cited, features] = [tidy(analysis.value), tidy(lemma.value), tidy(tag.value) || "_"];
    if ((status.textContent = faultOf(cut, cited))) return;
    const isNewRow = cited !== learned.lemma || features !== learned.tag;
    // With nothing changed, the user has checked the analysis, and that is worth keeping too.
    keep(BOXES.analyses, learned.word, cut !== learned.analysis || !isNewRow ? [learned.word, cut] : null);
    keep(BOXES.rows, learned.word, isNewRow ? [cited, learned.word, features] : null);
    status.textContent = "Kept. Save the files under Your corrections.";
  };
}

for (const { box } of Object.values(BOXES)) {
  box.value = stored(box) ?? "";
  box.addEventListener("input", () => stored(box, box.value));
}

for (const button of document.querySelectorAll("button[data-saves]")) {
  button.addEventListener("click", () => {
    const box = byId(button.dataset.saves);
    const lines = [...(box === BOXES.rows.box ? [TABLE_HEADER] : []), ...linesOf(box), ""];
    const href = URL.createObjectURL(new Blob([lines.join("\n")], { type: "text/tab-separated-values" }));
    Object.assign(element("a"), { href, download: button.dataset.name }).click();
  });
}
