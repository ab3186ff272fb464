"use strict";
// Users' text reaches the page only as text nodes and values, never as markup.

const SHOWN_WORDS = 1000;
const $ = (selector) => document.querySelector(selector);

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

async function post(path, body) {
  const isFile = body instanceof Blob;
  const response = await fetch(`api/${path}`, {
    method: "POST",
    headers: { "Content-Type": isFile ? "application/octet-stream" : "application/json" },
    body: isFile ? body : JSON.stringify(body),
  });
  if (!response.ok) throw new Error((await response.json()).detail);
  return response;
}

const ask = async (path, body) => (await post(path, body)).json();

// Shows the outcome of the latest call only, however the replies are ordered.
function latest(request, show) {
  let calls = 0;
  return async (...inputs) => {
    const call = ++calls;
    try {
      const reply = await request(...inputs);
      if (call !== calls) return;
      $("#error").hidden = true;
      show(reply);
    } catch (error) {
      if (call === calls) Object.assign($("#error"), { hidden: false, textContent: error.message });
    }
  };
}

for (const tab of document.querySelectorAll("[role=tab]")) {
  tab.addEventListener("click", () => {
    for (const other of document.querySelectorAll("[role=tab]")) {
      other.setAttribute("aria-selected", other === tab);
      $(`#${other.getAttribute("aria-controls")}`).hidden = other !== tab;
    }
    $("#error").hidden = true;
    $(`#${tab.getAttribute("aria-controls")} :is(input, textarea)`).focus();
  });
}

// Analysis

function withFurigana({ surface, reading }) {
  if (!/[\p{Script=Han}\d]/u.test(surface) || !/^[ぁ-ゖー]+$/.test(reading)) return [surface];
  let shared = 0;
  while (shared < surface.length - 1 && surface.at(-1 - shared) === reading.at(-1 - shared)) shared++;
  const cut = (text) => text.slice(0, text.length - shared);
  const ruby = element("ruby", {}, cut(surface), element("rt", {}, cut(reading)));
  return [ruby, surface.slice(surface.length - shared)];
}

function wordView(token) {
  const detail = token.tag.startsWith(token.pos) ? token.tag.split("-").slice(1).pop() : token.tag;
  const view = element(
    "span",
    { className: token.is_unknown ? "word unknown" : "word", title: `${token.lemma}\n${token.tag}` },
    element("b", {}, ...withFurigana(token)),
    element("small", {}, token.pos),
    element("small", {}, detail ?? ""),
  );
  const hue = [...token.pos].reduce((sum, letter) => sum * 31 + letter.codePointAt(0), 0) % 360;
  view.style.setProperty("--hue", hue);
  return view;
}

const analyse = latest(
  // Not every model has a parser.
  (text) => ask("parse", { text, svg: true }).catch(() => ask("analyze", { text })),
  ({ sentences, svg }) => {
    const views = sentences.map((s) => element("div", { className: "sentence" }, ...s.tokens.map(wordView)));
    $("#words").replaceChildren(...views);
    $("#tree").hidden = !svg || !sentences.length;
    if (svg) $("#tree img").src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  },
);
$("#text").addEventListener("input", () => analyse($("#text").value));
analyse($("#text").value);

// Conversion

let chosen = 0;
let converting = Promise.resolve();

function choose(index) {
  const options = [...$("#candidates").children];
  chosen = (index + options.length) % options.length || 0;
  options.forEach((option, at) => option.setAttribute("aria-selected", at === chosen));
  $("#kana").setAttribute("aria-activedescendant", options[chosen]?.id ?? "");
}

function accept() {
  $("#written").value += $("#candidates").children[chosen]?.dataset.text ?? "";
  retype("");
}

function retype(text) {
  $("#kana").value = text;
  $("#candidates").replaceChildren();
  $("#kana").focus();
  converting = convert(text);
}

const convert = latest(
  async (text) => (text.trim() ? ask("convert", { text, n: 8, romaji: true }) : { candidates: [] }),
  ({ candidates }) => {
    const options = candidates.map((candidate, at) => {
      const segments = candidate.segments.map((segment) => element("span", {}, segment.text));
      const option = element("li", { id: `candidate-${at}`, role: "option" }, ...segments);
      option.dataset.text = candidate.text;
      option.addEventListener("click", () => (choose(at), accept()));
      return option;
    });
    $("#candidates").replaceChildren(...options);
    choose(0);
  },
);
$("#kana").addEventListener("input", () => (converting = convert($("#kana").value)));
$("#kana").addEventListener("keydown", (event) => {
  const action = {
    ArrowDown: () => choose(chosen + 1),
    ArrowUp: () => choose(chosen - 1),
    Enter: accept,
    Escape: () => retype(""),
  }[event.key];
  if (!action || event.isComposing) return;
  event.preventDefault();
  converting.then(action);
});

// New words

let entries = [];

function entryView(word) {
  const keep = element("input", { type: "checkbox", checked: true, ariaLabel: `Keep ${word.word}` });
  const options = word.tags.map(([value, chance]) =>
    element("option", { value }, `${value} ${Math.round(100 * chance)}%`),
  );
  const tag = element("select", { ariaLabel: "Tag" }, ...options);
  const isGuess = word.reading_source === "guess";
  const reading = element("input", {
    type: "text",
    value: word.reading,
    className: isGuess ? "guess" : "",
    title: isGuess ? "A guess" : "",
    ariaLabel: "Reading",
  });
  const cells = [keep, word.word, String(word.count), tag, reading, word.examples[0]];
  return { word: word.word, keep, tag, reading, row: element("tr", {}, ...cells.map((c) => element("td", {}, c))) };
}

const discover = latest(
  async (file) => {
    $("#status").textContent = `Reading ${file.name}…`;
    try {
      return { name: file.name, ...(await ask("discover/file", file)) };
    } finally {
      $("#status").textContent = file.name;
    }
  },
  ({ name, words }) => {
    entries = words.slice(0, SHOWN_WORDS).map(entryView);
    const rest = words.length > SHOWN_WORDS ? `; the first ${SHOWN_WORDS} are listed` : "";
    $("#status").textContent = `${name}: ${words.length} new word${words.length === 1 ? "" : "s"}${rest}`;
    $("#found").replaceChildren(...entries.map((entry) => entry.row));
    $("#review").hidden = !entries.length;
  },
);
$("#file").addEventListener("change", () => $("#file").files.length && discover($("#file").files[0]));
for (const name of ["dragover", "dragleave", "drop"]) {
  $("#drop").addEventListener(name, (event) => {
    event.preventDefault();
    $("#drop").classList.toggle("over", name === "dragover");
    if (name === "drop" && event.dataTransfer.files.length) discover(event.dataTransfer.files[0]);
  });
}

const download = latest(
  async () => {
    const kept = entries.filter((entry) => entry.keep.checked);
    const words = kept.map(({ word, tag, reading }) => ({ word, tag: tag.value, reading: reading.value }));
    return (await post("dictionary", { words })).blob();
  },
  (csv) => element("a", { href: URL.createObjectURL(csv), download: "words.csv" }).click(),
);
$("#download").addEventListener("click", download);
