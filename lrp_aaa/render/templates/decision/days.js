// The choice of a day. Each day's timeline and routes are kept packed, and unpacked when it is chosen.

const dayChoosers = all("select.day");

async function unpacked(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).text();
}

async function chooseDay(number) {
  day = Number(number);
  markDay();
  showChoices();
  const wanted = day;
  if (!byId("day")) return;
  const markup = await unpacked(byId(`day-${wanted}`).textContent);
  if (wanted !== day) return;
  byId("day").innerHTML = markup; // which the page's writer has escaped
  byId("day").dataset.day = day;
}

function markDay() {
  for (const name of all("#shown-day bdi")) name.textContent = data.days[day];
  for (const select of dayChoosers) select.value = day;
  for (const bar of all("#chart span")) bar.classList.toggle("chosen", Number(bar.dataset.day) === day);
}

// An answer other than the best may have routes for only some of the days.
function offerDaysOf(choice) {
  const lacks = (number) => choice.plan > 0 && !data.plans[choice.plan][number].length;
  for (const option of dayChoosers[0]?.options ?? []) option.disabled = lacks(option.value);
  const other = lacks(day) ? data.plans[choice.plan].findIndex((routes) => routes.length) : -1;
  if (other >= 0) chooseDay(other);
}

for (const select of dayChoosers) {
  select.replaceChildren(...data.days.map((name, number) => html("option", { value: number }, name + (number === data.day ? " (the heaviest)" : ""))));
  select.onchange = () => chooseDay(select.value);
}
onClick("#chart span", (bar) => chooseDay(bar.dataset.day));
markDay();
showChoices();
