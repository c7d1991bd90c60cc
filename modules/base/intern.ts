/** The item's index in the list, to which it is added if it is new. A typed array can hold the index instead of the item. */
export function intern<Item>(list: Item[], item: Item): number {
  const index = list.indexOf(item);
  return index < 0 ? list.push(item) - 1 : index;
}
