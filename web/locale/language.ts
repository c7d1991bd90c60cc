export type Language = "en" | "de";

const STORAGE_KEY = "tallybus-language";

/** The first language of the browser's list that the page speaks, unless the user chose one. */
export function negotiate(
  preferred: readonly string[],
  chosen?: string | null,
): { language: Language; locale: string } {
  const spoken = preferred.find((tag) => /^(en|de)\b/.test(tag));
  const language = (chosen ?? spoken ?? "en").startsWith("de") ? "de" : "en";
  // A French browser gets English words with its own numbers and dates.
  const locale = chosen ? preferred.find((tag) => tag.startsWith(language)) : (spoken ?? preferred[0]);
  return { language, locale: locale ?? (language === "de" ? "de-DE" : "en-GB") };
}

export const { language, locale } = negotiate(globalThis.navigator?.languages ?? [], remembered(STORAGE_KEY));

/** What the user has chosen in this browser. */
export function remembered(key: string): string | null {
  try {
    return localStorage.getItem(key);
  } catch {
    // The browser of a captive portal may have no storage.
    return null;
  }
}

export function chooseLanguage(chosen: Language): void {
  localStorage.setItem(STORAGE_KEY, chosen);
  location.reload();
}

type Phrase = string | ((...parts: never[]) => string);
type Translated<Table extends Record<string, readonly [Phrase, Phrase]>> = {
  readonly [Name in keyof Table]: Table[Name][0];
};

/** Takes each phrase as [English, German], so that none can lack its translation, and keeps the page's language. */
export function translated<Table extends Record<string, readonly [Phrase, Phrase]>>(table: Table): Translated<Table> {
  const column = language === "de" ? 1 : 0;
  return Object.fromEntries(Object.entries(table).map(([name, pair]) => [name, pair[column]])) as Translated<Table>;
}

/** For keys that come from the device, which may be newer than any table or spell "constructor". */
export function lookUp<T>(table: Readonly<Record<string, T>>, key: string | number): T | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

/** For what the device words in English itself. Undefined on the English page, and where the table has no entry. */
export function german(table: Readonly<Record<string, string>>, key: string): string | undefined {
  return language === "de" ? lookUp(table, key) : undefined;
}
