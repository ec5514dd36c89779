// A method's controls, made from the definitions of its settings.

import { html, nothing, type TemplateResult } from "lit";
import type { Control, MethodInfo } from "../../build/ecg_lens.js";
import { segments, select } from "../ui/fields.js";
import type { Context } from "./context.js";

export function controls({ store }: Context, method: MethodInfo, applied: Control[]): TemplateResult {
  const field = (control: Control): TemplateResult | typeof nothing => {
    const setting = method.settings.find(({ name }) => name === control.name);
    if (!setting) return nothing;
    const { name, label, help, kind } = setting;
    const value = store.settingsOf(method.name)[name] ?? control.value;
    const change = (chosen: string): void => store.changeSettings(method.name, { [name]: chosen });
    const input = kind.choices.length > 2 ? select : segments;
    return html`<div class="field" title=${help}><span>${label}</span>${input(label, kind.choices, value, change)}</div>`;
  };
  return html`<div class="controls">${applied.map(field)}</div>`;
}
