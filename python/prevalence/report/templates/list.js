const SIGNAL_NAMES = { very_low: "Very low", low: "Low", as_expected: "As usual", high: "High", very_high: "Very high" };
const [MOST_ROWS, FIRST_ROWS, MOST_NAMES] = [500, 100, 24];
const isLow = (row) => row.signal === "low" || row.signal === "very_low";
const isWorthALook = (row) => isLow(row) && !row.is_comparison_doubtful;

function listedRows({ area, level, condition }) {
  return membersOf(area, level).map((own) => Object.assign(figuresOf(condition, own), { share: shareIn(area, own) }));
}

// Low registers that nothing else explains, then those that something may, and then the rest, each from the lowest.
function urgency(row) {
  return row.signal && 1000 * (isWorthALook(row) ? 0 : isLow(row) ? 1 : 2) + row.relative_ratio;
}

// By the key of the order that each gives. Unless it says otherwise, that is by the figure of the same name.
function listColumns({ level, chosen }, rows) {
  const { population, prevalence, lower_95, standardised_prevalence, cases, register, detection_ratio } = COLUMNS;
  const has = (key) => rows.some((row) => row[key] != null);
  const name = (row) => element("span", {}, linkTo(row.area, chosen), " ", row.code !== row.name && element("small", {}, row.code));
  const signal = (row) => (row.signal ? element("span", { class: isWorthALook(row) ? "signal" : null }, SIGNAL_NAMES[row.signal]) : NONE);
  const doubts = (row) => (row.explanation ? `No estimate. ${row.explanation}` : row.doubts);
  return {
    name: { heading: capital(level.name), shows: name, kind: "words" },
    ...(rows.some((row) => row.share < 1) && { share: { heading: "Part here", shows: (row) => percent(row.share, 0) } }),
    signal: { heading: "Signal", shows: signal, order: urgency, kind: "words" },
    relative_ratio: { heading: "Against usual", shows: (row) => ratio(row.relative_ratio) },
    extra: { heading: "To find", shows: (row) => count(row.extra) },
    prevalence,
    lower_95,
    ...(!has("signal") && { standardised_prevalence }),
    population,
    ...(has("register") ? { register, detection_ratio } : { cases }),
    doubts: { heading: "Reasons for doubt", shows: (row) => doubts(row) ?? "", order: doubts, kind: "words reasons" },
  };
}

function listTable(view, rows, showsAll = rows.length <= MOST_ROWS) {
  const columns = listColumns(view, rows);
  const asked = chosenInAddress().sort ?? "";
  const order = Object.hasOwn(columns, asked.replace(/^-/, "")) ? asked : rows.some((row) => row.signal) ? "signal" : "-prevalence";
  const [key, isFalling] = [order.replace(/^-/, ""), order.startsWith("-")];
  const inOrder = sorted(rows, columns[key].order ?? ((row) => row[key]), isFalling);
  const holder = element("div", { id: "list" });
  const redraw = (all, focus) => {
    const across = holder.firstChild.scrollLeft;
    holder.replaceWith(listTable(view, rows, all));
    document.querySelector("#list .scroll").scrollLeft = across;
    document.querySelector(focus).focus({ preventScroll: true });
  };
  const heading = (column) => {
    const falls = column.key === key ? !isFalling : !column.kind;
    const sort = button(column.heading, { id: `sort-${column.key}` }, () => {
      remember({ sort: (falls ? "-" : "") + column.key });
      redraw(showsAll, `#sort-${column.key}`);
    });
    // A browser does not repeat a button at the top of each printed page.
    const printed = element("span", { class: "printed" }, column.heading);
    const state = column.key === key ? (isFalling ? "descending" : "ascending") : null;
    return element("th", { scope: "col", class: column.kind, "aria-sort": state }, sort, printed);
  };
  const caption = `${showsAll ? "" : `The first ${FIRST_ROWS} of `}${count(rows.length)} ${rows.length > 1 ? view.level.plural : view.level.name}`;
  const keyed = Object.entries(columns).map(([own, column]) => ({ ...column, key: own }));
  const more = showsAll ? null : button(`Show all ${count(rows.length)}`, { class: "action" }, () => redraw(true, "#list .scroll"));
  return filled(holder, {}, [table(caption, showsAll ? inOrder : inOrder.slice(0, FIRST_ROWS), keyed, heading), more]);
}

// The answer to "which of mine should I look at?"
function signalSummary({ level }, rows) {
  const [compared, low, worthALook] = [(row) => row.signal, isLow, isWorthALook].map((test) => rows.filter(test).length);
  const opening = `Of ${count(compared)} ${compared > 1 ? level.plural : level.name} that can be compared, `;
  const some = (areas) => (areas > 1 ? `${count(areas)} have` : `${areas || "none"} has`);
  const finding = element("strong", {}, `${some(worthALook)} a clearly low register`);
  const doubtful = low > worthALook && ` That leaves out ${count(low - worthALook)} whose comparison is doubtful.`;
  return compared > 0 && element("p", { id: "signals" }, opening, finding, ".", doubtful);
}

function listNotes({ area }, rows) {
  const terms = "“Against usual” is the register over what areas like it register, and the signal is low below the funnel’s 95% limit. " +
    "“To find” is how many more it would register by doing as well as the top quarter of its peers. A signal is a prompt to look, not proof of missed diagnoses.";
  const part = !isWhole(area) && levelOf(area).placement === "apportioned"
    ? `These have at least ${percent(data.leastShare, 0)} of their people here.`
    : "Some lie partly outside this area.";
  return [
    rows.some((row) => row.signal) && element("p", { class: "quiet" }, terms),
    rows.some((row) => row.share < 1) && element("p", { class: "quiet" }, `${part} The figures are for the whole of each.`),
  ];
}

function intervalRows(view) {
  const whole = NATION == null ? null : figuresOf(view.condition, NATION).prevalence;
  const rows = sorted(listedRows(view).filter((row) => row.prevalence != null), (row) => row.prevalence);
  const hasTwins = new Set(rows.map((row) => row.name)).size < rows.length;
  const listed = rows.map(({ area, name, code, prevalence, places, ...row }, rank) => {
    const [lower, upper] = [row.lower_95, row.upper_95];
    const side = whole == null || lower == null ? null : lower > whole ? "Above" : upper < whole ? "Below" : null;
    const texts = { label: hasTwins ? `${code} ${name}` : name, shown: percent(prevalence, places), limits: limits(lower, upper, places) };
    return { area, name, code, prevalence, lower, upper, rank, side: side ?? "Not clearly different", ...texts };
  });
  return { listed, nation: whole == null ? [] : [{ prevalence: whole }] };
}

function intervalFigure({ condition, level }, rows) {
  const has = (key) => rows.some((row) => row[key] != null);
  if (!has("prevalence")) return null;
  const whole = NATION == null ? {} : figuresOf(condition, NATION);
  const bars = has("lower_95") ? "Bars are 95% limits." : "These estimates have no limits.";
  const line = whole.prevalence == null ? "" : ` The dashed line is ${whole.name}, ${percent(whole.prevalence, whole.places)}.`;
  const chart = figure(rows.length > MOST_NAMES ? "intervals" : "named_intervals", `Prevalence in each ${level.name}.`, bars + line);
  // With nothing to tell the areas apart by, the key to their colours would mislead.
  return filled(chart, { "data-plain": has("lower_95") && line ? null : "" }, []);
}
