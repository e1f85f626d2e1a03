// The part of a map that is in view, and the keys, wheel and fingers that change it. An heir draws.

const DEEPEST_ZOOM = 64;
const PRINTED_WIDTH = 660;
const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const both = (of) => [0, 1].map(of);

class MapView {
  constructor(frame) {
    const picture = frame.querySelector("svg");
    Object.assign(this, { frame, picture, pointers: new Map() });
    this.fit();
    new ResizeObserver(() => this.printing || this.draw()).observe(frame);
    for (const button of frame.querySelectorAll("button")) button.onclick = () => this.press(button.dataset.key);
    picture.onkeydown = (event) =>
      event.ctrlKey || event.metaKey || event.altKey || !this.press(event.key) || event.preventDefault();
    picture.ondblclick = (event) => {
      this.zoomBy(2, [event.clientX, event.clientY]);
      this.draw();
    };
    picture.onpointerdown = (event) => event.button || this.pointers.set(event.pointerId, [event.clientX, event.clientY]);
    picture.onpointermove = (event) => this.follow(event);
    picture.onpointerup = picture.onpointercancel = picture.onpointerleave = (event) =>
      this.pointers.delete(event.pointerId) && !this.pointers.size && this.sliding && this.draw();
    picture.addEventListener("wheel", (event) => this.roll(event), { passive: false });
    // One finger scrolls the page past a whole map, but two are ours.
    picture.addEventListener("touchmove", (event) => event.touches.length > 1 && event.cancelable && event.preventDefault(), { passive: false });
  }

  fit() {
    this.zoom = 1;
    this.centre = data.size.map((side) => side / 2);
    this.picked = this.found = null;
  }

  zoomTo(points, share = 0.75) {
    const spans = both((axis) => points.map((point) => point[axis])).map((values) => [Math.min(...values), Math.max(...values)]);
    this.place();
    const scale = share * Math.min(...spans.map(([low, high], axis) => this.size[axis] / (high - low)));
    this.zoom = clamp(this.zoom * scale / this.scale, 1, DEEPEST_ZOOM / 2);
    this.centre = spans.map(([low, high]) => (low + high) / 2);
  }

  press(key) {
    if (key === "+" || key === "=") this.zoomBy(2);
    else if (key === "-") this.zoomBy(0.5);
    else if (key === "0" || key === "Escape") this.fit();
    else if (key in STEPS && this.zoom > 1) this.move(STEPS[key].map((step) => 80 * step));
    else return false;
    this.draw();
    return true;
  }

  move(pixels) {
    this.centre = both((axis) => this.centre[axis] + pixels[axis] / this.scale);
  }

  // What lies under a point of the window stays there.
  zoomBy(factor, point) {
    const box = this.picture.getBoundingClientRect();
    const aside = point ? [point[0] - box.x - box.width / 2, point[1] - box.y - box.height / 2] : [0, 0];
    const zoom = clamp(this.zoom * factor, 1, DEEPEST_ZOOM);
    this.move(aside.map((pixels) => pixels * (1 - this.zoom / zoom)));
    this.zoom = zoom;
    this.place();
  }

  // Past the whole map, the wheel scrolls the page again.
  roll(event) {
    if (!event.deltaY || (this.zoom === 1 && event.deltaY > 0 && !event.ctrlKey)) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : event.ctrlKey ? 5 : 1); // a touchpad's pinch sets ctrlKey
    this.zoomBy(2 ** (-clamp(pixels, -200, 200) / 200), [event.clientX, event.clientY]);
    this.slide();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.draw(), 120);
  }

  // One pointer drags, and two pinch.
  follow({ pointerId, clientX, clientY }) {
    const last = this.pointers.get(pointerId);
    if (!last || (this.zoom === 1 && this.pointers.size === 1)) return;
    if (!this.sliding && Math.hypot(clientX - last[0], clientY - last[1]) < 4) return; // it may be a click
    const grip = () => {
      const [a, b = a] = this.pointers.values();
      return [both((axis) => (a[axis] + b[axis]) / 2), Math.hypot(a[0] - b[0], a[1] - b[1]) || 1];
    };
    const [from, narrow] = grip();
    this.pointers.set(pointerId, [clientX, clientY]);
    const [to, wide] = grip();
    this.picture.setPointerCapture(pointerId);
    this.move(both((axis) => from[axis] - to[axis]));
    this.zoomBy(wide / narrow, to);
    this.slide();
  }

  // During a gesture the last drawing is only stretched, since a large map takes long to draw.
  slide() {
    const stretch = this.scale / this.drawn.scale;
    const shift = both((axis) => this.offset[axis] - stretch * this.drawn.offset[axis]);
    this.picture.firstChild.setAttribute("transform", `translate(${shift}) scale(${stretch})`);
    this.sliding = true;
  }

  print(printing) {
    this.printing = printing;
    this.draw();
  }

  // Work out the size, scale and offset in pixels.
  place() {
    const shape = Number(this.frame.style.getPropertyValue("--shape"));
    const width = PRINTED_WIDTH / (this.frame.closest(".pair") ? 1.6 : 1);
    this.size = this.printing ? [width, width / shape] : [this.frame.clientWidth || 1, this.frame.clientHeight || 1];
    this.scale = this.zoom * Math.min(...both((axis) => this.size[axis] / data.size[axis]));
    this.centre = both((axis) => {
      const half = data.size[axis] / 2 / this.zoom ** 3; // the deeper the zoom, the nearer to the edge
      return clamp(this.centre[axis], half, data.size[axis] - half);
    });
    this.offset = both((axis) => this.size[axis] / 2 - this.scale * this.centre[axis]);
  }

  pixelOf(point) {
    return both((axis) => point[axis] * this.scale + this.offset[axis]);
  }

  holds(pixel) {
    return pixel.every((value, axis) => value >= 0 && value <= this.size[axis]);
  }

  paint(marks) {
    this.picture.setAttribute("viewBox", `0 0 ${this.size.join(" ")}`);
    this.picture.replaceChildren(filled(svg("g", {}), {}, marks), ...(data.scale ? [this.scaleBar()] : []));
    this.frame.classList.toggle("zoomed", this.zoom > 1);
    this.drawn = { scale: this.scale, offset: this.offset };
    this.sliding = false;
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
