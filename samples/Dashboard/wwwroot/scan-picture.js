import { number } from './dom.js';

const lines = 20;
const colours = { '.': '--hopped', '=': '--statistics', '#': '--crawled' };

// Draws ScanProfile.Strip as lines of cells.
export function showScan(scan) {
  const share = scan.rowsTotal === 0 ? 0 : 100 * scan.rowsScanned / scan.rowsTotal;
  document.getElementById('counts').textContent =
    `${number(scan.hops)} hops, ${number(scan.rowsScanned)} rows crawled (${share.toFixed(1)}%), ${number(scan.rowsMatched)} matched`;
  document.getElementById('plan').textContent = scan.plan;

  const canvas = document.getElementById('strip');
  const perLine = Math.ceil(scan.strip.length / lines);
  const cell = Math.max(2, Math.round(canvas.clientWidth * devicePixelRatio / perLine));
  const gap = cell > 3 ? Math.round(devicePixelRatio) : 0;
  [canvas.width, canvas.height] = [cell * perLine, cell * lines];
  const [context, style] = [canvas.getContext('2d'), getComputedStyle(canvas)];
  [...scan.strip].forEach((fate, index) => {
    context.fillStyle = style.getPropertyValue(colours[fate]);
    context.fillRect(index % perLine * cell, Math.floor(index / perLine) * cell, cell - gap, cell - gap);
  });
}
