const keyOf = (area) => `${data.areas.level[area]}:${data.areas.code[area]}`;

function areaInAddress() {
  const key = new URLSearchParams(location.hash.slice(1)).get("area");
  const area = data.areas.code.findIndex((_, own) => keyOf(own) === key);
  return area < 0 ? null : area;
}

// The address holds the area, so that a link opens on it and the browser's back button works.
function pickArea(area) {
  location.hash = new URLSearchParams({ area: keyOf(area) });
}

function showArea() {
  const area = areaInAddress();
  document.getElementById("area").replaceChildren(...(area == null ? [] : areaSummary(area, pickArea)));
  document.querySelector("#area h3")?.focus();
  showCondition();
}

function showCondition() {
  const [area, chosen] = [areaInAddress(), document.querySelector("#conditions :checked").value];
  for (const part of document.querySelectorAll("[data-condition]")) part.hidden = part.dataset.condition !== chosen;
  const detail = document.getElementById("area-detail");
  detail.hidden = area == null;
  detail.replaceChildren(...(area == null ? [] : areaDetail(data.conditions[chosen], area)));
  drawCharts(data.conditions[chosen], area, pickArea);
}

let width = innerWidth;
addEventListener("resize", () => {
  if (width !== innerWidth) showCondition();
  width = innerWidth;
});
addEventListener("hashchange", showArea);
document.getElementById("conditions").addEventListener("change", showCondition);
startSearch(pickArea);
showArea();
