// A map of one plan. It is drawn in the screen's pixels, so marks and names keep their size.

const DEPOTS = data.colours.length;
const DEEPEST_ZOOM = 64;
const PRINTED_WIDTH = 660;
const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ruler = document.createElement("canvas").getContext("2d");

const routesOf = (choice) => data.plans[choice.plan].map(([label, style, ...tour]) => ({ label, style, ...routeOf(tour) }));
const depotsOf = (choice) => new Map(routesOf(choice).flatMap((r) => r.stops.map((site) => [site, r.depot])));
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

// The customers that another depot serves in `choice` than in `before`, each with both depots.
function movesBetween(before, choice) {
  const former = depotsOf(before);
  const moved = [...depotsOf(choice)].filter(([site, depot]) => (former.get(site) ?? depot) !== depot);
  return new Map(moved.map(([site, depot]) => [site, [former.get(site), depot]]));
}

// The way through some sites: by road where that is known, and else straight.
function pathThrough(sites) {
  return legsOf(sites).map(([from, to]) => data.roads[`${from} ${to}`] ?? `M${data.points[from]}L${data.points[to]}`).join("");
}

class PlanMap {
  constructor(frame) {
    this.frame = frame;
    this.picture = frame.querySelector("svg");
    this.fit();
    this.choose(data.choices[frame.dataset.choice], data.choices[frame.dataset.against]);
    new ResizeObserver(() => this.printing || this.draw()).observe(frame);
    this.picture.onkeydown = (event) =>
      event.ctrlKey || event.metaKey || event.altKey || !this.press(event.key) || event.preventDefault();
    this.picture.onpointerdown = (event) => this.drag(event);
    this.picture.ondblclick = (event) => this.zoomAt(event);
    for (const button of frame.querySelectorAll("button")) button.onclick = () => this.press(button.dataset.key);
  }

  // Show a plan, marking the customers whose depot differs from that in `before`.
  choose(choice, before) {
    this.choice = choice;
    this.routes = routesOf(choice);
    this.skipped = skippedBy(this.routes);
    this.moves = before ? movesBetween(before, choice) : new Map();
    this.picked = null;
    this.draw();
  }

  // Bring one route forward, and zoom in on it.
  pick(number) {
    this.picked = this.routes[number];
    const points = [this.picked.depot, ...this.picked.stops].map((site) => data.points[site]);
    const spans = [0, 1].map((axis) => points.map((point) => point[axis]))
      .map((values) => [Math.min(...values), Math.max(...values)]);
    this.centre = spans.map(([low, high]) => (low + high) / 2);
    this.zoom = clamp(0.7 * Math.min(...spans.map(([low, high], axis) => data.size[axis] / (high - low))), 1, 16);
    this.draw();
  }

  fit() {
    this.zoom = 1;
    this.centre = data.size.map((side) => side / 2);
    this.picked = null;
  }

  press(key) {
    if (key === "+" || key === "=") this.zoom = Math.min(2 * this.zoom, DEEPEST_ZOOM);
    else if (key === "-") this.zoom = Math.max(this.zoom / 2, 1);
    else if (key === "0" || key === "Escape") this.fit();
    else if (key in STEPS && this.zoom > 1) this.move(STEPS[key].map((step) => 80 * step));
    else return false;
    this.draw();
    return true;
  }

  move(pixels) {
    this.centre = this.centre.map((middle, axis) => middle + pixels[axis] / this.scale);
  }

  zoomAt(event) {
    const box = this.picture.getBoundingClientRect();
    this.move([event.clientX - box.x - box.width / 2, event.clientY - box.y - box.height / 2]);
    this.press("+");
  }

  // The drawing slides along with the pointer, and is made anew when that is let go.
  drag(start) {
    if (this.zoom === 1 || start.button) return;
    const picture = this.picture;
    let shift = [0, 0];
    picture.setPointerCapture(start.pointerId);
    picture.onpointermove = (event) => {
      shift = [event.clientX - start.clientX, event.clientY - start.clientY];
      picture.firstChild.setAttribute("transform", `translate(${shift})`);
    };
    picture.onlostpointercapture = () => {
      picture.onpointermove = picture.onlostpointercapture = null;
      this.move(shift.map((pixels) => -pixels));
      if (shift.some(Boolean)) this.draw();
    };
  }

  print(printing) {
    this.printing = printing;
    this.draw();
  }

