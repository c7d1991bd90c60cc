import { parseExactJson } from "./exact-json.js";

/** Parses the objects of a JSON array while its text is still arriving. */
export class JsonArrayReader {
  #position = 0;
  #itemStart = 0;
  #depth = 0;
  #inString = false;

  /** Takes all the text so far, and returns the objects that have become complete since the last call. */
  newItems(text: string): unknown[] {
    const items: unknown[] = [];
    for (; this.#position < text.length; this.#position++) {
      const character = text[this.#position];
      if (character === "\\") this.#position++;
      else if (character === '"') this.#inString = !this.#inString;
      else if (this.#inString) continue;
      else if (character === "{" && this.#depth++ === 0) this.#itemStart = this.#position;
      else if (character === "}" && --this.#depth === 0) {
        items.push(parseExactJson(text.slice(this.#itemStart, this.#position + 1)));
      }
    }
    return items;
  }
}
