"use strict";
// Users' text reaches the page only as text nodes and values, never as markup.

const SHOWN_WORDS = 1000;
const CONTEXT_CHARS = 200;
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

const showError = (error) => Object.assign($("#error"), { hidden: false, textContent: error.message });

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
      if (call === calls) showError(error);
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
    $(`#${tab.getAttribute("aria-controls")} :is(input, #text)`).focus();
  });
}

// Analysis

function withFurigana({ furigana }) {
  return furigana.map(([text, kana]) => (kana ? element("ruby", {}, text, element("rt", {}, kana)) : text));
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
  return coloured(view, token.pos);
}

function coloured(view, name) {
  view.style.setProperty("--hue", [...name].reduce((sum, letter) => (sum * 31 + letter.codePointAt(0)) % 360, 0));
  return view;
}

// The words of an entity stand together in a box.
function wordViews(tokens, entities) {
  const views = [];
  for (const token of tokens) {
    const entity = entities.find(({ start, end }) => start <= token.start && token.start < end);
    if (entity?.start === token.start) {
      views.push(coloured(element("span", { className: "entity" }, element("mark", {}, entity.label)), entity.label));
    }
    if (entity) views.at(-1).append(wordView(token));
    else views.push(wordView(token));
  }
  return views;
}

function sentenceView({ tokens, romaji, entities = [] }) {
  const said = tokens.map((token) => token.pronunciation).join("");
  // Text in another language is neither respelled nor said in kana.
  const lines = /[ァ-ヴ]/.test(said) ? [said, romaji] : [];
  const aloud = lines.map((line) => element("p", { className: "aloud" }, line));
  return element("div", { className: "sentence" }, ...wordViews(tokens, entities), ...aloud);
}

const analyse = latest(
  // Not every model has a parser.
  (request) => ask("parse", { ...request, svg: true }).catch(() => ask("analyze", request)),
  ({ sentences, svg }) => {
    $("#words").replaceChildren(...sentences.map(sentenceView));
    $("#tree").hidden = !svg || !sentences.length;
    if (svg) $("#tree img").src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  },
);
const analyseText = () => analyse({ text: $("#text").value, model: $("#model").value || null });
$("#text").addEventListener("input", analyseText);
$("#model").addEventListener("change", analyseText);
analyseText();
fetch("api/models")
  .then((response) => response.json())
  .then(({ models }) => $("#model").replaceChildren(...models.map((name) => new Option(name))), showError);

// Conversion

// One input on its way to being committed. While it is typed, its segments are only a preview.
class Draft {
  segments = [];
  at = 0; // the current segment
  isChoosing = false;
  isDropped = false;

  constructor(typed) {
    this.typed = typed;
  }

  async convert(alternatives) {
    if (!this.typed.trim()) return;
    this.segments = await segmentsOf({ text: this.typed, romaji: true, alternatives }, []);
  }

  move(step) {
    this.at = Math.max(0, Math.min(this.at + step, this.segments.length - 1));
  }

  pick(step) {
    const { text, alternatives } = this.segments[this.at] ?? {};
    if (!alternatives) return;
    this.segments[this.at].text = alternatives.at((alternatives.indexOf(text) + step) % alternatives.length);
  }

  // The segments to the left stay as they were picked, and those to the right are converted anew.
  async resize(step) {
    const [kept, rest] = [this.segments.slice(0, this.at), this.segments.slice(this.at)];
    if (!rest.length) return;
    const text = rest.map((segment) => segment.reading + segment.space).join("");
    const ends = [...text.matchAll(LETTER)].map((letter) => letter.index + letter[0].length);
    const size = rest[0].reading.length;
    const end = step > 0 ? ends.find((at) => at > size) : ends.findLast((at) => at < size);
    if (!end) return;
    const fixed = [{ start: 0, end: [...text.slice(0, end)].length }];
    this.segments = [...kept, ...(await segmentsOf({ text, fixed, alternatives: true }, kept))];
  }

  write() {
    // What could not be converted is written as it was typed, so that nothing is lost.
    const text = this.segments.length ? this.typed.match(/^\s*/)[0] + textOf(this.segments) : this.typed;
    const { selectionStart, selectionEnd } = $("#written");
    if (text) $("#written").setRangeText(text, selectionStart, selectionEnd, "end");
  }
}

const LETTER = /\S[\p{M}゛゜ﾞﾟ]*/gu;
const textOf = (segments) => segments.map((segment) => segment.text + segment.space).join("");

async function segmentsOf(request, segmentsBefore) {
  const written = $("#written").value.slice(0, $("#written").selectionStart) + textOf(segmentsBefore);
  const before = [...written].slice(-CONTEXT_CHARS).join("");
  const { reading, candidates } = await ask("convert", { ...request, before });
  const letters = [...reading]; // the API counts code points
  return candidates[0].segments.map((segment, at, all) => ({
    ...segment,
    space: letters.slice(segment.end, all[at + 1]?.start).join(""),
  }));
}

let draft = new Draft("");
let steps = Promise.resolve();

