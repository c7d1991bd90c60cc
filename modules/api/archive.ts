import { Failure } from "../base/failure.js";
import { frozen } from "../base/frozen.js";
import { download, jsonResponse } from "../http/response.js";
import type { Route } from "../http/route.js";
import { upload } from "../http/upload.js";
import { ArchiveRestore } from "../logger/archive/archive-restore.js";
import { type ArchiveParts, writeArchive } from "../logger/archive/write-archive.js";
import { KEY } from "../storage/keys.js";
import { BACKUP_QUERY, backupParts } from "./backup.js";
import type { Services } from "./services.js";

export const ARCHIVE_ROUTES = frozen([
  {
    method: "GET",
    path: "/api/archive",
    access: "admin",
    cost: "large",
    handle(request, services) {
      const { secrets } = request.query(BACKUP_QUERY);
      const pieces = writeArchive(archiveParts(services), secrets);
      return download("application/octet-stream", "tallybus.archive", pieces);
    },
  },
  {
    method: "PUT",
    path: "/api/archive",
    access: "admin",
    cost: "large",
    async handle(request, services) {
      const loader = new ArchiveRestore(archiveParts(services));
      try {
        // The store's size limits it.
        const result = await upload(request, loader, Infinity);
        const { added, changed, removed } = result;
        const message = `An archive was restored. Meters: ${added} added, ${changed} changed, ${removed} removed.`;
        services.store.events.add("archive-restored", message, { added, changed, removed });
        return jsonResponse(result);
      } finally {
        if (loader.committed) {
          services.logger.close();
          services.restart();
        }
      }
    },
  },
] satisfies Route<Services>[]);

function archiveParts(services: Services): ArchiveParts {
  const { store, crypto } = services;
  // The list is the new one already, and the history is not.
  if (store.documents.has(KEY.stagedHistory)) {
    throw new Failure("list-busy", "An archive was just restored. Try again when the logger has restarted.");
  }
  return { ...backupParts(services), store, crypto };
}