  draw() {
    const offset = this.layOut();
    const transform = `translate(${offset}) scale(${this.scale})`;
    const customers = filled(svg("g", {}), {}, this.routes.flatMap((route) => this.customers(route)));
    const depots = data.colours.map((_, depot) => depot).sort((a, b) => this.isOpen(a) - this.isOpen(b));
    this.picture.setAttribute("viewBox", `0 0 ${this.size.join(" ")}`);
    this.picture.replaceChildren(
      svg("g", {},
        filled(svg("g", { class: "lines", transform }), {}, this.routes.map((route) => this.line(route))),
        customers, filled(svg("g", {}), {}, this.crosses()), ...depots.map((depot) => this.depot(depot)), ...this.names(depots.reverse())),
      ...(data.scale ? [this.scaleBar()] : []));
    this.frame.classList.toggle("zoomed", this.zoom > 1);
  }

  // Work out the scale, where each site falls, and how heavy the marks may be.
  layOut() {
    const shape = Number(this.frame.style.getPropertyValue("--shape"));
    const width = PRINTED_WIDTH / (this.frame.closest(".pair") ? 1.6 : 1);
    this.size = this.printing ? [width, width / shape] : [this.frame.clientWidth || 1, this.frame.clientHeight || 1];
    this.scale = this.zoom * Math.min(...this.size.map((side, axis) => side / data.size[axis]));
    this.centre = this.centre.map((middle, axis) => {
      const half = Math.min(this.size[axis] / this.scale, data.size[axis]) / 2;
      return clamp(middle, half, data.size[axis] - half);
    });
    const offset = this.size.map((side, axis) => side / 2 - this.scale * this.centre[axis]);
    this.at = data.points.map((point) => point.map((value, axis) => value * this.scale + offset[axis]));
    this.room = this.scale * Math.sqrt(data.size[0] * data.size[1] / data.demands.length);
    this.weight = clamp(this.room / 55, 0.28, 1);
    return offset;
  }

  isOpen(depot) {
    return this.choice.open.includes(depot);
  }

  isInView(site) {
    return this.at[site].every((value, axis) => value >= 0 && value <= this.size[axis]);
  }

  isFaded(route) {
    return this.picked ? route !== this.picked : this.moves.size > 0 && this.weight < 0.7;
  }

  // The legs at the depot are faint, since with many routes they would hide all else.
  line(route) {
    const { style, depot, trips, stops } = route;
    const width = route === this.picked ? 3 : 0.4 + 1.8 * this.weight;
    const dashes = (data.dashes[style] ?? []).map((length) => length * width).join(" ") || "none";
    const byRoad = `${depot} ${stops[0]}` in data.roads;
    const legs = trips.map((trip) => pathThrough([depot, trip[0]]) + (trip.length > 1 || byRoad ? pathThrough([trip.at(-1), depot]) : "")).join("");
    return svg("g", {
      class: "route", stroke: data.colours[depot], "stroke-width": width, "stroke-dasharray": dashes,
      opacity: this.isFaded(route) ? (this.picked ? 0.18 : 0.4) : 1,
    },
    svg("title", {}, `Route ${route.label} from ${data.names[depot]}${trips.length > 1 ? `, in ${trips.length} trips` : ""}`),
    svg("path", { d: legs, opacity: byRoad ? 0.8 : 0.15 + 0.4 * this.weight }),
    svg("path", { d: trips.map(pathThrough).join("") }));
  }

  radius(site) {
    return site < DEPOTS ? (this.isOpen(site) ? 5 + 4 * this.weight : 3 + 3 * this.weight)
      : this.weight * Math.sqrt(12 + 30 * data.demands[site - DEPOTS]);
  }

  customers(route) {
    return route.stops.filter((site) => this.isInView(site)).map((site) => {
      const [cx, cy] = this.at[site];
      const move = this.moves.get(site);
      const whose = move ? `from ${data.names[move[0]]} to` : "served by";
      return svg("circle", {
        class: move ? "moved" : "", cx, cy, r: this.radius(site) + (move ? 0.6 + this.weight : 0),
        fill: data.colours[route.depot], "stroke-width": (move ? 2.4 : 1.2) * this.weight,
        opacity: this.isFaded(route) && (this.picked || !move) ? 0.3 : 1,
      }, svg("title", {}, `${data.names[site]}: ${whose} ${data.names[route.depot]}`));
    });
  }

