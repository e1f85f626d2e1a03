// Users' names reach the page only as text nodes, never as markup.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);

// Pointing at a site gives a long name in full.
function shortened(name) {
  const letters = [...name];
  return letters.length > 26 ? `${letters.slice(0, 14).join("")}…${letters.slice(-10).join("")}` : name;
}

// A tour lists sites, with the depot at both ends and at each reload.
function routeOf(tour) {
  const [depot] = tour;
  const trips = [];
  for (const site of tour.slice(0, -1)) {
    if (site === depot) trips.push([]);
    else trips.at(-1).push(site);
  }
  return { depot, tour, trips, stops: trips.flat() };
}

// The customers that none of these routes visits.
function skippedBy(routes) {
  const served = new Set(routes.flatMap((route) => route.stops));
  return [...data.names.keys()].slice(data.colours.length).filter((site) => !served.has(site));
}

const legsOf = (sites) => sites.slice(1).map((site, at) => [sites[at], site]);
const crossAt = ([x, y], half) => `M${x - half} ${y - half}l${2 * half} ${2 * half}m0 ${-2 * half}l${-2 * half} ${2 * half}`;

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children) node.append(child);
  return node;
}

function html(tag, attributes, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes, ...children) {
  return filled(document.createElementNS(document.querySelector("svg").namespaceURI, tag), attributes, children);
}
