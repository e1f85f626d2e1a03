// What goes on paper: the whole page, or a sheet for each driver.

function driversSheet(number) {
  const route = routesOf(data.choices[0])[number];
  const frame = html("div", { class: "map", style: "--shape:2" }, svg("svg", {}));
  const map = Object.assign(new PlanMap(frame), { printing: true });
  map.show({ routes: [route], open: [route.depot], depots: [route.depot], skipped: [] });
  map.pick(route);
  const [heading, figures, stops] = ["summary", "dl", "table"].map((part) => byId(`route-${number}`).querySelector(part).cloneNode(true));
  figures.lastElementChild.remove(); // the cost
  const credits = all(":is(.map, .pair) ~ .note:not(#shown-day)").map((note) => note.cloneNode(true));
  return html("section", { class: "routes" },
    document.querySelector(".eyebrow").cloneNode(true), html("h2", {}, data.days ? `${data.days[day]}: ` : "", ...heading.childNodes), figures, frame, ...credits, stops);
}

onClick("button[data-sheet]", (button) => {
  const numbers = button.dataset.sheet ? [button.dataset.sheet] : [...data.plans[0][day].keys()];
  byId("sheets")?.remove();
  document.body.append(filled(html("div", { id: "sheets" }), {}, numbers.map(driversSheet)));
  print();
});

// Paper cannot unfold anything. An exploration's routes stay as the reader left them.
let unfolded = [];
addEventListener("beforeprint", () => {
  unfolded = all("details:not([open])").filter((one) => !(chooser && one.closest("#routes")) && !one.matches("#each-day"));
  for (const one of unfolded) one.open = true;
  for (const map of maps) map.print(true);
});
addEventListener("afterprint", () => {
  byId("sheets")?.remove();
  for (const one of unfolded) one.open = false;
  for (const map of maps) map.print(false);
});
