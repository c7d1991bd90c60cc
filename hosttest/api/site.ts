// A history and a meter list behind the real routes, with no bus and no password.

import assert from "node:assert/strict";
import { STATUS_BY_CODE } from "../../modules/api/error-status.js";
import { ROUTES } from "../../modules/app.js";
import { router } from "../../modules/http/router.js";
import { MeterList } from "../../modules/logger/meters/list.js";
import { Logbook } from "../logger/history/logbook.js";

export class Site extends Logbook {
  meters = new MeterList(this.store.documents, () => {});

  /** Puts a meter on the list, or in the place of the one that is there. Returns its source. */
  install(number, more = {}) {
    const entry = this.meters.get(number) ?? this.meters.add({ address: number, name: `Flat ${number}` });
    const source = this.addPhysicalMeter(entry.number, { replaces: entry.source ?? undefined, ...more });
    this.meters.save({ ...entry, source });
    return source;
  }

  request(target) {
    const handle = router(ROUTES, { logger: this, clock: this.clock, access: { admit() {} } }, STATUS_BY_CODE);
    return handle({ method: "GET", target });
  }

  async text(target) {
    const { status, body } = await this.request(target);
    assert.equal(status, 200, body);
    return [...body].join("");
  }

  async json(target) {
    return JSON.parse(await this.text(target));
  }

  async rows(target) {
    return (await this.text(target)).split("\r\n").slice(1, -1);
  }
}
