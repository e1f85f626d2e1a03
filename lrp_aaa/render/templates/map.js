// A map of one plan. It is drawn in the screen's pixels, so marks and names keep their size.

const DEPOTS = data.colours.length;
const SIDES = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]];
const ruler = document.createElement("canvas").getContext("2d");

const legsOf = (sites) => sites.slice(1).map((site, at) => [sites[at], site]);
const dashesOf = (vehicle, width) => data.dashes[vehicle].map((length) => length * width).join(" ") || "none";

// A tour lists sites, with the depot at both ends and at each reload.
function routeOf(label, vehicle, tour) {
  const [depot] = tour;
  const trips = [];
  for (const site of tour.slice(0, -1)) {
    if (site === depot) trips.push([]);
    else trips.at(-1).push(site);
  }
  const title = `Route ${label} from ${data.names[depot]}${trips.length > 1 ? `, in ${trips.length} trips` : ""}`;
  return { label, vehicle, depot, tour, trips, stops: trips.flat(), title };
}

function skippedBy(routes, due = [...data.names.keys()].slice(DEPOTS)) {
  const served = new Set(routes.flatMap((route) => route.stops));
  return due.filter((site) => !served.has(site));
}

// The open depots, and each other listed site once, whatever its sizes. A new site is drawn only if it is open.
function depotsBeside(open) {
  const opened = new Set(open.map((depot) => data.sites[depot]));
  const listed = new Map(data.sites.slice(0, data.listed).map((site, depot) => [site, depot]));
  return [...open, ...[...listed].filter(([site]) => !opened.has(site)).map(([, depot]) => depot)].sort((a, b) => a - b);
}

// The way through some sites: by road where that is known, and else straight.
function pathThrough(sites) {
  return legsOf(sites).map(([from, to]) => data.roads[`${from} ${to}`] ?? `M${data.points[from]}L${data.points[to]}`).join("");
}

class PlanMap extends MapView {
  // `moves` has the former and the present depot of each customer that is to be ringed.
  // `resting` has the usual depot of each customer that does not order on this day.
  show({ routes, open, skipped, moves = new Map(), resting = new Map(), leeways = [], depots = depotsBeside(open), about = () => "" }) {
    Object.assign(this, { routes, open, moves, skipped, resting, leeways, depots, about, picked: null });
    this.draw();
  }

  // Bring one route forward, and zoom in on it.
  pick(route) {
    [this.picked, this.found] = [route, null];
    this.zoomTo(route.tour.map((site) => data.points[site]));
    this.draw();
  }

  // Ring a site in the middle of the map, and bring its route forward.
  find(site) {
    [this.picked, this.found] = [this.routes.find((route) => route.stops.includes(site)), site];
    this.zoom = clamp(Math.sqrt(data.demands.length) / 4, 2, DEEPEST_ZOOM);
    this.centre = data.points[site];
    this.draw();
  }

  draw() {
    this.place();
    this.at = data.points.map((point) => this.pixelOf(point));
    this.room = this.scale * Math.sqrt(data.size[0] * data.size[1] / Math.max(data.demands.length - this.resting.size, 1));
    this.weight = clamp(this.room / 55, 0.28, 1);
    this.numbers = new Map(this.picked?.stops.map((site, at) => [site, at + 1]));
    const transform = `translate(${this.offset}) scale(${this.scale})`;
    const routes = [...this.routes].sort((a, b) => (a === this.picked) - (b === this.picked));
    const depots = [...this.depots].sort((a, b) => this.isOpen(a) - this.isOpen(b));
    const [cx, cy] = this.at[this.found] ?? [];
    const names = this.names([...depots].reverse());
    this.paint([
      filled(svg("g", { class: "lines", transform }), {}, [
        ...data.streets.map((d, rank) => svg("path", { class: `street rank-${rank}`, d })).reverse(),
        ...routes.map((route) => this.line(route)),
      ]),
      ...this.leeways.flatMap((leeway) => this.leeway(leeway)),
      ...this.restingDots(),
      ...data.plants.flatMap(([name, ...point]) => this.plant(name, this.pixelOf(point))),
      ...names.filter((mark) => mark.matches(".centre")),
      ...(this.picked ? this.arrows(this.picked) : []),
      ...this.skipped.filter((site) => this.holds(this.at[site])).map((site) => this.cross(site)),
      ...routes.flatMap((route) => this.customers(route)),
      ...depots.map((depot) => this.depot(depot)),
      ...(this.found === null ? [] : [svg("circle", { class: "found", cx, cy, r: 13 })]),
      ...names.filter((mark) => mark.matches("text")),
    ]);
  }

  isOpen(depot) {
    return this.open.includes(depot);
  }

  isFaded(route) {
    return this.picked ? route !== this.picked : this.moves.size > 0 && this.weight < 0.7;
  }

  // A click on a route's line or customers brings it forward, or puts it back.
  clickable(mark, route) {
    mark.onclick = () => {
      this.picked = route === this.picked ? null : route;
      this.draw();
    };
    return mark;
  }

