// The list of work: a form for each item, how much is left, and saving.
const byId = (id) => document.getElementById(id);
const signing = byId("signing");
const items = [];
const earlier = Object.entries(data.earlier).flatMap(([kind, held]) => [held].flat().map((entry) => [kind, entry]));
const takenBack = new Set();
let unsaved = false;

const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const isOpen = (item) => !item.article.classList.contains("done");
const choiceOf = (item) => item.form.querySelector("[name=choice]:checked")?.value;
const twinsOf = (item) => items.filter((other) => other !== item && item.kind && other.kind === item.kind && isOpen(other));

function answersOf(item) {
  const answers = new FormData(item.form);
  const choice = choiceOf(item);
  if (!item.form.checkValidity()) throw new Incomplete("");
  const why = { reason: answers.get("reason")?.trim() || CHOICES[choice].reason };
  const made = CHOICES[choice].entries(item, answers).map(([kind, entry]) => {
    if (kind === "checked") return [kind, entry];
    const settles = item.finding && kind !== "accept" && { settles: [item.finding] };
    const once = item.form.elements.carry && !answers.has("carry") && { carry: false };
    return [kind, { ...entry, ...settles, ...once, ...why }];
  });
  const rest = item.isChange ? item.rows.filter((id) => !made.some(([, entry]) => (entry.id ?? entry) === id)) : [];
  return [...made, ...rest.map((id) => ["checked", id])];
}

// Why an item's answer cannot be saved, or null if it can.
function lackOf(item) {
  try {
    answersOf(item);
    return null;
  } catch (error) {
    if (error instanceof Incomplete) return error.message;
    throw error;
  }
}

function showLack(item) {
  item.lack.textContent = lackOf(item);
  for (const folded of item.form.querySelectorAll("details:has(:invalid)")) folded.open = true;
  if (item.form.reportValidity()) item.form.querySelector(".fields :is(input:not([type=hidden]), select)")?.focus();
}

function layOut(item) {
  const choice = choiceOf(item);
  const { fields, reason } = CHOICES[choice] ?? {};
  const carries = item.key && ["right", "harmless", "means", "drop"].includes(choice);
  const needsReason = item.finding || choice !== "right";
  const parts = choice
    ? [
        element("div", { className: "fields" }, ...(fields?.(item) ?? []), needsReason ? field("Reason", input("reason", { placeholder: reason }), "wide") : ""),
        carries ? tick("carry", "yes", "Do not ask again in later filings (a value or a date never carries)", true) : "",
        element("p", { className: "answer" }, element("button", { className: "primary" }, "Next"), item.alike, item.clear, item.lack),
      ]
    : [];
  item.details.replaceChildren(...parts);
}

function refresh(changed) {
  if (changed) {
    changed.article.classList.toggle("done", Boolean(choiceOf(changed)) && lackOf(changed) === null);
    changed.lack.textContent = "";
  }
  for (const item of items.filter(choiceOf)) {
    const count = isOpen(item) || !canRepeat(item) ? 0 : twinsOf(item).length;
    Object.assign(item.alike, { hidden: !count, textContent: `The same for the ${plural(count, "other")} like it` });
  }
  const tally = (held, noun) => held.some(isOpen) && `${held.filter(isOpen).length} of ${plural(held.length, noun)}`;
  const work = items.filter((item) => item.finding || item.isChange);
  const left = [tally(work.filter((item) => item.finding), "doubt"), tally(work.filter((item) => item.isChange), "changed sheet")];
  const open = work.filter(isOpen).length;
  byId("left").textContent = (open ? `${left.filter(Boolean).join(" and ")} left` : "Nothing left to settle") + (unsaved ? " · not saved" : "");
  Object.assign(byId("progress"), { max: work.length || 1, value: work.length ? work.length - open : 1 });
  byId("next").hidden = !open;
}

function touch(item) {
  unsaved = true;
  byId("saved").hidden = true;
  refresh(item);
}

function goTo(item) {
  if (!item) return signing.elements.reviewer.focus();
  item.article.scrollIntoView({ block: "start" });
  (item.form.querySelector("[name=choice]:checked") ?? item.form.querySelector("input")).focus();
}

const nextAfter = (item) => [...items.slice(items.indexOf(item) + 1), ...items].find(isOpen);

// An answer that names rows or values of its own sheet says nothing of another's.
function canRepeat(item) {
  const choice = choiceOf(item);
  return ["right", "harmless"].includes(choice) || (item.isLabel && choice !== "value" && !item.form.elements.value?.value);
}

function repeat(item) {
  const controls = (each) => [...each.details.querySelectorAll("input:not([type=hidden]), select")];
  for (const twin of twinsOf(item)) {
    twin.form.querySelector(`[name=choice][value=${choiceOf(item)}]`).checked = true;
    layOut(twin);
    const theirs = controls(twin);
    controls(item).forEach(({ value, checked }, index) => Object.assign(theirs[index], { value, checked }));
    touch(twin);
  }
  goTo(nextAfter(item));
}

