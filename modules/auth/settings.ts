import { frozen } from "../base/frozen.js";
import { KEY } from "../storage/keys.js";
import type { Section } from "../storage/settings.js";

const ACCESS_FIELDS = frozen({
  publicRead: { type: "boolean", default: false, label: "Let anyone read without a password" },
  allowedHosts: {
    type: "list",
    maxLength: 8,
    item: { type: "text", maxLength: 100, pattern: "[A-Za-z0-9._-]+", expected: "a host name, without a port" },
    default: [],
    label: "Further names under which the device is reached",
  },
});

export const ACCESS_SECTION: Section<typeof ACCESS_FIELDS> = frozen({
  name: "access",
  key: KEY.accessSettings,
  fields: ACCESS_FIELDS,
});