  // The legs at the depot are faint, since with many routes they would hide all else.
  line(route) {
    const { depot, trips, stops } = route;
    const width = route === this.picked ? 3 : 0.4 + 1.8 * this.weight;
    const byRoad = `${depot} ${stops[0]}` in data.roads;
    // Straight there and back is one line, which drawn twice would fill its own gaps.
    const legs = trips.map((trip) => pathThrough([depot, trip[0]]) + (trip.length > 1 || byRoad ? pathThrough([trip.at(-1), depot]) : ""));
    return this.clickable(svg("g", {
      class: "route", stroke: data.colours[depot], "stroke-width": width, "stroke-dasharray": dashesOf(route.vehicle, width),
      opacity: this.isFaded(route) ? (this.picked ? 0.18 : 0.4) : 1,
    },
    svg("title", {}, route.title),
    svg("path", { d: legs.join(""), opacity: byRoad ? 0.8 : 0.15 + 0.4 * this.weight }),
    svg("path", { d: trips.map(pathThrough).join("") })), route);
  }

  // Each leg's arrow is past its middle, so that those there and back lie apart.
  arrows({ tour, depot }) {
    return legsOf(tour).flatMap((leg) => {
      const path = svg("path", { d: pathThrough(leg) });
      const length = path.getTotalLength();
      if (length * this.scale < 40) return [];
      const [tail, tip] = [-4, 4].map((pixels) => path.getPointAtLength(0.58 * length + pixels / this.scale));
      const turn = Math.atan2(tip.y - tail.y, tip.x - tail.x) * 180 / Math.PI;
      const transform = `translate(${this.pixelOf([tip.x, tip.y])}) rotate(${turn})`;
      return svg("path", { class: "arrow", d: "M3 0l-12 -6v12z", fill: data.colours[depot], transform });
    });
  }

  radius(site) {
    if (site < DEPOTS) return this.isOpen(site) ? 5 + 4 * this.weight : 3 + 3 * this.weight;
    return this.numbers.has(site) ? 9 : this.weight * Math.sqrt(12 + 30 * data.demands[site - DEPOTS]);
  }

  customers(route) {
    return route.stops.filter((site) => this.holds(this.at[site])).flatMap((site) => {
      const [cx, cy] = this.at[site];
      const [move, number] = [this.moves.get(site), this.numbers.get(site)];
      const whose = move ? `from ${data.names[move[0]]} to` : "served by";
      const dot = this.clickable(svg("circle", {
        class: move ? "moved" : "", cx, cy, r: this.radius(site) + (move ? 0.6 + this.weight : 0),
        fill: data.colours[route.depot], "stroke-width": (move ? 2.4 : 1.2) * this.weight,
        opacity: this.isFaded(route) && (this.picked || !move) ? 0.3 : 1,
      }, svg("title", {}, `${data.names[site]}: ${whose} ${data.names[route.depot]}${this.about(site)}`)), route);
      return number ? [dot, svg("text", { class: "number", x: cx, y: cy, "font-size": number < 100 ? 10.5 : 8 }, number)] : dot;
    });
  }

  plant(name, [x, y]) {
    const mark = svg("path", { class: "plant", d: `M${x} ${y - 8}l7 13h-14z` }, svg("title", {}, `${name}: a plant`));
    return this.holds([x, y]) ? [mark, ...this.name(name, "plant", [x, y], 9)] : [];
  }

  restingDots() {
    const dots = new Map();
    for (const [site, depot] of this.resting) dots.set(depot, `${dots.get(depot) ?? ""}M${this.at[site]}h0`);
    return [...dots].map(([depot, d]) => svg("path", { class: "resting", d, stroke: data.colours[depot], "stroke-width": 1.5 + 4 * this.weight }));
  }

  // The area in which a new site could lie, or else the other customers' positions.
  leeway({ depot, area, positions }) {
    const style = { class: "leeway", fill: data.colours[depot], stroke: data.colours[depot] };
    const title = (where) => svg("title", {}, `The site ${data.names[depot]} could lie ${where}`);
    if (area.length) return [svg("polygon", { ...style, points: area.map((point) => this.pixelOf(point)).join(" ") }, title("in this area"))];
    return positions.map((site) => svg("circle", { ...style, cx: this.at[site][0], cy: this.at[site][1], r: 6 + 7 * this.weight }, title(data.names[site])));
  }

  // A site that is not open has no size.
  nameOf(site) {
    return site < DEPOTS && !this.isOpen(site) ? data.sites[site] : data.names[site];
  }

  cross(site) {
    const [[x, y], side] = [this.at[site], 2 + 5 * this.weight];
    return svg("path", {
      class: "skipped", d: `M${x - side / 2} ${y - side / 2}l${side} ${side}m0 ${-side}l${-side} ${side}`,
      "stroke-width": 0.6 + 1.4 * this.weight, opacity: this.picked ? 0.3 : 1,
    }, svg("title", {}, `${data.names[site]}: on no route${this.about(site)}`));
  }

