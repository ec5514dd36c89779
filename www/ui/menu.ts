import { html, type TemplateResult } from "lit";
import { type IconName, icon } from "./icons.js";

/** An icon, with or without a `text`, that unfolds a few choices, each a value with its label. */
export function menu<T>(
  name: IconName,
  label: string,
  choices: [T, string][],
  choose: (value: T) => void,
  text = "",
): TemplateResult {
  const show = ({ currentTarget }: Event, isOpen: (was: boolean) => boolean): void => {
    const button = (currentTarget as Element).closest(".menu")?.firstElementChild;
    button?.setAttribute("aria-expanded", String(isOpen(button.ariaExpanded === "true")));
  };
  const leave = (event: FocusEvent): void =>
    show(event, (was) => was && (event.currentTarget as Node).contains(event.relatedTarget as Node | null));
  const pick = (event: Event, value: T): void => {
    show(event, () => false);
    choose(value);
  };
  // Safari gives a clicked button no focus, so a press on a choice must not count as leaving.
  return html`
    <div class="menu" @focusout=${leave} @keydown=${(event: KeyboardEvent) => show(event, (was) => was && event.key !== "Escape")}>
      <button class="quiet ${text ? "" : "square"}" aria-label=${label} title=${label} aria-expanded="false" @click=${(event: Event) => show(event, (was) => !was)}>${icon(name)}${text}</button>
      <div class="items" @pointerdown=${(event: Event) => event.preventDefault()}>
        ${choices.map(([value, name]) => html`<button class="quiet" @click=${(event: Event) => pick(event, value)}>${name}</button>`)}
      </div>
    </div>
  `;
}
