// Markdown tables, printed row by row since a row can take minutes.
export function printRow(...cells) {
  const show = (cell) => (typeof cell === 'number' ? cell.toLocaleString('en-US') : cell);
  console.log(`| ${cells.map(show).join(' | ')} |`);
}

export function printHeader(...names) {
  console.log();
  printRow(...names);
  printRow(...names.map(() => '---'));
}