function enlist(item, article) {
  const link = (label, onclick) => element("button", { type: "button", className: "link", onclick }, label);
  const radios = item.choices.map((choice) => element("label", {}, input("choice", { type: "radio", value: choice }), CHOICES[choice].label));
  const legend = element("legend", { className: "unseen" }, `Your answer for ${article.querySelector("h3").textContent}`);
  item.article = article;
  item.details = element("div");
  item.lack = element("span", { className: "bad", role: "alert" });
  item.alike = link("", () => repeat(item));
  item.clear = link("Clear", () => {
    item.form.reset();
    layOut(item);
    touch(item);
    goTo(item);
  });
  item.form = element("form", { noValidate: true }, element("fieldset", { className: "choices" }, legend, ...radios), item.details);
  item.form.addEventListener("input", (event) => {
    if (event.target.name === "choice") layOut(item);
    touch(item);
  });
  item.form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("input, select")) return;
    event.preventDefault();
    if (event.target.name === "choice" && !choiceOf(item)) event.target.click();
    item.form.requestSubmit();
  });
  item.form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (isOpen(item)) showLack(item);
    else goTo(nextAfter(item));
  });
  article.append(item.form);
  items.push(item);
}

function enlistOwn(heading, about, item, excerpt = "") {
  const article = element("article", { className: "item" }, element("h3", {}, heading), element("p", {}, about), excerpt);
  byId("others").append(article);
  enlist(item, article);
  fillExcerpts(article);
  item.form.querySelector("input").click();
  goTo(item);
}

function correctFigure(id) {
  const item = { sheet: data.rows[id].sheet, rows: [id], choices: ["value", "means", "drop"], corrects: id };
  const excerpt = shown.querySelector("figure")?.cloneNode(true);
  excerpt?.querySelector("[data-excerpt]")?.replaceChildren();
  close();
  const begun = items.find((each) => each.corrects === id);
  if (begun) goTo(begun);
  else enlistOwn(sheetOf(item.sheet).label, rowTitle(id, item), item, excerpt);
}

function listEarlier() {
  const list = byId("earlier");
  const listed = earlier.filter(([kind]) => kind !== "checked");
  list.hidden = !listed.length;
  list.firstElementChild.textContent = `The file also keeps ${plural(listed.length, "earlier correction")}`;
  for (const answer of listed) {
    const [kind, entry] = answer;
    const line = tick("keep", "yes", `${kind.replace("_", " ")} ${entry.id ?? entry.sheet ?? entry.of ?? entry.value}: ${entry.reason}`, true);
    line.control.disabled = !list.dataset.canTakeBack;
    line.control.addEventListener("input", () => {
      takenBack[line.control.checked ? "delete" : "add"](answer);
      touch();
    });
    list.append(line);
  }
}

function save(event) {
  event.preventDefault();
  const begun = items.filter(choiceOf);
  const unfinished = begun.find(isOpen);
  const { reviewer, reviewed, signs } = signing.elements;
  reviewer.value = reviewer.value.trim();
  byId("refusal").textContent = unfinished ? "An answer is unfinished. Complete it, or clear it." : "";
  if (unfinished) {
    goTo(unfinished);
    return showLack(unfinished);
  }
  if (!signing.reportValidity()) return;
  const entries = gathered([...earlier.filter((answer) => !takenBack.has(answer)), ...begun.flatMap(answersOf)]);
  const restated = [...entries.drop, ...entries.figure.filter((entry) => entry.component)];
  const decisions = data.decisions.filter((name) => !restated.some(({ id }) => data.rows[id]?.decision === name));
  const heading = { docket: data.docket, reviewer: reviewer.value, reviewed: reviewed.value };
  download(data.file, correctionsText(heading, entries, signs.checked && { reading: data.reading, decisions }));
  unsaved = false;
  refresh();
  byId("saved").hidden = false;
  byId("saved").focus();
  byId("saved").scrollIntoView({ block: "center" });
}

document.querySelectorAll("#work > .item").forEach((article, index) => enlist(data.items[index], article));
listEarlier();
const now = new Date();
signing.elements.reviewed.value = new Date(now - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
signing.addEventListener("submit", save);
signing.addEventListener("input", () => touch());
byId("next").addEventListener("click", () => goTo(items.find(isOpen)));
byId("to-save").addEventListener("click", (event) => {
  event.preventDefault();
  byId("save").scrollIntoView();
  goTo();
});
byId("add").addEventListener("click", () => enlistOwn("A charge that was missed", "", { rows: [], choices: ["add"] }));
byId("redate").addEventListener("click", () => enlistOwn("Dates", "", { rows: [], choices: ["dates"] }));
panel.addEventListener("click", (event) => event.target.dataset.correct && correctFigure(event.target.dataset.correct));
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
byId("saving").hidden = byId("bar").hidden = false;
refresh();
