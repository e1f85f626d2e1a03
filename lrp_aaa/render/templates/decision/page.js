// The controls of a page: what the map shows, and the list of what changes.

document.body.classList.add("scripts");
const maps = all(".map").map((frame) => new PlanMap(frame));
const mainMap = maps.at(-1);
const chooser = byId("chooser");
let day = data.day;

const routesOf = (choice) => data.plans[choice.plan][day].map(([label, vehicle, ...tour]) => routeOf(label, vehicle, tour));
const skippedIn = (choice) => skippedBy(routesOf(choice), data.due && (data.due[day] ?? []));

// The depot that serves each customer most often, on the days for which `other` has routes too.
function depotsOf(choice, other = choice) {
  const visits = new Map();
  const days = data.plans[choice.plan].filter((_, number) => data.plans[other.plan][number].length);
  for (const [, , depot, ...sites] of days.flat()) {
    for (const site of sites.filter((one) => one !== depot)) {
      if (!visits.has(site)) visits.set(site, new Map());
      visits.get(site).set(depot, (visits.get(site).get(depot) ?? 0) + 1);
    }
  }
  return new Map([...visits].map(([site, counts]) => [site, [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0][0]]));
}

// The customers that another site serves in `choice` than in `before`, each with both depots.
function movesBetween(before, choice) {
  if (before === choice) return new Map();
  const former = depotsOf(before, choice);
  const moved = [...depotsOf(choice, before)].filter(([site, depot]) => data.sites[former.get(site) ?? depot] !== data.sites[depot]);
  return new Map(moved.map(([site, depot]) => [site, [former.get(site), depot]]));
}

function showOn(map, choice, before = choice) {
  const [routes, skipped, resting] = [routesOf(choice), skippedIn(choice), data.days ? depotsOf(choice) : new Map()];
  for (const site of [...routes.flatMap((route) => route.stops), ...skipped]) resting.delete(site);
  map.fit();
  map.show({ routes, skipped, resting, open: choice.open, moves: movesBetween(before, choice), leeways: choice === data.choices[0] ? data.leeways : [] });
  byId("found").replaceChildren();
}

function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

function depotName(depot) {
  return html("span", {},
    html("span", { class: "swatch", style: `background:${data.colours[depot]}` }), data.noun, html("bdi", {}, data.names[depot]));
}

function depotsLine(verb, choice, other) {
  const depots = choice.open.filter((depot) => !other.open.includes(depot));
  const names = depots.flatMap((depot) => [", ", depotName(depot)]).slice(1);
  return depots.length ? [html("p", {}, html("strong", {}, verb), " ", ...names)] : [];
}

function namesList(sites, open, ...title) {
  return html("details", open ? { open: "" } : {},
    html("summary", {}, `${sites.length.toLocaleString("en")} `, ...title),
    filled(html("p", {}), {}, sites.flatMap((site) => [", ", html("bdi", {}, data.names[site])]).slice(1)));
}

// Say which depots open and close, and list the customers that move between each two depots.
function showChanges(before, choice) {
  const moves = movesBetween(before, choice);
  const groups = new Map();
  for (const [site, pair] of [...moves].sort((a, b) => a[0] - b[0])) {
    if (!groups.has(`${pair}`)) groups.set(`${pair}`, { pair, sites: [] });
    groups.get(`${pair}`).sites.push(site);
  }
  const lists = [...groups.values()].sort((a, b) => b.sites.length - a.sites.length).map(({ pair, sites }) =>
    namesList(sites, moves.size <= 30, "from ", depotName(pair[0]), " to ", depotName(pair[1])));
  const [skipped, skips] = [before, choice].map((one) => new Set(skippedIn(one)));
  for (const [words, some, others] of [["newly skipped", skips, skipped], ["no longer skipped", skipped, skips]]) {
    const sites = [...some].filter((site) => !others.has(site));
    if (sites.length) lists.push(namesList(sites, sites.length <= 30, words, data.days ? " on this day" : ""));
  }
  const count = moves.size ? counted(moves.size, "customer") : "No customer";
  byId("changes").replaceChildren(
    ...depotsLine("Opens", choice, before), ...depotsLine("Closes", before, choice),
    html("p", { id: "moved" }, html("strong", {}, `${count} change${moves.size > 1 ? "" : "s"} ${data.days ? "usual " : ""}depot.`)),
    filled(html("div", {}), {}, lists));
}

function choose(number) {
  const [best, choice] = [data.choices[0], data.choices[number]];
  chooser.value = number;
  if (data.days) offerDaysOf(choice);
  showOn(mainMap, choice, best);
  byId("caption").textContent = choice.caption;
  if (choice === best || !byId("costs")) byId("changes").replaceChildren();
  else showChanges(best, choice);
  for (const button of all("button[data-choice]")) {
    button.setAttribute("aria-pressed", data.choices[button.dataset.choice] === choice);
  }
}

function revealMap() {
  const { top, bottom } = mainMap.frame.getBoundingClientRect();
  if (top < 0 || bottom > innerHeight) mainMap.frame.closest(".card").scrollIntoView();
}

function showChoices() {
  if (chooser) return choose(chooser.value);
  const [plan, today] = data.choices;
  showOn(mainMap, plan, today);
  if (today) {
    showOn(maps[0], today);
    showChanges(today, plan);
  }
}

// A day's buttons come and go, so the page listens for them.
function onClick(selector, act) {
  document.addEventListener("click", (event) => event.target.closest(selector) && act(event.target.closest(selector)));
}

onClick("button[data-choice]", (button) => {
  choose(button.dataset.choice);
  revealMap();
});

onClick("button[data-route]", (button) => {
  if (chooser) choose(0);
  mainMap.pick(mainMap.routes[button.dataset.route]);
  revealMap();
  mainMap.picture.focus();
});

onClick("button[data-leeway]", (button) => {
  if (chooser) choose(0);
  const { depot, area, positions } = data.leeways[button.dataset.leeway];
  mainMap.fit();
  mainMap.zoomTo([...area, ...[depot, ...positions].map((site) => data.points[site])], 0.25);
  mainMap.draw();
  revealMap();
});

onClick("#timeline a", (link) => {
  const route = document.querySelector(link.hash);
  for (const fold of [route, route.parentNode.closest("details")]) if (fold) fold.open = true;
});

if (chooser) chooser.onchange = showChoices;
