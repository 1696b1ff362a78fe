const NONE = "–";

// Children are appended as text or as nodes, never parsed, so a name from the data cannot become markup.
function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) if (value != null) node.setAttribute(name, value);
  node.append(...children.filter(Boolean));
  return node;
}

const element = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);
const drawn = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function button(text, attributes, onClick) {
  const node = element("button", { type: "button", ...attributes }, text);
  node.addEventListener("click", onClick);
  return node;
}

// `options` pairs each value with its text. One option is no choice.
function choice(id, label, options, chosen, onChange) {
  if (options.length < 2) return null;
  const list = element("select", { id }, ...options.map(([value, text]) => element("option", { value }, text)));
  list.value = chosen;
  list.addEventListener("change", () => onChange(list.value));
  return element("label", {}, label, " ", list);
}

const WHOLE_NUMBER = new Intl.NumberFormat("en-GB");
const count = (value) => (value == null ? NONE : WHOLE_NUMBER.format(value || 0).replace("-", "−"));
const percent = (value, places) => (value == null ? NONE : `${(100 * value).toFixed(places)}%`);
const ratio = (value) => (value == null ? NONE : value.toFixed(2));
const limits = (lower, upper, places) => (lower == null ? NONE : `${percent(lower, places)} to ${percent(upper, places)}`);
const capital = (text) => text[0].toUpperCase() + text.slice(1);

// A row with no value goes last, either way.
function sorted(rows, valueOf, isFalling) {
  const compare = (one, other) => (typeof one === "string" ? one.localeCompare(other, "en", { numeric: true }) : one - other);
  const known = rows.filter((row) => valueOf(row) != null);
  known.sort((one, other) => (isFalling ? -1 : 1) * compare(valueOf(one), valueOf(other)));
  return [...known, ...rows.filter((row) => valueOf(row) == null)];
}

// A column has a `heading`, what each row `shows`, and perhaps a `kind`, its cells' class. An empty one is left out.
function table(caption, rows, columns, headingOf = (column) => element("th", { scope: "col", class: column.kind }, column.heading)) {
  const used = columns.filter(({ shows }, place) => !place || rows.some((row) => ![NONE, ""].includes(shows(row))));
  const cell = (row) => ({ shows, kind }, place) =>
    place ? element("td", { class: kind }, shows(row)) : element("th", { scope: "row" }, shows(row));
  const body = element("tbody", {});
  for (const row of rows) body.append(element("tr", {}, ...used.map(cell(row))));
  const head = element("thead", {}, element("tr", {}, ...used.map((column) => headingOf(column))));
  const region = { class: "scroll", tabindex: 0, role: "region", "aria-label": caption };
  return element("div", region, element("table", {}, element("caption", {}, caption), head, body));
}

function figure(chart, heading, text, ...content) {
  const caption = element("figcaption", {}, element("strong", {}, heading), " ", text);
  return element("figure", { "data-chart": chart }, caption, ...content);
}
