"use strict";
const form = document.getElementById("filters");
const findings = Array.from(document.querySelectorAll(".finding"), card => ({card, text: card.textContent.toLowerCase()}));

function applyFilters() {
  const chosen = Array.from(form.querySelectorAll("select"), ({name, value}) => [name, value]).filter(([, value]) => value);
  const words = form.elements.text.value.toLowerCase().split(/\s+/);
  let shown = 0;
  for (const {card, text} of findings) {
    card.hidden = !(chosen.every(([name, value]) => card.dataset[name] === value) && words.every(word => text.includes(word)));
    if (!card.hidden) shown++;
  }
  form.elements.shown.value = `${shown.toLocaleString("en")} of ${findings.length.toLocaleString("en")} shown`;
  document.getElementById("nothing").hidden = shown > 0;
}

form.addEventListener("input", applyFilters);
form.addEventListener("change", applyFilters);
form.addEventListener("submit", event => event.preventDefault());
window.addEventListener("pageshow", applyFilters); // the browser may have restored the form
applyFilters();
