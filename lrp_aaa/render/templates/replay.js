const slider = byId("slider");
const follow = byId("follow");
const COST = { heading: "Cost", value: (c) => Number(c.cost), text: (c) => c.cost };
const COLUMNS = [
  { heading: "Colony", value: (c) => c.number },
  COST,
  { heading: "Feasible", value: (c) => (c.feasible ? 0 : 1), text: (c) => (c.feasible ? "yes" : "no") },
  { heading: "Size", value: (c) => c.size },
  { heading: "Energy", value: (c) => c.energy },
  { heading: "Starvation", value: (c) => c.starvation },
  { heading: "Distance", value: (c) => parseFloat(c.distance.replace("<1", "0.5").replace(">99", "99.5")), text: (c) => c.distance },
  { heading: "Open depots", value: (c) => c.depotNames, words: true },
];
const map = new PlanMap(byId("map"));
const mixedFleet = data.vehicles.length > 1;
const visitsOf = (trips, arrow) => trips.map((trip) => trip.map((site) => data.names[site]).join(arrow)).join(`${arrow}(reload)${arrow}`);
let chosen = data.colony;
let sortedBy = COST;
let player = null;

function coloniesOf(frame) {
  return frame.colonies.map(([plan, size, energy, starvation, distance], number) => ({
    ...data.plans[plan], number, size, energy, starvation, distance,
  }));
}

function routesOf(colony) {
  return colony.routes.map((number, index) => {
    const [tour, vehicle, ...figures] = data.routes[number];
    const route = routeOf(index + 1, vehicle, tour);
    const facts = figures.map((figure, at) => `${data.routeHeadings[at]} ${figure}`);
    if (mixedFleet) facts.unshift(`Vehicle ${data.vehicles[vehicle]}`);
    return { ...route, figures, title: `${facts.join(", ")}: ${data.names[route.depot]} → ${visitsOf(route.trips, " → ")}` };
  });
}

function show() {
  const frame = data.frames[slider.value];
  const colonies = coloniesOf(frame);
  if (follow.checked) chosen = frame.best;
  slider.setAttribute("aria-valuetext", `iteration ${frame.iteration}`);
  byId("iteration").textContent = frame.iteration;
  byId("seconds").textContent = frame.time;
  byId("awake").textContent = `${frame.awake} of ${colonies.length}`;
  byId("best-so-far").textContent = frame.bestSoFar ?? "none feasible";
  byId("median").textContent = frame.median;
  byId("diversity").textContent = frame.diversity;
  byId("now").setAttribute("d", `M${along(slider.value)},0v1`);
  showTable(colonies);
  showColony(colonies[chosen]);
}

function showTable(colonies) {
  const someAwake = colonies.some((colony) => colony.energy > 0);
  const key = sortedBy.value;
  const feasibleFirst = (a, b) => (sortedBy === COST ? b.feasible - a.feasible : 0);
  const order = (a, b) => feasibleFirst(a, b) || (key(a) > key(b)) - (key(a) < key(b));
  const rows = [...colonies].sort(order).map((colony) => {
    const cells = COLUMNS.map(({ value, text = value, words }) =>
      html("td", words ? { class: "words", title: text(colony) } : {}, String(text(colony))));
    const row = html("tr", { "data-colony": colony.number, tabindex: 0 }, ...cells);
    row.classList.toggle("chosen", colony.number === chosen);
    row.classList.toggle("infeasible", !colony.feasible);
    row.classList.toggle("dormant", someAwake && colony.energy === 0);
    row.onclick = () => choose(colony.number);
    row.onkeydown = (event) => event.key === "Enter" && choose(colony.number);
    return row;
  });
  byId("colonies").tBodies[0].replaceChildren(...rows);
}

function choose(number) {
  chosen = number;
  follow.checked = false;
  show();
  document.querySelector("tr.chosen").focus({ preventScroll: true });
}

function showColony(colony) {
  const routes = routesOf(colony);
  const skipped = skippedBy(routes, colony.due);
  byId("colony").textContent = colony.number;
  byId("cost").textContent = colony.cost;
  byId("caption").textContent = `${colony.feasible ? "" : " (infeasible)"}, ` +
    `open depots: ${colony.depots.length}, routes: ${routes.length}${skipped.length ? `, skipped: ${skipped.length}` : ""}${colony.day ? ` on ${colony.day}` : ""}`;
  showRoutes(routes);
  showVehicles(routes);
  showStraightLegs(routes);
  map.show({ routes, skipped, open: colony.depots, about });
}

