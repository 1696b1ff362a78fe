// The address holds all that the reader has chosen, so that a link opens on the same view and "back" works.
const chosenInAddress = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

function addressOf(chosen) {
  const given = Object.entries(chosen).filter(([, value]) => value != null);
  return `#${new URLSearchParams(given).toString().replaceAll("%3A", ":")}`;
}

// A list's level and order belong to its page. The condition and the measure go with the reader.
function addressOfArea(area, { condition, measure } = chosenInAddress()) {
  const whole = HOME == null ? null : NATION == null ? "" : keyOf(NATION);
  return addressOf({ area: isWhole(area) ? whole : keyOf(area), condition, measure });
}

const linkTo = (area, chosen) => element("a", { href: addressOfArea(area, chosen) }, data.areas.name[area]);
const pickArea = (area) => location.assign(addressOfArea(area));
const remember = (changes) => history.replaceState(null, "", addressOf({ ...chosenInAddress(), ...changes }));

function areaNamed(key) {
  // Some links name the level in words.
  const inWords = (area) => `${levelOf(area).name}:${data.areas.code[area]}`;
  return EVERY_AREA.find((area) => keyOf(area) === key || inWords(area) === key);
}

// What the address asks for. Where it names no area, that is the release's own, or else the nation if there is one.
function viewInAddress() {
  const chosen = chosenInAddress();
  const named = chosen.area ? areaNamed(chosen.area) : null;
  const area = named ?? (chosen.area === "" ? null : HOME) ?? NATION;
  const levels = levelsIn(area);
  return {
    chosen,
    area,
    levels,
    isLost: Boolean(chosen.area) && named == null,
    condition: data.conditions.find(({ key }) => key === chosen.condition) ?? data.conditions[0],
    level: levels.find(({ key }) => key === chosen.level) ?? firstLevel(area, levels),
  };
}

// From an area that is not on the map the way down is by the map. From one that is, it is to the smallest areas.
function firstLevel(area, levels) {
  const mapped = levels.filter(isMapped);
  if (!mapped.length || mapped[0] === levels[0] || area in data.shapes) return levels[0];
  return mapped.findLast(({ placement }) => placement === "listed") ?? mapped[0];
}
