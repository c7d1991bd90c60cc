import type { VNode } from "preact";
import { useErrorBoundary } from "preact/hooks";
import { SECOND } from "../../modules/base/time.js";
import { reachable } from "../api/client.js";
import type { Status } from "../api/types.js";
import { useObservable } from "../base/observable.js";
import { formatRoughDuration, showTimesIn } from "../locale/times.js";
import { DeviceContext } from "../state/device.js";
import { useGet } from "../state/resource.js";
import { useRoute } from "../state/route.js";
import { common } from "../text/common.js";
import { Icon, type IconName } from "../ui/icon.js";
import { Notice } from "../ui/notice.js";
import { Loaded, Placeholder } from "../ui/states.js";
import { BusConsole } from "../views/console/console.js";
import { Find } from "../views/find/find.js";
import { MeterView } from "../views/meter/meter.js";
import { Overview } from "../views/overview/overview.js";
import { Reports } from "../views/reports/reports.js";
import { RestartButton } from "../views/settings/restart-button.js";
import { ClockSetter } from "../views/settings/set-clock.js";
import { Settings } from "../views/settings/settings.js";
import { Header, type SessionProps } from "./header.js";
import { ReloadButton } from "./reload-button.js";
import { useScrollRestoration } from "./scroll-restoration.js";
import { text } from "./text.js";

interface MenuItem {
  readonly path: string;
  readonly icon: IconName;
  readonly title: string;
  readonly adminOnly?: boolean;
  /** Gets the route's further segments. */
  view(rest: string[]): VNode;
}

const MENU: readonly MenuItem[] = [
  {
    path: "meters",
    icon: "meter",
    title: common.meters,
    view: ([number, tab]) => (number ? <MeterView key={number} number={Number(number)} tab={tab} /> : <Overview />),
  },
  { path: "find", icon: "search", title: text.find, adminOnly: true, view: () => <Find /> },
  { path: "reports", icon: "report", title: common.reports, view: () => <Reports /> },
  { path: "console", icon: "console", title: text.console, adminOnly: true, view: () => <BusConsole /> },
  {
    path: "settings",
    icon: "settings",
    title: common.settings,
    adminOnly: true,
    view: ([tab]) => <Settings tab={tab} />,
  },
];

/** Shorter while an output starts, so that its result shows soon after saving. */
function statusPollInterval({ outputs: { mqtt, modbus, transparent } }: Status): number {
  return [mqtt, modbus, transparent].some(({ state }) => state === "connecting" || state === "starting")
    ? SECOND
    : 10 * SECOND;
}

/** The frame around the views: menu, the device's status, and a notice of a lost connection. */
export function Shell(props: SessionProps): VNode {
  const { session, reloadSession } = props;
  const [path, ...rest] = useRoute();
  const isAdmin = session.role === "admin";
  const isReachable = useObservable(reachable);
  const status = useGet<Status>("/api/status", statusPollInterval);
  const items = MENU.filter((item) => isAdmin || !item.adminOnly);
  const item = items.find((each) => each.path === path) ?? items[0]!;
  const segments = item.path === path ? rest : [];
  showTimesIn(status.data?.clock.zone);
  useScrollRestoration([item.path, ...segments.slice(0, 1)].join("/"));

  return (
    <div class="shell">
      <Header {...props} />
      <nav class="menu" aria-label={text.menu}>
        {items.map((each) => (
          <a key={each.path} href={`#/${each.path}`} aria-current={each === item ? "page" : undefined}>
            <Icon name={each.icon} />
            {each.title}
          </a>
        ))}
      </nav>
      <main class="stack">
        {!isReachable && status.data && (
          <div class="pinned">
            <Notice tone="bad" title={common.unreachable}>
              {text.retrying}
            </Notice>
          </div>
        )}
        <Loaded from={status}>
          {(data) => (
            <DeviceContext.Provider
              value={{ session, status: data, isAdmin, reloadSession, reloadStatus: status.reload }}
            >
              <ClockSetter />
              {data.safeMode && (
                <Notice tone="bad" title={text.safeMode} action={isAdmin && <RestartButton />}>
                  {text.safeModeAdvice(formatRoughDuration(data.safeMode.retryIn))}
                </Notice>
              )}
              <ErrorBoundary key={`${item.path} ${segments[0]}`}>{item.view(segments)}</ErrorBoundary>
            </DeviceContext.Provider>
          )}
        </Loaded>
      </main>
    </div>
  );
}

/** After an update the device may answer in a way that this page, still the old one, cannot draw. */
function ErrorBoundary({ children }: { children: VNode }): VNode {
  const [error] = useErrorBoundary(console.error);
  if (!error) return children;
  return (
    <Placeholder icon="bad" tone="bad" title={text.crashed}>
      <ReloadButton />
    </Placeholder>
  );
}
