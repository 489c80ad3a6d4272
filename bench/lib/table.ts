// Markdown tables, printed row by row since a row can take minutes.
export function printRow(...cells: (string | number)[]): void {
  console.log(`| ${cells.map((cell) => cell.toLocaleString('en-US')).join(' | ')} |`);
}

export function printHeader(...names: string[]): void {
  console.log();
  printRow(...names);
  printRow(...names.map(() => '---'));
}
