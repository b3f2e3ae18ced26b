/** For a button in a list that closes up, where a double click would also hit the next line. */
export function onFirstClick(act: () => unknown) {
  return (click: MouseEvent) => click.detail < 2 && act();
}
