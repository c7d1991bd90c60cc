import type { Fields } from "../base/fields.js";
import { frozen } from "../base/frozen.js";
import { jsonArray } from "../base/json.js";
import type { Request } from "../http/request.js";
import { content, download, HttpError, JSON_TYPE, jsonResponse } from "../http/response.js";
import type { Route } from "../http/route.js";
import { upload } from "../http/upload.js";
import { backupItems } from "../logger/backup/backup.js";
import { Restore } from "../logger/backup/restore.js";
import type { Logger } from "../logger/logger.js";
import { type Masked, mask } from "../storage/secrets.js";
import type { Section, Settings } from "../storage/settings.js";
import { SECTIONS } from "./sections.js";

export interface SectionResponse extends Masked {
  readonly name: string;
  readonly fields: Fields;
}

const BACKUP_QUERY = frozen({ secrets: { type: "boolean", default: false } });

export const SETTINGS_ROUTES = frozen([
  {
    method: "GET",
    path: "/api/settings",
    access: "admin",
    handle: (_, { settings }) => content(JSON_TYPE, jsonArray(allShown(settings))),
  },
  {
    method: "GET",
    path: "/api/settings/{name}",
    access: "admin",
    handle: (request, { settings }) => jsonResponse(shown(settings, asked(request))),
  },
  {
    method: "PATCH",
    path: "/api/settings/{name}",
    access: "admin",
    async handle(request, { settings }) {
      const section = asked(request);
      settings.update(section, await request.json());
      return jsonResponse(shown(settings, section));
    },
  },
  {
    method: "GET",
    path: "/api/backup",
    access: "admin",
    handle(request, { settings, logger: { meters } }) {
      const items = backupItems({ settings, sections: SECTIONS, meters }, request.query(BACKUP_QUERY).secrets);
      return download(JSON_TYPE, "tallybus-backup.json", jsonArray(items));
    },
  },
  {
    method: "PUT",
    path: "/api/backup",
    access: "admin",
    async handle(request, { settings, logger: { meters } }) {
      return jsonResponse(await upload(request, new Restore({ settings, sections: SECTIONS, meters })));
    },
  },
] satisfies Route<{ settings: Settings; logger: Logger }>[]);

function asked(request: Request): Section {
  const section = SECTIONS.find(({ name }) => name === request.parameter("name"));
  if (section) return section;
  throw new HttpError(404, "no-such-section", `The settings are: ${SECTIONS.map(({ name }) => name).join(", ")}.`);
}

function shown(settings: Settings, section: Section): SectionResponse {
  return { name: section.name, fields: section.fields, ...mask(section.fields, settings.get(section)) };
}

function* allShown(settings: Settings): Generator<SectionResponse, void> {
  for (const section of SECTIONS) yield shown(settings, section);
}
