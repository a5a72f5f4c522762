const filter = document.getElementById("filter");
const troubled = document.getElementById("troubled");

function applyFilter() {
  const wanted = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
  for (const part of document.querySelectorAll("[data-words]")) {
    const words = part.dataset.words.toLowerCase();
    const isClean = part.dataset.violations === "0";
    part.hidden = !wanted.every((word) => words.includes(word)) || (troubled.checked && isClean);
  }
  const rows = [...document.querySelector(".roster tbody").rows];
  const shown = rows.filter((row) => !row.hidden).length;
  document.getElementById("shown").textContent =
    shown < rows.length ? `Showing ${shown} of ${rows.length} nurses.` : "";
}

function explain(event) {
  const cell = event.target.closest?.("td[title]");
  if (cell) document.getElementById("detail").textContent = cell.title;
}

filter.addEventListener("input", applyFilter);
troubled.addEventListener("change", applyFilter);
for (const kind of ["mouseover", "focusin", "click"]) document.addEventListener(kind, explain);
