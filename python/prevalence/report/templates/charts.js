const CROWDED_CHARTS = ["scatter", "bland_altman", "funnel", "intervals"];
const LOG_ONLY_ERRORS = 1;
// One wild ratio would flatten all the rest.
const HIGHEST_RATIO = 2.5;
const FUNNEL = { "95% limits": 1.959964, "99.8% limits": 3.090232 };
const views = new Map();

// The base areas that have a register, with only what the charts use, since the library copies every row.
function registeredAreas({ figures }) {
  const used = ["model_prevalence", "qof_prevalence", "relative_ratio", "precision", "signal", "peer_group"];
  const columns = Object.fromEntries(Object.entries(figures).filter(([key]) => used.includes(key)));
  return membersOf(NATION, BASE_LEVEL).map((area) => {
    const row = rowOf(columns, area, { area, name: data.areas.name[area], code: data.areas.code[area] });
    row.mean = (row.model_prevalence + row.qof_prevalence) / 2;
    row.difference = row.model_prevalence - row.qof_prevalence;
    row.drawn_ratio = row.signal ? Math.min(row.relative_ratio, HIGHEST_RATIO) : null;
    return row;
  }).filter((row) => row.qof_prevalence != null);
}

// On the square-root scale, a limit lies a fixed number of standard deviations from 1.
function funnelLimits(judged) {
  const [least, most] = [Math.min, Math.max].map((pick) => judged.reduce((end, row) => pick(end, row.precision), judged[0]?.precision));
  const steps = Array.from({ length: 101 }, (_, step) => least * (most / least) ** (step / 100));
  return Object.entries(FUNNEL)
    .flatMap(([limit, z]) => [-1, 1].flatMap((side) => steps.map((precision) => ({ limit, side, precision, drawn_ratio: Math.max(1 + (side * z) / precision, 0) ** 2 }))))
    .filter((row) => row.drawn_ratio <= HIGHEST_RATIO);
}

function datasetsOf(view) {
  const { condition, area } = view;
  const registered = (condition.registered ??= registeredAreas(condition));
  const [compared, judged] = [registered.filter((row) => row.model_prevalence != null), registered.filter((row) => row.signal)];
  const chosen = (condition.hasModel ? compared : judged).filter((row) => row.area === area);
  const peers = judged.filter((row) => row.peer_group === chosen[0]?.peer_group);
  const series = (own) => historyOf(condition, own).map((row) => ({ ...row, series: own === NATION ? data.areas.name[own] : `This ${levelOf(own).name}` }));
  const history = [...new Set([area, NATION])].filter((own) => own != null).flatMap(series);
  const own = { chosen, peers, history, drivers: driversOf(condition, area) };
  return { residuals: [], ...condition.charts, ...intervalRows(view), ...own, compared, judged, funnel_limits: funnelLimits(judged), once: [{}] };
}

function driversOf(condition, area) {
  return seriesOf(condition.drivers, area)
    .filter(({ contribution }) => contribution != null)
    .map(({ driver, contribution }) => ({ driver, points: 100 * contribution }))
    .sort((one, other) => Math.abs(other.points) - Math.abs(one.points));
}

const LETTER_WIDTH = 7.5;
const inLines = (text, width) => text.match(new RegExp(`\\S.{0,${Math.floor(width / LETTER_WIDTH)}}(?=\\s|$)|\\S+`, "g"));

async function draw(figure, ofThePage) {
  const { chart: name, candidate, plain } = figure.dataset;
  const residuals = ofThePage.residuals.map((row) => ({ ...row, is_chosen: String(row.candidate) === candidate }));
  const datasets = { ...ofThePage, residuals, ...figure.own?.datasets };
  const holder = figure.querySelector("div") ?? figure.appendChild(element("div", {}));
  const text = JSON.stringify(chartSpecs[name]);
  const spec = {
    ...JSON.parse(text),
    ...figure.own?.spec,
    width: figure.clientWidth,
    autosize: { type: "fit-x", contains: "padding" },
    description: figure.querySelector("figcaption").textContent.trim(),
    datasets: Object.fromEntries(Object.entries(datasets).filter(([key]) => text.includes(`"name":"${key}"`))),
  };
  // A long title would squeeze the chart.
  if (spec.title) spec.title = { ...spec.title, text: inLines(spec.title.text, spec.width), limit: spec.width - 10 };
  for (const { encoding } of plain == null ? [] : spec.layer) {
    for (const channel of [encoding.color, encoding.shape]) if (channel) channel.legend = null;
  }
  const renderer = CROWDED_CHARTS.includes(name) ? "canvas" : "svg";
  const { view } = await vegaEmbed(holder, spec, { actions: false, renderer, logLevel: LOG_ONLY_ERRORS });
  view.addEventListener("click", (_, item) => item?.datum?.area != null && pickArea(item.datum.area));
  views.set(figure, view);
}

let latestDrawing = 0;
let drawing = Promise.resolve();

// One chart at a time, so that typing is never held up. A newer call takes over from an older one.
function drawCharts(shown) {
  const own = ++latestDrawing;
  document.body.dataset.charts = "drawing";
  drawing = drawing.then(async () => {
    if (own !== latestDrawing) return;
    const datasets = datasetsOf(shown);
    views.forEach((view) => view.finalize());
    views.clear();
    for (const figure of document.querySelectorAll("figure[data-chart]")) {
      await new Promise((resolve) => setTimeout(resolve));
      if (own !== latestDrawing) return;
      if (figure.checkVisibility()) await draw(figure, datasets).catch(console.error);
    }
    document.body.dataset.charts = "drawn";
  });
}
