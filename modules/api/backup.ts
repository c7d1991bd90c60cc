import { frozen } from "../base/frozen.js";
import { jsonArray } from "../base/json.js";
import { download, JSON_TYPE, jsonResponse } from "../http/response.js";
import type { Route } from "../http/route.js";
import { upload } from "../http/upload.js";
import { type BackupParts, backupItems } from "../logger/backup/backup.js";
import { Restore } from "../logger/backup/restore.js";
import { defaultGatewayId } from "./gateway-id.js";
import type { Services } from "./services.js";

export const BACKUP_QUERY = frozen({ secrets: { type: "boolean", default: false } });

export const BACKUP_ROUTES = frozen([
  {
    method: "GET",
    path: "/api/backup",
    access: "admin",
    cost: "medium",
    handle(request, services) {
      const items = backupItems(backupParts(services), request.query(BACKUP_QUERY).secrets);
      return download(JSON_TYPE, "tallybus-backup.json", jsonArray(items));
    },
  },
  {
    method: "PUT",
    path: "/api/backup",
    access: "admin",
    cost: "large",
    async handle(request, services) {
      const result = await upload(request, new Restore(backupParts(services)));
      const { added, changed, removed } = result;
      const message = `A backup was restored. Meters: ${added} added, ${changed} changed, ${removed} removed.`;
      services.store.events.add("backup-restored", message, { added, changed, removed });
      return jsonResponse(result);
    },
  },
] satisfies Route<Services>[]);

export function backupParts(services: Services): BackupParts {
  const { settings, sections, logger, store, features } = services;
  return {
    settings,
    sections,
    meters: logger.meters,
    documents: store.documents,
    extensions: features.backupExtensions(),
    defaultGatewayId: defaultGatewayId(services),
  };
}
