const data = JSON.parse(document.getElementById("data").textContent);
const NONE = "–";

// Children are appended as text or as nodes, never parsed, so a name from the data cannot become markup.
function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.filter(Boolean));
  return node;
}

const count = (value) => (value == null ? NONE : value.toLocaleString("en-GB").replace("-", "−"));
const percent = (value) => (value == null ? NONE : `${(100 * value).toFixed(2)}%`);
const limits = (lower, upper) => (lower == null ? NONE : `${percent(lower)} to ${percent(upper)}`);

// `columns` pairs each heading with the text of its cells. A column with nothing in it is left out.
function table(caption, rows, columns) {
  const filled = columns.filter(([, text]) => rows.some((row) => text(row) !== NONE));
  const cell = (row) => ([, text], place) =>
    place ? element("td", {}, text(row)) : element("th", { scope: "row" }, text(row));
  const head = element("tr", {}, ...filled.map(([heading]) => element("th", { scope: "col" }, heading)));
  const body = rows.map((row) => element("tr", {}, ...filled.map(cell(row))));
  const parts = [element("caption", {}, caption), element("thead", {}, head), element("tbody", {}, ...body)];
  const region = { class: "scroll", tabindex: 0, role: "region", "aria-label": caption };
  return element("div", region, element("table", {}, ...parts));
}

function figure(chart, heading, text) {
  return element("figure", { "data-chart": chart }, element("figcaption", {}, element("strong", {}, heading), " ", text));
}

function figuresOf(condition, area) {
  const row = { area, label: condition.label, name: data.areas.name[area], code: data.areas.code[area] };
  for (const key in condition.figures) row[key] = condition.figures[key][area];
  return row;
}
