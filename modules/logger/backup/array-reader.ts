import { Transcoder } from "../../base/csv/transcoder.js";
import { Failure } from "../../base/failure.js";
import { parseJson } from "../../base/parse-json.js";

/** Holds a meter with the longest keys, both as logged values and as Modbus registers. */
const MAX_ITEM_BYTES = 8192;
const FIRST_CAPACITY = 1024;

/** Reads a JSON array of objects that arrives in pieces, one object at a time, however it is indented. */
export class ArrayReader {
  readonly #transcoder = new Transcoder();
  #item = new Uint8Array(FIRST_CAPACITY);
  #length = 0;
  #depth = 0;
  #string: "outside" | "inside" | "escape" = "outside";
  #closed = false;
  #count = 0;

  /** How many objects have been yielded. */
  get count(): number {
    return this.#count;
  }

  /** Whether the array's last bracket has come. */
  get closed(): boolean {
    return this.#closed;
  }

  *push(piece: Uint8Array): Generator<unknown, void> {
    const bytes = this.#transcoder.push(piece);
    for (let index = 0; index < bytes.length; index++) {
      const byte = bytes[index]!;
      if (byte <= 0x20 && this.#string === "outside") continue;
      const character = String.fromCharCode(byte);
      if (this.#depth < 2) this.#betweenItems(character);
      else this.#withinItem(character);
      if (this.#depth < 2 && !this.#length) continue;
      if (this.#length === this.#item.length) this.#grow();
      this.#item[this.#length++] = byte;
      if (this.#depth >= 2) continue;
      yield this.#takeItem();
    }
  }

  #grow(): void {
    if (this.#length === MAX_ITEM_BYTES) throw notABackup();
    const larger = new Uint8Array(2 * this.#length);
    larger.set(this.#item);
    this.#item = larger;
  }

  #takeItem(): unknown {
    const bytes = this.#item.subarray(0, this.#length);
    this.#length = 0;
    this.#count++;
    try {
      return parseJson(bytes);
    } catch (thrown) {
      throw Failure.from(thrown).at("item", this.#count);
    }
  }

  #betweenItems(character: string): void {
    if (this.#closed || !(this.#depth === 0 ? "[" : "{,]").includes(character)) throw notABackup();
    if (character === "]") this.#closed = true;
    else if (character !== ",") this.#depth++;
  }

  #withinItem(character: string): void {
    if (this.#string === "escape") this.#string = "inside";
    else if (character === '"') this.#string = this.#string === "inside" ? "outside" : "inside";
    else if (this.#string === "inside") this.#string = character === "\\" ? "escape" : "inside";
    else if ("[{".includes(character)) this.#depth++;
    else if ("]}".includes(character)) this.#depth--;
  }
}

export function notABackup(): Failure {
  return new Failure("not-a-backup", "This is not a Tallybus backup. Choose a file that was saved from the settings.");
}
