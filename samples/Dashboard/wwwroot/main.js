import * as axes from './axes.js';
import { duration, number } from './dom.js';
import { listChart } from './list-chart.js';
import { rangeChart } from './range-chart.js';
import { showScan } from './scan-picture.js';

const byId = id => document.getElementById(id);

// The same parameters go to the server and into the address, so a view can be linked to.
const choice = new URLSearchParams(location.search);
const charts = {
  origin: listChart(byId('origin'), choice, onChange),
  destination: listChart(byId('destination'), choice, onChange),
  hour: rangeChart(byId('hour'), axes.hours, choice, onChange),
  distance: rangeChart(byId('distance'), axes.distances, choice, onChange),
  delay: rangeChart(byId('delay'), axes.delays, choice, onChange),
};
let wake = () => {};

function showChoice() {
  Object.values(charts).forEach(chart => chart.showChoice());
  byId('strategy').value = choice.get('strategy') ?? 'Grasshopper';
  byId('reset').disabled = choice.size === 0;
}

function onChange() {
  document.body.ariaBusy = true;
  showChoice();
  wake();
}

function show(view) {
  const { flights, meanDelay, late } = view.totals.value;
  byId('rows').textContent = number(view.scan.rowsTotal);
  byId('source').textContent = view.source.name;
  byId('flights').textContent = number(flights);
  byId('mean').textContent = meanDelay === null ? '–' : `${meanDelay.toFixed(1)} min`;
  byId('late').textContent = flights === 0 ? '–' : `${(100 * late / flights).toFixed(1)}%`;
  byId('time').textContent = duration(Object.values(view.charts).reduce((sum, chart) => sum + chart.milliseconds, view.totals.milliseconds));
  charts.day ??= rangeChart(byId('day'), axes.days(view.source), choice, onChange);
  Object.entries(charts).forEach(([name, chart]) => chart.showData(view.charts[name]));
  showScan(view.scan);
}

async function refresh(query) {
  try {
    const response = await fetch(`api/view?${query}`);
    if (!response.ok) {
      throw new Error(response.status === 400 ? (await response.json()).detail : `The service answered ${response.status}.`);
    }

    show(await response.json());
    byId('error').hidden = true;
  } catch (error) {
    byId('error').textContent = error instanceof TypeError ? 'The service does not answer. Trying again…' : error.message;
    byId('error').hidden = false;
  }

  showChoice();
}

byId('strategy').addEventListener('change', event => {
  choice.set('strategy', event.target.value);
  onChange();
});
byId('reset').addEventListener('click', () => {
  [...choice.keys()].forEach(key => choice.delete(key));
  onChange();
});

// One request at a time: a fast drag skips the choices in between, and an old answer can never replace a newer one.
for (;;) {
  const query = choice.toString();
  await refresh(query);
  if (query === choice.toString()) {
    history.replaceState(null, '', query ? `?${query}` : location.pathname);
    document.body.ariaBusy = false;
    await new Promise(resolve => {
      wake = resolve;
      setTimeout(resolve, document.hidden ? 10_000 : 1_000);
    });
  }
}
