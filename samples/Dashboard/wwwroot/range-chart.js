import { add, addHead, number } from './dom.js';

// Columns over an axis. A click picks one and a drag picks a range; the arrow keys move it, and with Shift they stretch it.
export function rangeChart(section, bins, choice, onChange) {
  const name = section.id;
  const head = addHead(section, () => pick(null));
  const plot = add(section, 'div', 'plot');
  const ticks = add(section, 'div', 'ticks');
  const peak = add(plot, 'span', 'peak');
  const columns = bins.map(bin => add(plot, 'div', bin.isLive ? 'column live' : 'column'));
  const bars = columns.map(column => add(column, 'div', 'bar'));
  bins.forEach(bin => add(ticks, 'span', bin.tick ? 'tick' : '', bin.tick));
  plot.tabIndex = 0;
  plot.setAttribute('role', 'group');
  plot.ariaLabel = `${section.dataset.title}: arrow keys pick a range`;
  if (bins.some(bin => bin.isLive)) {
    add(plot, 'span', 'live-note', 'Arriving now: a replay');
  }

  const clamp = index => Math.min(bins.length - 1, Math.max(0, index));
  const indexAt = event => {
    const box = plot.getBoundingClientRect();
    return clamp(Math.floor((event.clientX - box.left) / box.width * bins.length));
  };

  // The choice lives in the address, which may have been typed and so need not fall on the edges of bins.
  function picked() {
    const ends = choice.get(name)?.split('..').map(end => end === '' || isNaN(end) ? end : Number(end));
    return ends ? [
      bins.findIndex(bin => ends[0] === '' || bin.last === '' || bin.last >= ends[0]),
      bins.findLastIndex(bin => ends[1] === '' || bin.first === '' || bin.first <= ends[1]),
    ].map(clamp) : null;
  }

  function describe([low, high]) {
    const [first, last] = [bins[low].firstName, bins[high].lastName];
    return !first && !last ? 'any' : !first ? `up to ${last}` : !last ? `${first} or more` : first === last ? first : `${first} to ${last}`;
  }

  function pick(range) {
    const text = range && `${bins[Math.min(...range)].first}..${bins[Math.max(...range)].last}`;
    if (text !== choice.get(name)) {
      text === null ? choice.delete(name) : choice.set(name, text);
      onChange();
    }
  }

  let drag = null;
  plot.addEventListener('pointerdown', event => {
    if (event.button === 0) {
      const [start, before] = [indexAt(event), picked()];
      drag = { start, unpicks: before?.every(end => end === start) };
      plot.setPointerCapture(event.pointerId);
      pick([start, start]);
    }
  });
  plot.addEventListener('pointermove', event => {
    if (drag) {
      drag.unpicks &&= indexAt(event) === drag.start;
      pick([drag.start, indexAt(event)]);
    }
  });
  plot.addEventListener('lostpointercapture', () => {
    if (drag?.unpicks) {
      pick(null);
    }

    drag = null;
  });
  plot.addEventListener('keydown', event => {
    const [step, range] = [{ ArrowLeft: -1, ArrowRight: 1 }[event.key], picked()];
    if (step) {
      event.preventDefault();
      pick(range ? [event.shiftKey ? range[0] : range[0] + step, range[1] + step].map(clamp) : [0, 0]);
    } else if (event.key === 'Escape') {
      pick(null);
    }
  });

  return {
    showChoice() {
      const range = picked();
      head.showPick(range && describe(range));
      columns.forEach((column, index) => {
        const isIn = range !== null && index >= range[0] && index <= range[1];
        column.classList.toggle('in', isIn);
        column.classList.toggle('out', range !== null && !isIn);
      });
    },
    showData({ value, milliseconds }) {
      const counts = new Map(value.map(bar => [bar.key, bar.count]));
      const most = Math.max(0, ...counts.values());
      head.showTime(milliseconds);
      peak.textContent = number(most);
      bins.forEach((bin, index) => {
        const count = counts.get(bin.key) ?? 0;
        bars[index].style.height = count === 0 ? '0' : `max(1px, ${100 * count / most}%)`;
        columns[index].dataset.count = count;
        columns[index].title = `${describe([index, index])}: ${number(count)}`;
      });
    },
  };
}
