"use strict";
const [panel, shown, guide, closer] = ["evidence", "shown", "guide", "close"].map((id) => document.getElementById(id));
const figures = [...document.querySelectorAll("main button.figure")];
const groupOf = (button) => button.closest(".figures");
const MARGIN = 24;
let chosen = null;

function copyOf(id) {
  return document.getElementById(id).content.cloneNode(true);
}

function bringIntoView(slot) {
  const here = slot.querySelector(".here");
  if (here) slot.scrollLeft += here.getBoundingClientRect().right - slot.getBoundingClientRect().right + MARGIN;
}

function toggleZoom(strip) {
  strip.setAttribute("aria-pressed", strip.getAttribute("aria-pressed") !== "true");
  bringIntoView(strip.parentElement);
}

function fillExcerpts(part) {
  for (const slot of part.querySelectorAll("[data-excerpt]")) {
    slot.append(copyOf(slot.dataset.excerpt));
    bringIntoView(slot);
  }
}

function show(button) {
  const inPanel = panel.contains(button);
  shown.replaceChildren(copyOf(button.dataset.evidence));
  setOpen(true);
  fillExcerpts(shown);
  panel.scrollTop = 0;
  if (inPanel) return panel.focus({ preventScroll: true });
  chosen?.removeAttribute("aria-current");
  chosen = button;
  button.setAttribute("aria-current", "true");
  button.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function setOpen(open) {
  document.body.classList.toggle("open", open);
  guide.hidden = open;
  closer.hidden = !open;
}

function close() {
  setOpen(false);
  shown.replaceChildren();
  chosen?.removeAttribute("aria-current");
  chosen?.focus();
  chosen = null;
}

// Each table is one stop for the Tab key, so that a keyboard can get past hundreds of figures.
function makeTabStop(button) {
  for (const other of groupOf(button).querySelectorAll("button.figure")) other.tabIndex = other === button ? 0 : -1;
}

function neighbour(button, key) {
  const step = key === "ArrowRight" || key === "ArrowDown" ? 1 : -1;
  const index = figures.indexOf(button);
  const ahead = step > 0 ? figures.slice(index + 1) : figures.slice(0, index).reverse();
  if (key === "ArrowLeft" || key === "ArrowRight") return ahead[0];
  const box = (each) => each.getBoundingClientRect();
  const sameRow = (a, b) => Math.abs(box(a).top - box(b).top) < box(a).height / 2;
  const next = ahead.find((each) => !sameRow(each, button));
  const offset = (each) => Math.abs(box(each).right - box(button).right);
  return next && ahead.filter((each) => sameRow(each, next)).sort((a, b) => offset(a) - offset(b))[0];
}

for (const button of [...figures].reverse()) makeTabStop(button);

fillExcerpts(document.querySelector("main"));

addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((each) => (each.open = true)));

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-evidence]");
  const strip = event.target.closest(".strip");
  if (event.target === closer) close();
  else if (strip) toggleZoom(strip);
  else if (button && button === chosen && event.detail === 0) panel.focus({ preventScroll: true });
  else if (button) show(button);
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") return panel.contains(event.target) && chosen ? chosen.focus() : close();
  const modified = event.altKey || event.ctrlKey || event.metaKey;
  if (modified || !event.key.startsWith("Arrow") || !figures.includes(event.target)) return;
  const next = neighbour(event.target, event.key);
  if (!next) return;
  event.preventDefault();
  makeTabStop(next);
  next.focus();
  show(next);
});