// Keys can come faster than replies, so each step waits its turn, on the draft that it was meant for.
function enqueue(step) {
  const target = draft;
  steps = steps.then(async () => {
    if (target.isDropped) return;
    try {
      await step(target);
      if (target.segments.length || !target.typed.trim()) $("#error").hidden = true;
    } catch (error) {
      showError(error);
    }
    if (target === draft) showDraft();
  });
}

function showDraft() {
  const current = draft.isChoosing ? draft.segments[draft.at] : undefined;
  const segments = draft.segments.map((segment, at) =>
    element("span", { ariaCurrent: segment === current, onclick: () => choose((d) => (d.at = at)) }, segment.text),
  );
  const options = (current?.alternatives ?? []).map((text, at) => {
    const onclick = () => enqueue(() => (current.text = text));
    return element("li", { id: `candidate-${at}`, role: "option", ariaSelected: text === current.text, onclick }, text);
  });
  $("#segments").replaceChildren(...segments.flatMap((view, at) => [view, draft.segments[at].space]));
  $("#candidates").replaceChildren(...options);
  $("#draft").hidden = !segments.length;
  $("#candidates").hidden = $("#shorter").disabled = $("#longer").disabled = !options.length;
  const picked = $("#candidates [aria-selected=true]");
  $("#kana").setAttribute("aria-expanded", Boolean(picked));
  $("#kana").setAttribute("aria-activedescendant", picked?.id ?? "");
  if (!picked) return;
  $("#candidates").style.marginLeft = 0;
  const room = $("#segments").offsetWidth - $("#candidates").offsetWidth;
  $("#candidates").style.marginLeft = `${Math.max(0, Math.min(segments[draft.at].offsetLeft, room))}px`;
  picked.scrollIntoView({ block: "nearest" });
}

function retype(text) {
  if ($("#kana").value !== text) $("#kana").value = text;
  draft = new Draft(text);
  enqueue((d) => d.convert(false));
}

function replace(text) {
  draft.isDropped = true;
  retype(text);
}

function commit(next = "") {
  enqueue((d) => d.write());
  retype(next);
}

function choose(step = () => {}) {
  if (!draft.isChoosing) {
    draft.isChoosing = true;
    $("#kana").setSelectionRange(draft.typed.length, draft.typed.length);
    enqueue((d) => d.convert(true));
  }
  enqueue(step);
}

function onInput({ isComposing }) {
  const { value } = $("#kana");
  // Setting the value would end the composition of the browser's own input method.
  if (value === draft.typed || (isComposing && draft.isChoosing)) return;
  if (draft.isChoosing && value.startsWith(draft.typed)) commit(value.slice(draft.typed.length));
  else replace(value);
}

const TYPING_KEYS = {
  " ": () => choose(),
  ArrowDown: () => choose(),
  Enter: () => commit(),
  Escape: () => replace(""),
};
const CHOOSING_KEYS = {
  " ": () => choose((d) => d.pick(1)),
  "Shift+ ": () => choose((d) => d.pick(-1)),
  ArrowDown: () => choose((d) => d.pick(1)),
  ArrowUp: () => choose((d) => d.pick(-1)),
  ArrowRight: () => choose((d) => d.move(1)),
  ArrowLeft: () => choose((d) => d.move(-1)),
  "Shift+ArrowRight": () => choose((d) => d.resize(1)),
  "Shift+ArrowLeft": () => choose((d) => d.resize(-1)),
  Enter: () => commit(),
  Escape: () => replace(draft.typed),
  Backspace: () => replace(draft.typed),
};

$("#kana").addEventListener("input", onInput);
$("#kana").addEventListener("compositionend", onInput);
$("#kana").addEventListener("keydown", (event) => {
  // Safari sends the Enter that ends a composition after it, known only by this key code.
  if (event.isComposing || event.keyCode === 229) return;
  if (event.ctrlKey || event.altKey || event.metaKey || !draft.typed) return;
  const action = (draft.isChoosing ? CHOOSING_KEYS : TYPING_KEYS)[(event.shiftKey ? "Shift+" : "") + event.key];
  if (!action) return;
  event.preventDefault();
  action();
});
// The context may have changed meanwhile.
$("#written").addEventListener("blur", () => draft.isChoosing || replace(draft.typed));
// A click leaves the keyboard where it was, so that the two can be mixed.
$("#draft").addEventListener("mousedown", (event) => event.preventDefault());
$("#draft").addEventListener("click", () => $("#kana").focus());
$("#shorter").addEventListener("click", CHOOSING_KEYS["Shift+ArrowLeft"]);
$("#longer").addEventListener("click", CHOOSING_KEYS["Shift+ArrowRight"]);
$("#commit").addEventListener("click", () => commit());

// New words

let entries = [];

function entryView(word) {
  const keep = element("input", { type: "checkbox", checked: true, ariaLabel: `Keep ${word.word}` });
  const options = word.tags.map(([value, probability]) =>
    element("option", { value }, `${value} ${Math.round(100 * probability)}%`),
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
