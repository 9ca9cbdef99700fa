export const figure = (value) => String(Number(value.toPrecision(value < 1 ? 2 : 3)));

export const duration = (ns) =>
  ns < 1e3 ? `${figure(ns)} ns` : ns < 1e6 ? `${figure(ns / 1e3)} µs` : `${figure(ns / 1e6)} ms`;

export function table(title, header, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log(
    `\n### ${title}\n\n${[header, header.map(() => '---'), ...rows].map(line).join('\n')}`,
  );
}

/** Bars on a logarithmic scale, since the slowest takes hundreds of times as long as the fastest. */
export function chart(title, bars) {
  const [left, width, row, top] = [250, 340, 24, 40];
  const decades = Math.ceil(Math.log10(Math.max(...bars.map(([, ratio]) => ratio))));
  const x = (ratio) => left + (width * Math.log10(ratio * 2)) / Math.log10(2 * 10 ** decades);
  const bottom = top + bars.length * row;
  const grid = Array.from({ length: decades + 1 }, (_, decade) => {
    const at = x(10 ** decade).toFixed(1);
    return `<path d="M${at} ${top - 4}V${bottom}" stroke="#ddd"/><text x="${at}" y="${bottom + 16}" text-anchor="middle" fill="#666">${10 ** decade}×</text>`;
  });
  const rows = bars.map(([name, ratio], index) => {
    const y = top + index * row;
    const colour = name.startsWith('embody') ? '#1a73b5' : '#a9b1b8';
    return (
      `<text x="${left - 8}" y="${y + 13}" text-anchor="end">${name.replaceAll('`', '')}</text>` +
      `<rect x="${left}" y="${y}" width="${(x(ratio) - left).toFixed(1)}" height="17" fill="${colour}"/>` +
      `<text x="${(x(ratio) + 6).toFixed(1)}" y="${y + 13}">${figure(ratio)}×</text>`
    );
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="640" height="${bottom + 28}" font-family="sans-serif" font-size="13" fill="#222">
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="22" font-weight="bold">${title}</text>
${[...grid, ...rows].join('\n')}
</svg>\n`;
}
