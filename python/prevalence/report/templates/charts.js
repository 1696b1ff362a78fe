const CROWDED_CHARTS = ["scatter", "bland_altman", "funnel"];
const LOG_ONLY_ERRORS = 1;
const views = new Map();

function comparedAreas(condition) {
  return (condition.compared ??= data.areas.level
    .flatMap((level, area) => (level === data.baseLevel ? [figuresOf(condition, area)] : []))
    .filter((row) => row.model_prevalence != null && row.qof_prevalence != null)
    .map((row) => ({
      ...row,
      mean: (row.model_prevalence + row.qof_prevalence) / 2,
      difference: row.model_prevalence - row.qof_prevalence,
    })));
}

function datasetsOf(condition, area) {
  const compared = comparedAreas(condition);
  const chosen = compared.filter((row) => row.area === area);
  const peers = compared.filter((row) => row.peer_group === chosen[0]?.peer_group);
  return { ...condition.charts, compared, chosen, peers, drivers: driversOf(condition, area), once: [{}] };
}

function driversOf(condition, area) {
  return condition.drivers
    .filter(({ contribution }) => contribution[area] != null)
    .map(({ driver, contribution }) => ({ driver, points: 100 * contribution[area] }))
    .sort((one, other) => Math.abs(other.points) - Math.abs(one.points));
}

async function draw(figure, datasets, onPick) {
  const name = figure.dataset.chart;
  const holder = figure.querySelector("div") ?? figure.appendChild(element("div", {}));
  const text = JSON.stringify(data.specs[name]);
  const spec = {
    ...JSON.parse(text),
    width: figure.clientWidth,
    autosize: { type: "fit-x", contains: "padding" },
    description: figure.querySelector("figcaption").textContent.trim(),
    datasets: Object.fromEntries(Object.entries(datasets).filter(([key]) => text.includes(`"name":"${key}"`))),
  };
  const renderer = CROWDED_CHARTS.includes(name) ? "canvas" : "svg";
  const { view } = await vegaEmbed(holder, spec, { actions: false, renderer, logLevel: LOG_ONLY_ERRORS });
  view.addEventListener("click", (_, item) => item?.datum?.area != null && onPick(item.datum.area));
  views.set(figure, view);
}

let latestDrawing = 0;
let drawing = Promise.resolve();

// One chart at a time, so that typing is never held up. A newer call takes over from an older one.
function drawCharts(condition, area, onPick) {
  const own = ++latestDrawing;
  document.body.dataset.charts = "drawing";
  drawing = drawing.then(async () => {
    if (own !== latestDrawing) return;
    const datasets = datasetsOf(condition, area);
    views.forEach((view) => view.finalize());
    views.clear();
    for (const figure of document.querySelectorAll("figure[data-chart]")) {
      await new Promise((resolve) => setTimeout(resolve));
      if (own !== latestDrawing) return;
      if (figure.offsetParent) await draw(figure, datasets, onPick).catch(console.error);
    }
    document.body.dataset.charts = "drawn";
  });
}
