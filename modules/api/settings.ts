import type { Fields } from "../base/fields.js";
import { frozen } from "../base/frozen.js";
import { jsonArray } from "../base/json.js";
import type { Request } from "../http/request.js";
import { content, HttpError, JSON_TYPE, jsonResponse } from "../http/response.js";
import type { Route } from "../http/route.js";
import { type Masked, mask } from "../storage/secrets.js";
import type { Section, Settings } from "../storage/settings.js";
import type { Services } from "./services.js";

export interface SectionResponse extends Masked {
  readonly name: string;
  readonly fields: Fields;
}

export const SETTINGS_ROUTES = frozen([
  {
    method: "GET",
    path: "/api/settings",
    access: "admin",
    handle: (_, services) => content(JSON_TYPE, jsonArray(allShown(services))),
  },
  {
    method: "GET",
    path: "/api/settings/{name}",
    access: "admin",
    handle: (request, { settings, sections }) => jsonResponse(shown(settings, asked(request, sections))),
  },
  {
    method: "PATCH",
    path: "/api/settings/{name}",
    access: "admin",
    async handle(request, { settings, sections }) {
      const section = asked(request, sections);
      settings.update(section, await request.json());
      return jsonResponse(shown(settings, section));
    },
  },
] satisfies Route<Services>[]);

function asked(request: Request, sections: readonly Section[]): Section {
  const section = sections.find(({ name }) => name === request.parameter("name"));
  if (section) return section;
  throw new HttpError(404, "no-such-section", `The settings are: ${sections.map(({ name }) => name).join(", ")}.`);
}

function shown(settings: Settings, section: Section): SectionResponse {
  return { name: section.name, fields: section.fields, ...mask(section.fields, settings.get(section)) };
}

function* allShown({ settings, sections }: Services): Generator<SectionResponse, void> {
  for (const section of sections) yield shown(settings, section);
}