  crosses() {
    return this.skipped.filter((site) => this.isInView(site)).map((site) => svg("path", {
      class: "skipped", d: crossAt(this.at[site], 1 + 2.5 * this.weight), "stroke-width": 0.6 + 1.4 * this.weight, opacity: this.picked ? 0.3 : 1,
    }, svg("title", {}, `${data.names[site]}: on no route`)));
  }

  depot(depot) {
    const [x, y] = this.at[depot];
    const half = this.radius(depot);
    const open = this.isOpen(depot);
    return svg("rect", {
      class: open ? "open" : "unused", x: x - half, y: y - half, width: 2 * half, height: 2 * half, rx: 2,
      fill: open ? data.colours[depot] : "white",
    }, svg("title", {}, `${data.names[depot]}: ${open ? "open" : "not used"}`));
  }

  // Name the depots and then the customers, each on a side where it covers no site and no name.
  names(depots) {
    const roomy = this.room > 45;
    const routes = this.picked ? [this.picked] : roomy ? this.routes : [];
    const customers = routes.flatMap((route) => route.stops).sort((a, b) => this.moves.has(b) - this.moves.has(a));
    const sites = [...depots, ...customers, ...(roomy && !this.picked ? this.skipped : [])].filter((site) => this.isInView(site));
    const taken = sites.map((site) => {
      const half = this.radius(site);
      return [this.at[site][0] - half, this.at[site][1] - half, 2 * half, 2 * half];
    });
    this.ink = roomy ? this.routes.flatMap((route) => this.pointsAlong(route)) : [];
    const few = DEPOTS * 4000 < this.size[0] * this.size[1] * this.zoom ** 2 / 4;
    return sites.filter((site) => site >= DEPOTS || this.isOpen(site) || few)
      .flatMap((site) => this.name(site, taken));
  }

  // Boxes of no size along a route's straight legs, which a name had better not cover.
  pointsAlong({ tour }) {
    const ends = tour.filter((site) => this.isInView(site)).map((site) => this.at[site]);
    return ends.slice(1).flatMap(([x, y], leg) => {
      const [across, down] = [ends[leg][0] - x, ends[leg][1] - y];
      const count = Math.ceil(Math.hypot(across, down) / 6);
      return Array.from({ length: count }, (_, n) => [x + across * n / count, y + down * n / count, 0, 0]);
    });
  }

  name(site, taken) {
    const open = site < DEPOTS && this.isOpen(site);
    const text = shortened(data.names[site]);
    const height = (open ? 13.5 : 11.5) - (this.size[0] < 450);
    ruler.font = `${open ? "bold " : ""}${height}px ${getComputedStyle(this.frame).fontFamily}`;
    const width = ruler.measureText(text).width;
    const gap = this.radius(site) + (this.moves.has(site) ? 5 : 3);
    const boxes = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]].map(([across, down]) => [
      this.at[site][0] + across * (gap + width / 2) - width / 2,
      this.at[site][1] + down * (gap + height / 2) - height / 2, width, height,
    ]).filter((box) => [0, 1].every((axis) => box[axis] >= 2 && box[axis] + box[axis + 2] <= this.size[axis] - 2));
    const meet = (a, b) => [0, 1].every((axis) => a[axis] < b[axis] + b[axis + 2] && b[axis] < a[axis] + a[axis + 2]);
    const under = (box, others) => others.filter((other) => meet(box, other)).length;
    const covered = boxes.map((box, side) => under(box, taken) + (under(box, this.ink) + (side > 3)) / 1000);
    const least = Math.min(...covered);
    if (least >= (open ? 3 : 1)) return [];
    const box = boxes[covered.indexOf(least)];
    taken.push(box, box, box); // a name counts for more than a site
    const kind = open ? "open" : site < DEPOTS ? "unused" : "";
    return [svg("text", { class: kind, x: box[0] + width / 2, y: box[1] + 0.85 * height, "font-size": height }, text)];
  }

  scaleBar() {
    const perPixel = data.scale.length / this.scale;
    const power = 10 ** Math.floor(Math.log10(100 * perPixel));
    const length = [5, 2, 1].map((digit) => digit * power).find((one) => one <= 100 * perPixel) ?? power;
    const [pixels, y] = [length / perPixel, this.size[1] - 10];
    return svg("g", { class: "scale" },
      svg("path", { d: `M12 ${y - 4}v4h${pixels}v-4` }),
      svg("text", { x: 12 + pixels / 2, y: y - 6, "font-size": 11 }, `${Number(length.toPrecision(1))} ${data.scale.unit}`));
  }
}
