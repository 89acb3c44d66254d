/** Shell sort, in place and rising, of the 64-bit keys from `first` to `end`. */
export function sortKeys(first: usize, end: usize): void {
  let gap: usize = 8;
  while (first + 3 * gap + 8 < end) gap = 3 * gap + 8;
  for (; gap >= 8; gap = (gap - 8) / 3) {
    for (let entry = first + gap; entry < end; entry += 8) {
      const key = load<i64>(entry);
      let place = entry;
      for (; place >= first + gap && load<i64>(place - gap) > key; place -= gap)
        store<i64>(place, load<i64>(place - gap));
      store<i64>(place, key);
    }
  }
}

/** Keys sort by `slot`, and then by `tag`. The slot is the high word, and the tag the low one. */
export function keyOf(slot: i32, tag: u32): i64 {
  return ((<i64>slot) << 32) | <i64>tag;
}
