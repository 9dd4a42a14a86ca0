// An axis is a list of bins. Each has the key that the server gives it, the first and last value in it ('' for no limit),
// their names, and perhaps a tick.
const dayMs = 86_400_000;
const dayName = new Intl.DateTimeFormat('en-US', { month: 'short', day: 'numeric', timeZone: 'UTC' });
const monthName = new Intl.DateTimeFormat('en-US', { month: 'short', year: 'numeric', timeZone: 'UTC' });

export function days(source) {
  const bins = [];
  const [first, last] = [Date.parse(source.firstDay), Date.parse(source.lastDay)];
  const monthsPerTick = Math.max(1, Math.ceil((last - first) / dayMs / 300));
  for (let time = first; time <= last; time += dayMs) {
    const date = new Date(time);
    const key = date.toISOString().slice(0, 10);
    const hasTick = date.getUTCDate() === 1 && (12 * date.getUTCFullYear() + date.getUTCMonth()) % monthsPerTick === 0;
    const name = dayName.format(date);
    bins.push({ key, first: key, last: key, firstName: name, lastName: name, tick: hasTick ? monthName.format(date) : '', isLive: key > source.lastLoadedDay });
  }

  return bins;
}

export const hours = steps(0, 23, 1, 6).map(bin =>
  ({ ...bin, first: bin.key, last: bin.key, firstName: `${bin.key}:00`, lastName: `${bin.key}:59`, tick: bin.tick && `${bin.key}:00` }));

export const distances = steps(0, 2800, 100, 500);
distances[0].firstName = '0';

export const delays = steps(-50, 180, 10, 30);

// The bins at the ends take in everything beyond them.
function steps(least, most, step, tickStep) {
  const bins = [];
  for (let key = least; key <= most; key += step) {
    const [first, last] = [key === least ? '' : key, key === most ? '' : key + step - 1];
    bins.push({ key, first, last, firstName: `${first}`, lastName: `${last}`, tick: key % tickStep === 0 && key < most ? `${key}` : '' });
  }

  return bins;
}