  depot(depot) {
    const [x, y] = this.at[depot];
    const half = this.radius(depot);
    const open = this.isOpen(depot);
    return svg("rect", {
      class: open ? "open" : "unused", x: x - half, y: y - half, width: 2 * half, height: 2 * half, rx: 2,
      fill: open ? data.colours[depot] : "white",
    }, svg("title", {}, `${this.nameOf(depot)}: ${open ? "open" : "not used"}`));
  }

  // Name the depots, the largest towns and the customers, each where it covers no site and no name.
  names(depots) {
    const [roomy, area] = [this.room > 45, this.size[0] * this.size[1]];
    const shown = (sites) => [...new Set(sites)].filter((site) => site !== null && this.holds(this.at[site]));
    const others = roomy && !this.picked ? [...this.routes.flatMap((route) => route.stops), ...this.skipped] : [];
    const first = shown([this.found, ...depots, ...this.numbers.keys()]);
    const rest = shown(others).filter((site) => site !== this.found).sort((a, b) => this.moves.has(b) - this.moves.has(a));
    const few = depots.length * 4000 < area * this.zoom ** 2 / 4;
    this.ink = roomy ? this.routes.flatMap((route) => this.pointsAlong(route)) : [];
    this.taken = [...first, ...rest].map((site) => {
      const half = this.radius(site);
      return [this.at[site][0] - half, this.at[site][1] - half, 2 * half, 2 * half];
    });
    const ofSite = (site) => {
      const kind = site === this.found || this.isOpen(site) ? "open" : site < DEPOTS ? "unused" : "";
      const gap = site === this.found ? 16 : this.radius(site) + (this.moves.has(site) ? 5 : 3);
      return kind === "unused" && !few ? [] : this.name(this.nameOf(site), kind, this.at[site], gap);
    };
    this.taken.push([0, this.size[1] - 30, 120, 30]); // the scale bar
    const names = first.flatMap(ofSite);
    if (!roomy) this.ink = this.at.filter((pixel) => this.holds(pixel)).map((pixel) => [...pixel, 0, 0]);
    return [...names, ...this.towns(area / 20000, new Set([...first, ...rest].map((site) => data.sites[site] ?? data.names[site]))), ...rest.flatMap(ofSite)];
  }

  // A town's suburbs get their names only once there is room between them. A site may bear its town's name.
  towns(most, siteNames) {
    const named = [];
    return data.towns.flatMap(([name, ...point]) => {
      const [x, y] = this.pixelOf(point);
      if (named.length >= most || !this.holds([x, y]) || named.some((at) => Math.hypot(at[0] - x, at[1] - y) < 45)) return [];
      named.push([x, y]);
      return siteNames.has(name) || siteNames.has(name.split(" ")[0]) ? [] : this.name(name, "town", [x, y], 6).flatMap((text) => [svg("path", { class: "centre", d: `M${x} ${y - 4}l4 4l-4 4l-4 -4z` }), text]);
    });
  }

  // Boxes of no size along a route's straight legs, which a name had better not cover.
  pointsAlong({ tour }) {
    return legsOf(tour.map((site) => this.at[site]).filter((pixel) => this.holds(pixel))).flatMap(([from, to]) => {
      const count = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / 6);
      return Array.from({ length: count }, (_, n) => [...both((axis) => from[axis] + (to[axis] - from[axis]) * n / count), 0, 0]);
    });
  }

  // Pointing at a site gives a long name in full.
  name(whole, kind, [x, y], gap) {
    const letters = [...whole];
    const text = letters.length > 26 ? `${letters.slice(0, 14).join("")}…${letters.slice(-10).join("")}` : whole;
    const height = ({ open: 13.5, town: 12.5 }[kind] ?? 11.5) - (this.size[0] < 450);
    ruler.font = `${kind === "open" || kind === "town" ? "bold " : ""}${height}px ${getComputedStyle(document.body).fontFamily}`;
    const width = ruler.measureText(text).width;
    const boxes = SIDES.map(([across, down]) =>
      [x + across * (gap + width / 2) - width / 2, y + down * (gap + height / 2) - height / 2, width, height],
    ).filter((box) => [0, 1].every((axis) => box[axis] >= 2 && box[axis] + box[axis + 2] <= this.size[axis] - 2));
    const meet = (a, b) => [0, 1].every((axis) => a[axis] < b[axis] + b[axis + 2] && b[axis] < a[axis] + a[axis + 2]);
    const under = (box, others) => others.filter((other) => meet(box, other)).length;
    const covered = boxes.map((box, side) => under(box, this.taken) + (under(box, this.ink) + (side > 3)) / 1000);
    const least = Math.min(...covered);
    if (least >= (kind === "open" ? 3 : 1)) return [];
    const box = boxes[covered.indexOf(least)];
    this.taken.push(box, box, box); // a name counts for more than a site
    return [svg("text", { class: kind, x: box[0] + width / 2, y: box[1] + 0.85 * height, "font-size": height }, text)];
  }
}
