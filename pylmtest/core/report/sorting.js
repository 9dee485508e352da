// Sort a table by the column whose button is pressed. Empty cells stay last.
function keyOf(text) {
  const found = /^(<|>|under|over)? ?(-?[\d.]+(?:e[-+]?\d+)?)%?$/.exec(text);
  if (!found) return text;
  const nudge = { "<": -1e-9, under: -1e-9, ">": 1e-9, over: 1e-9 }[found[1]] || 0;
  return Number(found[2]) * (1 + nudge);
}

function compare(a, b) {
  if (typeof a === "number" && typeof b === "number") return a - b;
  return String(a).localeCompare(String(b), "en", { numeric: true });
}

for (const button of document.querySelectorAll(".sortable button")) {
  button.addEventListener("click", () => {
    const heading = button.closest("th");
    const body = button.closest("table").tBodies[0];
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const rows = [...body.rows].map((row) => [keyOf(row.cells[heading.cellIndex].textContent), row]);
    rows.sort(([a], [b]) => (a === "") - (b === "") || sign * compare(a, b));
    for (const [, row] of rows) body.append(row);
  });
}
