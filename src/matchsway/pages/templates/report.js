// Makes each table sortable and searchable. Without scripts the tables are simply shown whole.
const FIRST_ROWS = 12;
const collator = new Intl.Collator(undefined, { numeric: true });
const sortKey = (cell) => cell.textContent.replace(/^[≤≥] |(?<=\d),(?=\d{3})/g, "");
const plain = (text) => text.normalize("NFKD").replace(/[\p{M}'\u2018\u2019`\u02bc]/gu, "").toLowerCase();
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

for (const box of document.querySelectorAll(".table")) {
  const body = box.querySelector("tbody");
  const rows = [...body.rows].map((row) => ({
    row,
    text: [...row.cells].map((cell) => cell.textContent).map(plain).join("\n"),
  }));
  const search = make("input", { type: "search", placeholder: "Search", ariaLabel: "Search this table" });
  const count = make("span");
  const more = make("button", { textContent: "Show all" });
  const footer = make("p", { className: "aside" });
  let limit = FIRST_ROWS;

  const show = () => {
    const words = plain(search.value).split(/[\s,;]+/);
    const found = rows.filter(({ text }) => words.every((word) => text.includes(word)));
    body.replaceChildren(...found.slice(0, limit).map(({ row }) => row));
    const cut = body.rows.length < rows.length;
    count.textContent = cut ? `${body.rows.length} of ${found.length.toLocaleString("en")} rows` : "";
    more.style.display = found.length > limit ? "" : "none";
  };
  search.oninput = show;
  // On paper nobody can press "Show all".
  addEventListener("beforeprint", () => { body.replaceChildren(...rows.map(({ row }) => row)); count.textContent = ""; });
  addEventListener("afterprint", show);
  more.onclick = () => { limit = Infinity; show(); };

  const headers = [...box.querySelectorAll("th")];
  headers.forEach((header, column) => {
    const button = make("button", { textContent: header.textContent });
    header.replaceChildren(button);
    button.onclick = () => {
      const sign = header.ariaSort === "ascending" ? -1 : 1;
      for (const other of headers) other.ariaSort = null;
      header.ariaSort = sign > 0 ? "ascending" : "descending";
      for (const item of rows) item.key = sortKey(item.row.cells[column]);
      rows.sort((a, b) => sign * collator.compare(a.key, b.key));
      show();
    };
  });
  footer.append(count, more);
  box.append(footer);
  if (rows.length > FIRST_ROWS) box.prepend(search);
  show();
}
