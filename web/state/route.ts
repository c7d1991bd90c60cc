import { Observable, useObservable } from "../base/observable.js";

const hash = new Observable(location.hash);
addEventListener("hashchange", () => hash.set(location.hash));

/** The segments after "#/". */
export function useRoute(): string[] {
  return useObservable(hash).split("/").slice(1);
}

export function navigate(path: string): void {
  location.hash = path;
  hash.set(location.hash);
}