function about(site) {
  const demands = data.loads[site - DEPOTS].map((amount, load) => `${amount} ${data.loadNames[load] ?? ""}`.trim());
  const price = data.skipCosts[site - DEPOTS];
  return `; demand ${demands.join(", ")}${price ? `; skip cost ${price}` : ""}`;
}

function showRoutes(routes) {
  const words = (text) => html("td", { class: "words" }, text);
  const rows = routes.map(({ depot, trips, vehicle, figures }, index) => {
    const row = html("tr", {},
      html("td", {}, String(index + 1)), words(data.names[depot]), ...(mixedFleet ? [words(data.vehicles[vehicle])] : []),
      ...figures.map((figure) => html("td", {}, figure)),
      words(visitsOf(trips, " > ")));
    row.onclick = () => map.pick(routes[index]);
    row.onmouseenter = row.onmouseleave = (event) =>
      map.picked || all("#map .route")[index].classList.toggle("pointed", event.type === "mouseenter");
    return row;
  });
  byId("routes").tBodies[0].replaceChildren(...rows);
}

function showVehicles(routes) {
  const keys = (mixedFleet ? data.vehicles : []).flatMap((name, vehicle) => {
    const count = routes.filter((route) => route.vehicle === vehicle).length;
    const sample = svg("svg", {}, svg("path", { d: "M0,4h52", "stroke-dasharray": dashesOf(vehicle, 2) }));
    return count ? [html("span", {}, sample, `vehicle ${name} (×${count})`)] : [];
  });
  byId("vehicles").replaceChildren(...keys);
}

function showStraightLegs(routes) {
  const legs = routes.flatMap((route) => legsOf(route.tour));
  const straight = Object.keys(data.roads).length ? legs.filter((leg) => !(leg.join(" ") in data.roads)).length : 0;
  byId("straight").textContent = straight
    ? `The page lacks the roads of ${straight} of this colony's ${legs.length} legs, and draws them straight.` : "";
}

function along(index) {
  return index / (data.frames.length - 1 || 1);
}

function drawCurve() {
  const costs = data.frames.flatMap((frame) => [frame.median, frame.bestSoFar ?? frame.median])
    .map(Number).filter(Number.isFinite);
  const [lowest, highest] = [Math.min(...costs), Math.max(...costs)];
  // The square root keeps the small, late gains in sight.
  const height = (cost) => 1 - Math.sqrt((cost - lowest) / (highest - lowest || 1));
  const points = (name) => data.frames
    .flatMap((frame, index) => (Number.isNaN(parseFloat(frame[name])) ? [] : [`${along(index)},${height(frame[name])}`]))
    .join(" ");
  byId("curve").append(
    svg("polyline", { points: points("median"), stroke: "#d55e00", "stroke-dasharray": "5 3" }),
    svg("polyline", { points: points("bestSoFar"), stroke: "#0072b2" }),
    svg("path", { id: "now", stroke: "#767676" }));
}

function drawHeadings() {
  const headings = COLUMNS.map((column) => {
    const button = html("button", { type: "button" }, column.heading);
    button.onclick = () => {
      sortedBy = column;
      drawHeadings();
      show();
    };
    const sorted = column === sortedBy ? { "aria-sort": "ascending" } : {};
    return html("th", { class: column.words ? "words" : "", ...sorted }, button);
  });
  byId("colonies").tHead.rows[0].replaceChildren(...headings);
}

function drawRouteHeadings() {
  const words = (heading) => html("th", { class: "words" }, heading);
  byId("routes").tHead.rows[0].append(
    html("th", {}, "Route"), words("Depot"), ...(mixedFleet ? [words("Vehicle")] : []),
    ...data.routeHeadings.map((heading) => html("th", {}, heading)), words("Customers"));
}

function playOrPause() {
  if (player === null && slider.value === slider.max) slider.value = 0;
  clearInterval(player);
  player = player === null ? setInterval(advance, Math.min(400, 25000 / data.frames.length)) : null;
  byId("play").textContent = player === null ? "Play" : "Pause";
  show();
}

function advance() {
  slider.stepUp();
  if (slider.value === slider.max) playOrPause();
  else show();
}

byId("map").setAttribute("viewBox", `0 0 ${data.size.join(" ")}`);
byId("play").onclick = playOrPause;
slider.value = data.frames.findIndex((frame) => frame.iteration === data.start);
follow.checked = chosen === null;
slider.oninput = slider.onchange = follow.onchange = show;
drawHeadings();
drawRouteHeadings();
drawCurve();
show();
