import type { ComponentChildren, VNode } from "preact";
import { Brand, LanguageButton } from "../../ui/brand.js";

/** The layout of the first run and the login. */
export function AuthLayout({ name, children }: { name?: string; children: ComponentChildren }): VNode {
  return (
    <main class="auth stack">
      <div class="row">
        <Brand name={name} />
        <LanguageButton />
      </div>
      <div class="card stack">{children}</div>
    </main>
  );
}
