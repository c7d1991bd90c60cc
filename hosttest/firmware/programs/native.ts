import { FileFlash } from "../../../modules/xs/linux/flash.js";
import type { ProgramTools } from "../../../modules/xs/linux/program.js";
import { nativeLines } from "../native-lines.js";

export default function printAll({ input, print }: ProgramTools): void {
  const { image, sectorCount } = JSON.parse(input);
  for (const line of nativeLines(new FileFlash(image, sectorCount))) print(line);
}
