// Find a customer on the map by a part of its name, whatever its letter case and accents.

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
const finder = byId("find");

// The closest matches come first.
function customersLike(text) {
  const [wanted, sites] = [plain(text), [...data.names.keys()].slice(DEPOTS)];
  const closeness = (site) => (data.names[site] === text ? 0 : data.names[site].length);
  return wanted ? sites.filter((site) => plain(data.names[site]).includes(wanted)).sort((a, b) => closeness(a) - closeness(b)) : [];
}

finder.oninput = () => {
  byId("found").replaceChildren();
  byId("matches").replaceChildren(...customersLike(finder.value).slice(0, 20).map((site) => html("option", { value: data.names[site] })));
};

finder.onchange = finder.form.onsubmit = (event) => {
  event.preventDefault();
  const [site] = customersLike(finder.value);
  if (site === undefined) return byId("found").replaceChildren(finder.value.trim() && "No customer has such a name.");
  mainMap.find(site);
  const route = mainMap.picked;
  const place = route ? [`stop ${route.stops.indexOf(site) + 1} of route ${route.label}, from `, depotName(route.depot)] : [data.days ? "on no route on this day" : "on no route"];
  byId("found").replaceChildren(html("bdi", {}, data.names[site]), " is ", ...place, ".");
};
